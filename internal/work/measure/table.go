package measure

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
)

// A Table has a row for each object and time point.
type Table struct {
	Rows     []Row
	Unit     string // of length
	Volumes  bool   // the objects span slices
	Times    int
	Warnings []string

	channels int
}

// A Row is one object.
type Row struct {
	Label, Time int
	Class       string
	Pixels      int
	Size        float64 // the area or the volume
	Perimeter   float64
	// Centroid counts from the centre of the first pixel, or is on the map if there is one.
	Centroid [3]float64
	Means    []float64 // by channel; NaN where all samples are gaps
}

// A Count is the objects of one class. One that lasts for several time points counts once.
type Count struct {
	Class   string `json:"class"`
	Objects int    `json:"objects"`
}

// Counts lists the classes in the order of their first objects.
func (t *Table) Counts() []Count {
	counts, seen := []Count{}, map[int]bool{}
	for _, r := range t.Rows {
		if seen[r.Label] {
			continue
		}
		at := slices.IndexFunc(counts, func(c Count) bool { return c.Class == r.Class })
		if seen[r.Label] = true; at < 0 {
			at, counts = len(counts), append(counts, Count{Class: r.Class})
		}
		counts[at].Objects++
	}
	return counts
}

// A Column has a Text or a Number for each row.
type Column struct {
	Name   string
	Text   func(Row) string
	Number func(Row) float64
}

// Cell writes a number with at most so many digits, unless it has more before its point.
func (c Column) Cell(r Row, digits int) string {
	if c.Text != nil {
		return c.Text(r)
	}
	v := c.Number(r)
	if math.IsNaN(v) {
		return ""
	}
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', max(digits, len(strconv.Itoa(int(v)))), 64), 64)
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// Columns lists those that the table has.
func (t *Table) Columns() (columns []Column) {
	number := func(name string, wanted bool, of func(Row) float64) {
		if wanted {
			columns = append(columns, Column{Name: name, Number: of})
		}
	}
	number("label", true, func(r Row) float64 { return float64(r.Label) })
	columns = append(columns, Column{Name: "class", Text: func(r Row) string { return r.Class }})
	number("time", t.Times > 1, func(r Row) float64 { return float64(r.Time) })
	number("area", !t.Volumes, func(r Row) float64 { return r.Size })
	number("volume", t.Volumes, func(r Row) float64 { return r.Size })
	number("perimeter", !t.Volumes, func(r Row) float64 { return r.Perimeter })
	for i, axis := range "xyz" {
		number("centroid_"+string(axis), i < 2 || t.Volumes, func(r Row) float64 { return r.Centroid[i] })
	}
	columns = append(columns, Column{Name: "unit", Text: func(Row) string { return t.Unit }})
	number("pixels", true, func(r Row) float64 { return float64(r.Pixels) })
	for c := range t.channels {
		name := "mean_intensity"
		if t.channels > 1 {
			name += fmt.Sprint("_", c+1)
		}
		number(name, true, func(r Row) float64 {
			if c >= len(r.Means) {
				return math.NaN()
			}
			return r.Means[c]
		})
	}
	return columns
}

// Write saves the table as CSV.
func (t *Table) Write(path string) error {
	const digits = 12 // a millimetre on any map
	lines := make([][]string, 1+len(t.Rows))
	for _, c := range t.Columns() {
		lines[0] = append(lines[0], c.Name)
		for i, r := range t.Rows {
			cell := c.Cell(r, digits)
			if c.Text != nil {
				cell = textfile.Cell(cell)
			}
			lines[1+i] = append(lines[1+i], cell)
		}
	}
	return files.Write(path, func(w io.Writer) error {
		_, err := w.Write(textfile.CSV(lines))
		return err
	})
}
