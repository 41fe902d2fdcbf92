package parse

import (
	"fmt"
	"slices"
	"strings"
)

// Names of columns and attributes, as ColumnName gives them.
var (
	// weightNames are in the order of preference.
	weightNames = []string{"weight", "weights", "w", "capacity", "cost", "value", "strength", "count"}
	// spareNames hold numbers that are not weights: keys, times, and how to draw.
	spareNames = []string{
		"", "#", "key", "networkxkey", "index", "unnamed:0", "row", "no", "nr", "type", "kind", "class", "directed",
		"timestamp", "date", "year", "start", "end", "color", "colour",
		"penwth", "len", "minlen", "fontsize", "labelfontsize", "arrowsize", "labelangle", "labeldistance", "constraint",
	}
	noise = strings.NewReplacer("node", "", "vertex", "", "edge", "", "id", "", "_", "", "-", "", " ", "")
)

// ColumnName makes "FromNodeId" from, "edge weight" weight and "node_1" 1.
func ColumnName(field string) string { return noise.Replace(strings.ToLower(field)) }

// IsWeightName reports whether a column of that name is known to hold weights.
func IsWeightName(name string) bool { return slices.Contains(weightNames, ColumnName(name)) }

// IsSpareName reports whether a column of that name is known not to.
func IsSpareName(name string) bool {
	lower := strings.ToLower(name)
	return slices.Contains(spareNames, ColumnName(name)) || strings.HasSuffix(name, "Id") ||
		slices.ContainsFunc([]string{"_id", " id", "osmid"}, func(end string) bool { return strings.HasSuffix(lower, end) })
}

// Column is a column of a table or an attribute of edges, which may hold weights.
type Column struct {
	Name            string
	Numeric, Varied bool
}

// rank orders columns by how likely they are to be the weights, from 0. It is
// false for one that is not to be guessed.
func (c Column) rank() (int, bool) {
	name := ColumnName(c.Name)
	switch i := slices.Index(weightNames, name); {
	case i >= 0:
		return i, true
	case !c.Numeric || IsSpareName(c.Name):
		return 0, false
	case strings.Contains(name, "weight") || strings.Contains(name, "capacity"):
		return len(weightNames), true
	case c.Varied:
		return len(weightNames) + 1, true
	}
	return len(weightNames) + 2, true
}

// ChooseWeight returns the column that holds the weights, or -1, and says which
// it took unless that is plain.
func (p *Parser) ChooseWeight(columns []Column) (int, error) {
	if p.Weight != "" {
		return p.askedWeight(columns)
	}
	best, least := -1, 0
	for i, c := range columns {
		if rank, ok := c.rank(); ok && (best < 0 || rank < least) {
			best, least = i, rank
		}
	}
	var numeric, rivals []Column
	for i, c := range columns {
		if _, ok := c.rank(); i != best && c.Numeric && c.Name != "" {
			if numeric = append(numeric, c); ok {
				rivals = append(rivals, c)
			}
		}
	}
	switch {
	case best < 0 && numeric != nil:
		p.File.Note("Each edge weighs 1; --weight can pick %s.", listColumns(numeric))
	case best < 0 && len(columns) > 0:
		p.File.Note("None of %s holds weights, so each edge weighs 1.", listColumns(columns))
	case rivals != nil && (least > 0 || !columns[best].Varied):
		p.File.Warn("The weights are taken from %.40q; --weight can pick %s.", columns[best].Name, listColumns(numeric))
	case numeric != nil:
		p.File.Note("The weights are taken from %.40q; --weight can pick %s.", columns[best].Name, listColumns(numeric))
	case least > 0:
		p.File.Note("The weights are taken from %.40q.", columns[best].Name)
	}
	return best, nil
}

func (p *Parser) askedWeight(columns []Column) (int, error) {
	i := slices.IndexFunc(columns, func(c Column) bool { return c.Name == p.Weight })
	if i < 0 {
		i = slices.IndexFunc(columns, func(c Column) bool { return strings.EqualFold(c.Name, p.Weight) })
	}
	switch {
	case i >= 0 || p.Weight == Unweighted:
		return i, nil
	case len(columns) == 0:
		return -1, fmt.Errorf("--weight asks for %.40q, but the edges have no named attributes", p.Weight)
	}
	return -1, fmt.Errorf("--weight asks for %.40q, but the edges have only %s", p.Weight, listColumns(columns))
}

func listColumns(columns []Column) string {
	const most = 8
	var names []string
	for _, c := range columns[:min(len(columns), most)] {
		names = append(names, fmt.Sprintf("%.40q", c.Name))
	}
	if len(columns) > most {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}
