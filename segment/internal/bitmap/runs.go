package bitmap

import (
	"encoding/binary"
	"image"
)

// A Run is the pixels X0 ≤ x < X1 of row Y, which all have one value: a label,
// or within a solve a column of p.
type Run struct {
	Y, X0, X1 int32
	Value     uint8
}

// Bounds returns the run as a rectangle.
func (r Run) Bounds() image.Rectangle {
	return image.Rect(int(r.X0), int(r.Y), int(r.X1), int(r.Y)+1)
}

// Halved returns the run in a picture halved shift times, rounded outwards.
func (r Run) Halved(shift int) Run {
	return Run{r.Y >> shift, r.X0 >> shift, (r.X1-1)>>shift + 1, r.Value}
}

// In returns the run's bytes in m.
func (r Run) In(m *image.Gray) []uint8 {
	return m.Pix[m.PixOffset(int(r.X0), int(r.Y)):][:r.X1-r.X0]
}

// RunEnd returns the first index after x at which row holds another value.
func RunEnd(row []uint8, x int) int {
	v := row[x]
	for eight := uint64(v) * 0x0101010101010101; x+8 <= len(row) && binary.LittleEndian.Uint64(row[x:]) == eight; {
		x += 8
	}
	for x < len(row) && row[x] == v {
		x++
	}
	return x
}

// Runs lists all of a mask as runs.
func Runs(mask *image.Gray) []Run {
	var runs []Run
	for y := mask.Rect.Min.Y; y < mask.Rect.Max.Y; y++ {
		runs = AppendRuns(runs, mask, Run{int32(y), int32(mask.Rect.Min.X), int32(mask.Rect.Max.X), 0})
	}
	return runs
}

// AppendRuns appends the runs of mask that lie under r.
func AppendRuns(runs []Run, mask *image.Gray, r Run) []Run {
	row := r.In(mask)
	for x := 0; x < len(row); {
		end := RunEnd(row, x)
		runs = append(runs, Run{r.Y, r.X0 + int32(x), r.X0 + int32(end), row[x]})
		x = end
	}
	return runs
}

// Outside lists the pixels of bounds that are not in box, as background.
func Outside(box, bounds image.Rectangle) []Run {
	var runs []Run
	add := func(y, x0, x1 int) {
		if x0 < x1 {
			runs = append(runs, Run{int32(y), int32(x0), int32(x1), 0})
		}
	}
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		if y < box.Min.Y || y >= box.Max.Y {
			add(y, bounds.Min.X, bounds.Max.X)
			continue
		}
		add(y, bounds.Min.X, box.Min.X)
		add(y, box.Max.X, bounds.Max.X)
	}
	return runs
}

// Extent returns the bounds of the runs that are not background.
func Extent(runs []Run) (bounds image.Rectangle) {
	for _, r := range runs {
		if r.Value != 0 {
			bounds = bounds.Union(r.Bounds())
		}
	}
	return bounds
}
