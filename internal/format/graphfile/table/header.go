package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

// maxTitleRows is the most rows that may stand above a header.
const maxTitleRows = 4

// The names of the nodes' columns, as parse.ColumnName gives them.
var (
	fromNames = []string{"from", "source", "src", "u", "tail", "start", "origin", "von", "1", "a"}
	toNames   = []string{"to", "target", "dst", "dest", "destination", "v", "head", "end", "nach", "2", "b"}
)

// column returns the field that has the earliest of the names, or -1.
func column(header, names []string) int {
	for _, name := range names {
		if i := slices.IndexFunc(header, func(field string) bool { return parse.ColumnName(field) == name }); i >= 0 {
			return i
		}
	}
	return -1
}

func namesNodes(fields []string) bool {
	from := column(fields, fromNames)
	return from >= 0 && column(fields, toNames) >= 0 && (len(fields[from]) > 1 || slices.ContainsFunc(fields, parse.IsWeightName))
}

// every reports whether all rows have a column, and a field in it that passes.
func every(rows []row, column int, passes func(field string) bool) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(r row) bool { return column >= len(r.fields) || !passes(r.fields[column]) })
}

func isWord(field string) bool { return !isNumber(field) }

// findHeader returns the index of the row that names the columns, or -1.
func findHeader(rows []row, choice parse.Choice) int {
	if choice == parse.No {
		return -1
	}
	if isNumbering(rows[0].fields) && standsOut(rows[0], rows[1:]) {
		return 0
	}
	for i := range min(len(rows), maxTitleRows+1) {
		fields := rows[i].fields
		if isHeader(withRowNames(rows[i], rows[i+1:]), rows[i+1:]) {
			return i
		}
		if last := len(fields) - 1; len(fields) == len(rows[len(rows)-1].fields) && (last == 1 || isNumber(fields[last]) || isDictionary(fields[last])) {
			break // an edge, not a title
		}
	}
	if choice == parse.Yes {
		return 0
	}
	return -1
}

// isHeader reports whether fields name the columns of the rows below. They must
// hold no number and no node, and be known names or stand above numbers.
func isHeader(fields []string, below []row) bool {
	if len(fields) < 2 || slices.ContainsFunc(fields, isNumber) || slices.ContainsFunc(fields[2:], isDictionary) {
		return false
	}
	numeric := slices.Repeat([]bool{true}, len(fields))
	repeats := false
	for _, r := range below {
		if slices.Equal(r.fields, fields) {
			continue // tables put end to end
		}
		for i, field := range r.fields[:min(len(r.fields), len(fields))] {
			repeats = repeats || field != "" && slices.Contains(fields, field)
			numeric[i] = numeric[i] && (isNumber(field) || i > 1 && isDictionary(field))
		}
	}
	if namesNodes(fields) {
		// A flow network may well have nodes called source and target.
		weight := slices.IndexFunc(fields, parse.IsWeightName)
		return !repeats || weight >= 0 && numeric[weight]
	}
	return !repeats && len(below) > 0 && len(fields) == len(below[0].fields) && slices.Contains(numeric, true) && !isHeader(below[0].fields, below[1:])
}

// withRowNames returns a header's fields, after an empty one if it is R's, which
// has no cell above the rows' names.
func withRowNames(header row, below []row) []string {
	seen := map[string]bool{}
	for _, r := range below {
		if len(r.fields) != len(header.fields)+1 || seen[r.fields[0]] {
			return header.fields
		}
		seen[r.fields[0]] = true
	}
	if len(below) > 0 && len(header.fields) > 1 && (header.after.Line[0] == '"' && below[0].after.Line[0] == '"' || counts(below)) {
		return append([]string{""}, header.fields...)
	}
	return header.fields
}

// counts reports whether the first column numbers the rows, from 0 or 1.
func counts(rows []row) bool {
	if len(rows) < 2 {
		return false
	}
	next := 0
	if rows[0].fields[0] == "1" {
		next = 1
	}
	return every(rows, 0, func(field string) bool { next++; return field == strconv.Itoa(next-1) })
}

// isNumbering reports whether fields are 0, 1, 2, which pandas writes above
// columns that have no names. They may also be an edge.
func isNumbering(fields []string) bool {
	if fields[0] == "" {
		fields = fields[1:]
	}
	for i, field := range fields {
		if field != strconv.Itoa(i) {
			return false
		}
	}
	return len(fields) > 1
}

// standsOut reports whether a row of whole numbers is unlike those below it.
func standsOut(first row, below []row) bool {
	hasPoint := func(field string) bool { return strings.Contains(field, ".") }
	return first.fields[0] == "" || every(below, 0, isWord) && every(below, 1, isWord) ||
		first.after.separator != blank && len(below) > 2 && (every(below, 0, hasPoint) || len(first.fields) > 2 && every(below, 2, hasPoint))
}

// commentedHeader returns the names of the columns if a comment above the first
// row gives them, as NumPy and SNAP write it.
func commentedHeader(start reader, first row) (header []string) {
	for start.Fields = nil; start.NextData("") && start.Number < first.after.Number; {
		start.Line = strings.TrimLeft(start.Line, "#%/ \t")
		if start.split(); len(start.Fields) == len(first.fields) && namesNodes(start.Fields) {
			header = slices.Clone(start.Fields)
		}
	}
	return header
}

// isMatrix reports whether the rows are those of an adjacency matrix: named as
// the columns are, or square with a symmetric pattern and zeros on the diagonal.
func isMatrix(rows []row) bool {
	n := len(rows[0].fields)
	if n < 4 || len(rows) != min(n, sampleRows) || slices.ContainsFunc(rows, func(r row) bool { return len(r.fields) != n }) {
		return false
	}
	isZero := func(i, j int) bool { return strings.Trim(rows[i].fields[j], "0.e+") == "" }
	named, plain := true, true
	for i, r := range rows {
		named = named && r.fields[0] == rows[0].fields[i]
		for j := range rows {
			plain = plain && isZero(i, i) && isZero(i, j) == isZero(j, i)
		}
	}
	return named || plain
}
