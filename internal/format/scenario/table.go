package scenario

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/solver/dynamic"
)

// Table writes a run as CSV: a row for each sample, with t, cut and energy,
// then each edge's weight, then each edge's control.
type Table struct {
	out *csv.Writer
	row []string
}

// NewTable writes the header. Its cells start with a letter, so no node's name
// can make one a formula.
func NewTable(w io.Writer, s *Scenario) *Table {
	t := &Table{out: csv.NewWriter(w), row: []string{"t", "cut", "energy"}}
	for _, symbol := range []string{"w", "u"} {
		for e := range s.Graph.Edges {
			t.row = append(t.row, symbol+"("+s.EdgeName(e)+")")
		}
	}
	_ = t.out.Write(t.row) // Flush reports it
	return t
}

// Add writes a row.
func (t *Table) Add(s dynamic.Sample, w, u []float64) {
	for i, x := range slices.Concat([]float64{s.T, s.Cut, s.Energy}, w, u) {
		t.row[i] = strconv.FormatFloat(x+0, 'g', 10, 64) // adding 0 turns −0 into 0
	}
	_ = t.out.Write(t.row) // Flush reports it
}

// Flush ends the table and returns the first error in writing it.
func (t *Table) Flush() error {
	t.out.Flush()
	return t.out.Error()
}
