package table

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

// The names of the columns of seeds, as parse.ColumnName gives them.
var (
	seedNames = []string{"seed", "name", "terminal", "label"}
	partNames = []string{"part", "partition", "block", "set", "group", "class", "cluster", "community", "label", "terminal"}
)

// Seeds are the nodes that are fixed in each part, and the parts' names.
type Seeds struct {
	Names    []string
	Sets     [][]int
	Warnings []string
}

type seed struct {
	part    string
	line    int
	comment bool // unless it names a node
}

// ReadSeeds reads rows of a node of f and its part. A node whose part is empty is free.
func ReadSeeds(text string, f *parse.File) (*Seeds, error) {
	r := &reader{Parser: *parse.New(text, parse.Options{})}
	r.isRow = func(r *reader) bool { return len(r.Fields) > 1 && mayBeRow(r) }
	r.guessSeparator()
	node, part, width, header := r.seedColumns()
	var names []string
	var seeds []seed
	for r.next() {
		comment := isComment(r.Line)
		if len(r.Fields) > width && !comment {
			return nil, r.Errorf("expected %d fields, found %d; put a name in quotes if it holds a separator", width, len(r.Fields))
		}
		if len(r.Fields) > max(node, part) && r.Fields[part] != "" && !slices.Equal(r.Fields, header) {
			names, seeds = append(names, fromText(r.Fields[node])), append(seeds, seed{fromText(r.Fields[part]), r.Number, comment})
		} else if len(r.Fields) <= part && strings.IndexByte(r.Line, r.separator) < 0 {
			return nil, r.Errorf("expected a node and its part, found one field")
		}
	}
	nodes := f.Find(names)
	if header == nil && len(seeds) > 2 && nodes[0] < 0 && !slices.ContainsFunc(seeds[1:], func(s seed) bool { return s.part == seeds[0].part }) && !isNumber(names[0]) {
		r.File.Warn("Line %d names no node, and is taken for the header.", seeds[0].line)
		names, seeds, nodes = names[1:], seeds[1:], nodes[1:]
	}
	return r.gather(names, seeds, nodes, f)
}

// seedColumns finds the columns by the header, if there is one, and moves past it.
func (r *reader) seedColumns() (node, part, width int, header []string) {
	rows := r.sample()
	for i, row := range rows[:min(len(rows), maxTitleRows+1)] {
		names := withRowNames(row, rows[i+1:])
		part = column(names, partNames)
		others := slices.Clone(names)
		if part >= 0 {
			others[part] = ""
		}
		node = slices.IndexFunc(others, func(name string) bool { return strings.EqualFold(name, "node") })
		if node < 0 { // "node id", "vertex" and the like leave nothing
			node = slices.IndexFunc(others, func(name string) bool { return name != "" && parse.ColumnName(name) == "" })
		}
		if node < 0 {
			node = column(others, seedNames)
		}
		if node < 0 && part == 1 && names[0] == "" { // the index of a pandas Series
			node = 0
		}
		if node >= 0 && part >= 0 {
			*r = row.after
			return node, part, len(names), row.fields
		}
	}
	return 0, 1, 2, nil
}

func (r *reader) gather(names []string, seeds []seed, nodes []int, f *parse.File) (*Seeds, error) {
	s, parts, first := &Seeds{}, map[string]int{}, map[int]seed{}
	alike := map[string]string{}
	for i, row := range seeds {
		r.Number = row.line
		earlier, again := first[nodes[i]]
		switch {
		case nodes[i] < 0 && row.comment:
			r.File.Warn("Line %d names no node, and is skipped as a comment.", row.line)
			continue
		case nodes[i] < 0:
			return nil, r.Errorf("%.40q is not a node; the graph has %d nodes%s", names[i], f.Nodes, f.Examples())
		case again && earlier.part != row.part:
			return nil, r.Errorf("node %.40q is in part %.40q here, but in %.40q on line %d", names[i], row.part, earlier.part, earlier.line)
		case again:
			continue
		case parse.CheckName(row.part) != nil:
			return nil, r.Errorf("%v", parse.CheckName(row.part))
		}
		first[nodes[i]] = row
		j, known := parts[row.part]
		if !known {
			j, parts[row.part] = len(s.Names), len(s.Names)
			s.Names, s.Sets = append(s.Names, row.part), append(s.Sets, nil)
			key := strings.ToLower(parse.WholeNumber(row.part))
			if alike[key] != "" || slices.Contains([]string{"na", "n/a", "#n/a", "nan", "null", "none"}, key) {
				r.File.Warn("%.40q on line %d is taken for a part of its own.", row.part, row.line)
			}
			alike[key] = row.part
		}
		s.Sets[j] = append(s.Sets[j], nodes[i])
	}
	if r.Number = 0; len(s.Sets) < 2 {
		return nil, r.Errorf("the seeds must name two or more parts, in rows of node,part, but they name %d", len(s.Sets))
	}
	s.Warnings = r.File.Warnings
	return s, nil
}

// WriteParts writes each node and the name of its part as CSV, which ReadSeeds
// reads back. It returns a name that had to be marked as text, if any.
func WriteParts(w io.Writer, f *parse.File, part []int, names []string) (marked string, err error) {
	cell := func(name string) string {
		if !isFormula(name) {
			return name
		}
		marked = name
		return "'" + name
	}
	out := csv.NewWriter(w)
	_ = out.Write([]string{"node", "part"}) // the writer keeps the error
	for node, j := range part {
		_ = out.Write([]string{cell(f.Name(node)), cell(names[j])})
	}
	out.Flush()
	return marked, out.Error()
}

// isFormula reports whether a spreadsheet would run a cell, or would once the
// apostrophes that mark it as text are gone.
func isFormula(cell string) bool {
	cell = strings.TrimLeft(cell, "'")
	return len(cell) > 1 && strings.IndexByte("=+-@", cell[0]) >= 0 && !parse.IsNumber(cell)
}

func fromText(cell string) string {
	if isFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}
