package score

import (
	"image"
	"math"
	"slices"
)

// boundary is the pixels of a mask that have another label beside, above or
// below them. The picture's frame is no boundary.
// It lists, by label and y, the rising x of each pixel.
type boundary [256][][]int

// newBoundary finds the boundary after giving the mask the truth's ignored
// pixels. Wherever an edge runs among those, it thus meets the truth's.
func newBoundary(mask, truth *image.Gray) *boundary {
	at := func(i int) uint8 {
		if truth.Pix[i] == ignore {
			return ignore
		}
		return mask.Pix[i]
	}
	b := new(boundary)
	w, h := mask.Rect.Dx(), mask.Rect.Dy()
	for y := range h {
		for x := range w {
			i := y*w + x
			v := at(i)
			if x > 0 && at(i-1) != v || x < w-1 && at(i+1) != v || y > 0 && at(i-w) != v || y < h-1 && at(i+w) != v {
				if b[v] == nil {
					b[v] = make([][]int, h)
				}
				b[v][y] = append(b[v][y], x)
			}
		}
	}
	return b
}

// shareNear returns, by label, the share of b that lies within tolerance of the
// other boundary. A label with no boundary has the share 1.
func (b *boundary) shareNear(other *boundary, tolerance float64) (shares [256]float64) {
	for id, rows := range b {
		near, total := 0, 0
		for y, xs := range rows {
			total += len(xs)
			for _, x := range xs {
				if reaches(other[id], x, y, tolerance) {
					near++
				}
			}
		}
		if shares[id] = 1; total > 0 {
			shares[id] = float64(near) / float64(total)
		}
	}
	return shares
}

// reaches reports whether a pixel of rows lies within tolerance of (x, y).
func reaches(rows [][]int, x, y int, tolerance float64) bool {
	reach := int(min(tolerance, float64(len(rows))))
	for v := max(y-reach, 0); v <= min(y+reach, len(rows)-1); v++ {
		half := math.Sqrt(tolerance*tolerance - float64((v-y)*(v-y)))
		i, _ := slices.BinarySearch(rows[v], x)
		if i < len(rows[v]) && float64(rows[v][i]-x) <= half || i > 0 && float64(x-rows[v][i-1]) <= half {
			return true
		}
	}
	return false
}
