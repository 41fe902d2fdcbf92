package segment

import (
	"encoding/binary"
	"image"
)

// A run is the pixels x0 ≤ x < x1 of row y, which all have one value: a label,
// or within a solve a column of p.
type run struct {
	y, x0, x1 int32
	value     uint8
}

func (r run) bounds() image.Rectangle {
	return image.Rect(int(r.x0), int(r.y), int(r.x1), int(r.y)+1)
}

// halved returns the run in a picture halved shift times, rounded outwards.
func (r run) halved(shift int) run {
	return run{r.y >> shift, r.x0 >> shift, (r.x1-1)>>shift + 1, r.value}
}

// in returns the run's bytes in m.
func (r run) in(m *image.Gray) []uint8 { return m.Pix[int(r.y)*m.Stride:][r.x0:r.x1] }

// runsOf lists the marks of a scribble picture, with their labels.
func runsOf(scribbles *image.Gray) []run {
	var runs []run
	corner := scribbles.Rect.Min
	for y := range scribbles.Rect.Dy() {
		row := scribbles.Pix[y*scribbles.Stride:][:scribbles.Rect.Dx()]
		for x := 0; x < len(row); {
			end := runEnd(row, x)
			if row[x] != 0 {
				runs = append(runs, run{int32(corner.Y + y), int32(corner.X + x), int32(corner.X + end), row[x] - 1})
			}
			x = end
		}
	}
	return runs
}

// runEnd returns the first index after x at which row holds another value.
func runEnd(row []uint8, x int) int {
	v := row[x]
	for eight := uint64(v) * 0x0101010101010101; x+8 <= len(row) && binary.LittleEndian.Uint64(row[x:]) == eight; {
		x += 8
	}
	for x < len(row) && row[x] == v {
		x++
	}
	return x
}

// outside lists the pixels of bounds that are not in box, as background.
func outside(box, bounds image.Rectangle) []run {
	var runs []run
	add := func(y, x0, x1 int) {
		if x0 < x1 {
			runs = append(runs, run{int32(y), int32(x0), int32(x1), 0})
		}
	}
	for y := range bounds.Max.Y {
		if y < box.Min.Y || y >= box.Max.Y {
			add(y, 0, bounds.Max.X)
			continue
		}
		add(y, 0, box.Min.X)
		add(y, box.Max.X, bounds.Max.X)
	}
	return runs
}

// labelsOf returns the background and the runs' labels, in rising order.
func labelsOf(runs []run) []uint8 {
	present := [256]bool{0: true}
	for _, r := range runs {
		present[r.value] = true
	}
	var labels []uint8
	for label, yes := range present {
		if yes {
			labels = append(labels, uint8(label))
		}
	}
	return labels
}
