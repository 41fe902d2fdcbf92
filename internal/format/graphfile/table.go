package graphfile

import (
	"slices"
	"strings"
)

const (
	// sampleRows is the number of rows from which the layout is guessed.
	sampleRows = 50
	// maxTitleRows is the most rows that may stand above a header.
	maxTitleRows = 4
)

// The names of columns, in lower case and without what columnName drops.
var (
	fromNames   = []string{"from", "source", "src", "u", "tail", "start", "origin", "1", "a"}
	toNames     = []string{"to", "target", "dst", "dest", "destination", "v", "head", "end", "2", "b"}
	weightNames = []string{"weight", "w", "capacity", "cost", "value", "strength", "count"}
)

// table is the layout of an edge list.
type table struct {
	separator        byte
	from, to, weight int  // columns; weight is -1 if there is none
	needed, width    int  // the least and most fields in a row
	line             int  // of the row that set the width
	commas           bool // the weights have decimal commas
}

// row is a copy of an early row, and the parser as it was just after it.
type row struct {
	fields []string
	after  parser
}

// startTable guesses the layout, and moves on to the first row of edges.
func (p *parser) startTable() (*table, error) {
	if strings.HasPrefix(p.rest, "sep=") { // a hint for Excel
		p.nextLine()
	}
	t := &table{separator: p.guessSeparator(), from: 0, to: 1, weight: -1}
	rows := p.sample(t.separator)
	if len(rows) == 0 {
		return t, nil
	}
	first := rows[0]
	at := findHeader(rows, p.Header)
	if at >= 0 {
		first = rows[at]
		*p = first.after
		p.note("Line %d is taken for the header.", p.number)
	}
	t.width, t.line = len(first.fields), first.after.number
	if t.width < 2 {
		return nil, first.after.errorf("expected two nodes and perhaps a weight, found one field")
	}
	if t.width > 2 {
		t.weight = 2
	}
	t.needed = t.width
	if at >= 0 {
		if t.readHeader(first.fields, rows[at+1:]); t.weight == t.from || t.weight == t.to {
			return nil, p.errorf("the header does not name two columns of nodes")
		}
	}
	t.commas = t.separator == ';' && t.weight >= 0 && slices.ContainsFunc(rows[at+1:], func(r row) bool {
		return t.weight < len(r.fields) && strings.Contains(r.fields[t.weight], ",")
	})
	if t.weight < 0 && t.width > 2 {
		p.note("No column holds weights, so each edge weighs 1.")
	} else if t.width > 3 {
		p.note("Of %d columns, column %d is taken for the weights.", t.width, t.weight+1)
	}
	return t, nil
}

// readHeader finds the columns by their names. Failing that, the nodes come
// first, and the weights are in the next column if that holds numbers.
func (t *table) readHeader(header []string, rows []row) {
	if from, to := column(header, fromNames), column(header, toNames); from >= 0 && to >= 0 {
		t.from, t.to = from, to
	} else if header[0] == "" && t.width > 2 { // a column of row numbers
		t.from, t.to = 1, 2
	}
	if t.weight = column(header, weightNames); t.weight < 0 {
		next := max(t.from, t.to) + 1
		numeric := func(r row) bool { return next < len(r.fields) && isNumber(r.fields[next]) }
		if next < t.width && columnName(header[next]) != "" && slices.ContainsFunc(rows, numeric) {
			t.weight = next
		}
	}
	t.needed = max(t.from, t.to, t.weight) + 1
}

func (p *parser) sample(separator byte) (rows []row) {
	for ahead := *p; len(rows) < sampleRows && ahead.nextRow(separator); {
		rows = append(rows, row{slices.Clone(ahead.fields), ahead})
	}
	return rows
}

// guessSeparator returns the first separator that splits most of the rows.
func (p *parser) guessSeparator() byte {
	for _, separator := range []byte{'\t', ';', ','} {
		rows, votes := p.sample(separator), 0
		for _, r := range rows {
			if r.isSplitBy(separator) {
				votes++
			}
		}
		if 2*votes > len(rows) {
			return separator
		}
	}
	return blank
}

// isSplitBy reports whether the separator is what parts the row's fields. Names
// may hold spaces, but it is not so in "a b 0,5", "a b<tab>5" or "1<tab>2 5".
func (r row) isSplitBy(separator byte) bool {
	line := r.after.line
	if len(r.fields) < 2 || strings.IndexByte(line, separator) < 0 || strings.Contains(line, " {'") {
		return false
	}
	if separator == '\t' && strings.TrimRight(r.fields[0], ",;") != r.fields[0] {
		return false // the tabs only line up the columns
	}
	words := strings.Fields(line)
	if len(words) < 3 || !isNumber(words[2]) {
		return true
	}
	if separator == '\t' {
		numbers := !slices.ContainsFunc(words, func(w string) bool { return !isNumber(w) })
		return len(words) == len(r.fields) || !numbers && (len(words) > 3 || r.fields[1] != words[2])
	}
	return len(r.fields) > 2 || len(strings.Fields(r.fields[0])) != 3
}

// findHeader returns the index of the row that names the columns, or -1.
func findHeader(rows []row, choice Choice) int {
	if choice == No {
		return -1
	}
	for i := range min(len(rows), maxTitleRows+1) {
		if isHeader(rows[i].fields, rows[i+1:]) {
			return i
		}
		if last := len(rows[i].fields) - 1; len(rows[i].fields) == len(rows[len(rows)-1].fields) && (last == 1 || isNumber(rows[i].fields[last])) {
			break // an edge, not a title
		}
	}
	if choice == Yes {
		return 0
	}
	return -1
}

// isHeader reports whether fields name the columns of the rows below. They must
// hold no number and no node, and be known names or stand above numbers.
func isHeader(fields []string, below []row) bool {
	if len(fields) < 2 || slices.ContainsFunc(fields, isNumber) {
		return false
	}
	numeric := slices.Repeat([]bool{true}, len(fields))
	for _, r := range below {
		for i, field := range r.fields[:min(len(r.fields), len(fields))] {
			if field != "" && slices.Contains(fields, field) {
				return false
			}
			numeric[i] = numeric[i] && isNumber(field)
		}
	}
	from, to := column(fields, fromNames), column(fields, toNames)
	if from >= 0 && to >= 0 && (len(fields[from]) > 1 || column(fields, weightNames) >= 0) {
		return true
	}
	return len(below) > 0 && len(fields) == len(below[0].fields) && slices.Contains(numeric, true) && !isHeader(below[0].fields, below[1:])
}

// column returns the field that has the earliest of the names, or -1.
func column(header, names []string) int {
	for _, name := range names {
		if i := slices.IndexFunc(header, func(field string) bool { return columnName(field) == name }); i >= 0 {
			return i
		}
	}
	return -1
}

// columnName makes "FromNodeId" from, "edge weight" weight and "node_1" 1.
func columnName(field string) string {
	return strings.NewReplacer("node", "", "vertex", "", "edge", "", "id", "", "_", "", "-", "", " ", "").Replace(strings.ToLower(field))
}
