package rle

import (
	"encoding/binary"
	"image"
	"iter"
)

// Run is the pixels of row Y from X0 up to, but not including, X1.
type Run struct{ Y, X0, X1 int32 }

// Bounds returns the run as a rectangle.
func (r Run) Bounds() image.Rectangle { return image.Rect(int(r.X0), int(r.Y), int(r.X1), int(r.Y)+1) }

// Halved returns the run in a picture halved shift times, rounded outwards.
func (r Run) Halved(shift int) Run { return Run{r.Y >> shift, r.X0 >> shift, (r.X1-1)>>shift + 1} }

// In returns the run's bytes in m, which must hold it.
func (r Run) In(m *image.Gray) []uint8 { return m.Pix[m.PixOffset(int(r.X0), int(r.Y)):][:r.X1-r.X0] }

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

// RunsOf yields each run of equal values, in rows of some width.
func RunsOf[T comparable](values []T, width int) iter.Seq2[T, Run] {
	return func(yield func(T, Run) bool) {
		for y := 0; y*width < len(values); y++ {
			row := values[y*width:][:width]
			for x := 0; x < width; {
				start := x
				for x < width && row[x] == row[start] {
					x++
				}
				if !yield(row[start], Run{int32(y), int32(start), int32(x)}) {
					return
				}
			}
		}
	}
}
