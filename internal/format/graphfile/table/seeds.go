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
	name, part string
	node, line int
	// A row that starts as a comment does is one unless it names a node. It is
	// doubtful if it reads "#rain,1" rather than "# a remark, on rain".
	comment, doubtful bool
}

// ReadSeeds reads rows of a node of f and its part. A node whose part is empty is free.
func ReadSeeds(text string, f *parse.File) (*Seeds, error) {
	r := &reader{Parser: *parse.New(text, parse.Options{})}
	r.isRow = func(r *reader) bool { return len(r.Fields) > 1 && mayBeRow(r) }
	r.guessSeparator()
	node, part, width, header := r.seedColumns()
	r.isRow = func(r *reader) bool { return len(r.Fields) > 1 && len(r.Fields) <= width }
	var names []string
	var seeds []seed
	for r.next() {
		switch n := len(r.Fields); {
		case n > width:
			return nil, r.Errorf("expected %d fields, found %d; put a name in quotes if it holds a separator", width, n)
		case n == 1 && strings.IndexByte(r.Line, r.separator) < 0:
			return nil, r.Errorf("expected a node and its part, found one field")
		case n > max(node, part) && r.Fields[part] != "" && !slices.Equal(r.Fields, header):
			s := seed{name: fromText(r.Fields[node]), part: parse.Visible(fromText(r.Fields[part])), line: r.Number, comment: isComment(r.Line)}
			s.doubtful = s.comment && mayBeRow(r)
			names, seeds = append(names, s.name), append(seeds, s)
		}
	}
	for i, node := range f.Find(names) {
		if seeds[i].node = node; node < 0 && seeds[i].doubtful {
			r.File.Warn("Line %d names no node, and is skipped as a comment.", seeds[i].line)
		}
	}
	seeds = slices.DeleteFunc(seeds, func(s seed) bool { return s.comment && s.node < 0 })
	if header == nil && startsWithHeader(seeds) {
		r.File.Warn("Line %d names no node, and is taken for the header.", seeds[0].line)
		seeds = seeds[1:]
	}
	return r.gather(seeds, f)
}

// startsWithHeader reports whether the first row has words of its own, and no node.
func startsWithHeader(seeds []seed) bool {
	return len(seeds) > 2 && seeds[0].node < 0 && isWord(seeds[0].name) && isWord(seeds[0].part) &&
		!slices.ContainsFunc(seeds[1:], func(s seed) bool { return s.part == seeds[0].part })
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

func (r *reader) gather(seeds []seed, f *parse.File) (*Seeds, error) {
	s, parts, first := &Seeds{}, map[string]int{}, map[int]seed{}
	alike := map[string]string{}
	for _, row := range seeds {
		r.Number = row.line
		earlier, again := first[row.node]
		switch {
		case row.node < 0:
			return nil, r.Errorf("%.40q is not a node; the graph has %d nodes%s", row.name, f.Nodes, f.Examples())
		case again && earlier.part != row.part:
			return nil, r.Errorf("node %.40q is in part %.40q here, but in %.40q on line %d", row.name, row.part, earlier.part, earlier.line)
		case again:
			continue
		case parse.CheckName(row.part) != nil:
			return nil, r.Errorf("%v", parse.CheckName(row.part))
		}
		first[row.node] = row
		j, known := parts[row.part]
		if !known {
			j, parts[row.part] = len(s.Names), len(s.Names)
			s.Names, s.Sets = append(s.Names, row.part), append(s.Sets, nil)
			key := parse.Lookalike(row.part)
			if alike[key] != "" {
				r.File.Warn("%.40q on line %d looks like %.40q, but is taken for another part.", row.part, row.line, alike[key])
			} else if slices.Contains([]string{"na", "n/a", "#n/a", "nan", "null", "none"}, key) {
				r.File.Warn("%.40q on line %d is taken for a part; a free node has an empty cell, or no row.", row.part, row.line)
			}
			alike[key] = row.part
		}
		s.Sets[j] = append(s.Sets[j], row.node)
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
