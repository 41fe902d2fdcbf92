package table

import (
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

// layout says where an edge list keeps what.
type layout struct {
	from, to, weight int      // columns; weight is -1 if there is none
	dictionary       bool     // the weight's column holds all attributes, as NetworkX writes them
	needed, width    int      // the least and most fields in a row
	line             int      // of the row that set the width
	header           []string // as it stands in the file, if there is one
}

// readLayout guesses the layout, and moves on to the first row of edges.
func (r *reader) readLayout() (*layout, error) {
	r.guessSeparator()
	rows := r.sample()
	if len(rows) == 0 {
		return &layout{weight: -1}, nil
	}
	first, at := rows[0], findHeader(rows, r.Header)
	if r.Header != parse.Yes && r.Header != parse.No && isMatrix(rows) {
		return nil, first.after.Errorf("this looks like an adjacency matrix; save it as an edge list or for Matrix Market, or give --header if it is a list")
	}
	l := &layout{from: 0, to: 1, weight: -1}
	var names []string
	if at >= 0 {
		first, rows = rows[at], rows[at+1:]
		*r, l.header, names = first.after, first.fields, withRowNames(first, rows)
		r.File.Note("Line %d is taken for the header.", r.Number)
	} else if r.Header != parse.No {
		if names = commentedHeader(*r, first); isNumbering(first.fields) && r.separator == ',' {
			r.File.Note("Line %d is taken for an edge; if it is the header that pandas writes, give --header yes.", first.after.Number)
		}
	}
	l.width, l.line = max(len(first.fields), len(names)), first.after.Number
	if l.width < 2 {
		return nil, first.after.Errorf("expected two nodes and perhaps a weight, found one field")
	}
	if names != nil && isNumbering(names) {
		if names[0] == "" {
			l.from, l.to = 1, 2
		}
		names = nil
	}
	var err error
	if names == nil {
		err = l.byPosition(r, rows)
	} else {
		err = l.byName(r, names, rows)
	}
	return l, err
}

// byPosition takes the nodes from the first columns, and the weights from the next.
func (l *layout) byPosition(r *reader, rows []row) (err error) {
	if l.from == 0 && l.width > 3 && counts(rows) {
		if every(rows, 2, isWord) && every(rows, 3, isNumber) {
			l.from, l.to = 1, 2
			r.File.Note("Column 1 is taken for the numbers of the rows.")
		} else if len(rows) > 4 {
			r.File.Warn("Column 1 is taken for nodes, though it counts the rows; a header would resolve it.")
		}
	}
	l.needed = l.width
	next := l.to + 1
	switch {
	case every(rows[:min(1, len(rows))], next, isDictionary):
		l.weight, l.dictionary = next, true
	case r.Weight == "" && next < l.width:
		if l.weight = next; l.width > next+1 {
			r.File.Note("Of %d columns, column %d is taken for the weights; --weight can pick another.", l.width, next+1)
		}
	case r.Weight != "" && r.Weight != parse.Unweighted:
		if number, err := strconv.Atoi(r.Weight); err == nil && number > next && number <= l.width {
			l.weight = number - 1
		} else if l.weight = next; r.Weight != "weight" || l.width != next+1 {
			return r.Errorf("--weight asks for %.40q, but the %d columns have no names; give the number of one after the nodes", r.Weight, l.width)
		}
	}
	return nil
}

// byName finds the columns by their names. Failing that, the nodes come first,
// after any numbers of the rows.
func (l *layout) byName(r *reader, names []string, rows []row) error {
	if from, to := column(names, fromNames), column(names, toNames); from >= 0 && to >= 0 {
		l.from, l.to = from, to
	} else if l.width > 2 && (names[0] == "" || l.width > 3 && parse.IsSpareName(names[0]) && counts(rows)) {
		l.from, l.to = 1, 2
	}
	if parse.IsWeightName(names[l.from]) || parse.IsWeightName(names[l.to]) {
		return r.Errorf("the header does not name two columns of nodes")
	}
	isArc := func(field string) bool { return field == "Directed" }
	if kind := slices.Index(names, "Type"); kind >= 0 && r.Directed != parse.Yes && r.Directed != parse.No && every(rows, kind, isArc) {
		r.File.Note("Each row counts in full, though its Type is Directed; with --directed it counts half.") // as Gephi exports it
	}
	var places []int
	var columns []parse.Column
	for i, name := range names {
		if i == l.from || i == l.to || name == "" {
			continue
		}
		if l.dictionary = every(rows, i, isDictionary) && !slices.ContainsFunc(names, parse.IsWeightName); l.dictionary {
			l.weight = i
			break
		}
		places, columns = append(places, i), append(columns, describe(name, i, rows))
	}
	if !l.dictionary {
		number, _ := strconv.Atoi(r.Weight)
		if slices.Contains(places, number-1) && !slices.Contains(names, r.Weight) {
			l.weight = number - 1
		} else if chosen, err := r.ChooseWeight(columns); err != nil {
			return err
		} else if chosen >= 0 {
			l.weight = places[chosen]
		}
	}
	l.needed = max(l.from, l.to, l.weight) + 1
	return nil
}

// describe judges a column by its first rows. One number is enough: what is
// wrong with the others is then an error, and no reason to drop the weights.
func describe(name string, column int, rows []row) parse.Column {
	c, first := parse.Column{Name: name}, ""
	for _, r := range rows {
		if column >= len(r.fields) || !isNumber(r.fields[column]) {
			continue
		}
		if !c.Numeric {
			c.Numeric, first = true, r.fields[column]
		}
		c.Varied = c.Varied || r.fields[column] != first
	}
	return c
}
