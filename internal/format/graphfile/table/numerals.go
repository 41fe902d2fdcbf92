package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

// The two conventions: 1,234.5 and 1.234,5.
const (
	point = iota
	comma
)

var (
	decimalMarks = [2]string{point: ".", comma: ","}
	markNames    = [2]string{point: "point", comma: "comma"}
	// otherGroupMarks group thousands under either convention.
	otherGroupMarks = []string{" ", "\u00a0", "\u202f", "\u2009", "'", "’"}
)

// readNumeral reads a number under one convention.
func readNumeral(field string, convention int) (float64, bool) {
	whole, fraction, found := strings.Cut(strings.Replace(field, "−", "-", 1), decimalMarks[convention])
	for i := -1; i < len(otherGroupMarks); i++ {
		mark := decimalMarks[1-convention]
		if i >= 0 {
			mark = otherGroupMarks[i]
		}
		if strings.Contains(whole, mark) {
			if !isGrouped(strings.Split(strings.TrimLeft(whole, "+-"), mark)) {
				return 0, false
			}
			whole = strings.ReplaceAll(whole, mark, "")
		}
	}
	if found {
		whole += "." + fraction
	}
	x, err := strconv.ParseFloat(whole, 64)
	return x, err == nil || math.IsInf(x, 0)
}

func isGrouped(groups []string) bool {
	for i, group := range groups {
		if group == "" || len(group) > 3 || i > 0 && len(group) < 3 || i == 0 && group[0] == '0' || strings.Trim(group, "0123456789") != "" {
			return false
		}
	}
	return true
}

func isNumber(field string) bool {
	_, ok := readNumeral(field, point)
	if !ok {
		_, ok = readNumeral(field, comma)
	}
	return ok
}

// numerals reads a column of weights. One such as 3.600 could be either of two
// numbers, and waits for the rest of the column to show which.
type numerals struct {
	shown [2]bool   // some weight can only be of that convention
	open  [2]doubts // by the mark that they hold, which for now is taken as decimal
	// Whole numbers with no mark: below 1000, and from there on.
	small, large bool
}

type doubts struct {
	edges   []int32
	example string
	line    int
	padded  bool // one ends in 0, which a decimal does only if all have as many digits
}

// read returns the weight of the edge that is about to be added.
func (n *numerals) read(r *reader, field string) (float64, error) {
	w, ok := n.value(r, field)
	switch {
	case field == "":
		return 0, r.Errorf("the weight is missing")
	case !ok:
		return 0, r.Errorf("weight %.40q is not a number", field)
	}
	return r.CheckWeight(w, field)
}

func (n *numerals) value(r *reader, field string) (float64, bool) {
	switch r.Comma {
	case parse.Yes:
		return readNumeral(field, comma)
	case parse.No:
		return readNumeral(field, point)
	}
	if w, err := strconv.ParseFloat(field, 64); err == nil && n.shown[point] && !n.shown[comma] {
		return w, true
	} else if err == nil && strings.IndexByte(field, '.') < 0 {
		n.small, n.large = n.small || math.Abs(w) < 1000, n.large || math.Abs(w) >= 1000
		return w, true
	}
	byPoint, fitsPoint := readNumeral(field, point)
	byComma, fitsComma := readNumeral(field, comma)
	switch {
	case !fitsComma:
		n.shown[point] = true
		return byPoint, fitsPoint
	case !fitsPoint:
		n.shown[comma] = true
		return byComma, true
	case byPoint == byComma:
		return byPoint, true
	}
	d, w := &n.open[point], byPoint
	if strings.Contains(field, ",") {
		d, w = &n.open[comma], byComma
	}
	if d.edges == nil {
		d.example, d.line = field, r.Number
	}
	d.edges, d.padded = append(d.edges, int32(len(r.File.Edges))), d.padded || strings.HasSuffix(field, "0")
	return w, true
}

// resolve decides the weights that were left open. Semicolons are the mark of a
// spreadsheet that writes decimal commas.
func (n *numerals) resolve(r *reader) error {
	semicolons, shown := r.separator == ';', n.shown
	likeThousands := n.small && !n.large && n.open[point].padded
	if shown == [2]bool{} && semicolons && (likeThousands || n.open[comma].edges != nil) {
		shown[comma] = true
	}
	for mark, d := range n.open {
		grouped := strings.Replace(d.example, decimalMarks[mark], "", 1)
		switch {
		case d.edges == nil || shown[mark] && !shown[1-mark]:
		case shown[1-mark] && !shown[mark]:
			for _, edge := range d.edges {
				r.File.Edges[edge].Weight = math.Round(1000 * r.File.Edges[edge].Weight)
			}
			r.File.Warn("A %s in a weight is taken to group thousands, so %s on line %d is %s; --decimal decides it.",
				markNames[mark], d.example, d.line, grouped)
		case mark == comma:
			r.Number = d.line
			return r.Errorf("weight %q is ambiguous; write %s or %s, or give --decimal point or --decimal comma",
				d.example, grouped, strings.Replace(d.example, ",", ".", 1))
		case semicolons || likeThousands || shown[comma]:
			r.File.Warn("Weight %s on line %d is ambiguous, and is taken for a decimal; with --decimal comma its point groups thousands.",
				d.example, d.line)
		}
	}
	return nil
}
