package score

import (
	"cmp"
	"image"
	"math"
	"slices"
)

// A boundary is the pixels of a label that have another beside, above or below
// them, in reading order. The picture's frame is no boundary.
type boundary []image.Point

func boundaries(labels []uint32, w int) map[uint32]boundary {
	all := map[uint32]boundary{}
	for i, v := range labels {
		if x := i % w; x > 0 && labels[i-1] != v || x < w-1 && labels[i+1] != v || i >= w && labels[i-w] != v || i+w < len(labels) && labels[i+w] != v {
			all[v] = append(all[v], image.Pt(x, i/w))
		}
	}
	return all
}

// reaches reports whether a pixel of b lies within tolerance of p.
func (b boundary) reaches(p image.Point, tolerance float64) bool {
	if len(b) == 0 {
		return false
	}
	reach := int(min(tolerance, math.MaxInt32))
	for y := max(p.Y-reach, b[0].Y); y <= min(p.Y+reach, b[len(b)-1].Y); y++ {
		half := math.Sqrt(tolerance*tolerance - float64((y-p.Y)*(y-p.Y)))
		i, _ := slices.BinarySearchFunc(b, image.Pt(p.X, y), func(a, b image.Point) int { return cmp.Or(a.Y-b.Y, a.X-b.X) })
		if i < len(b) && b[i].Y == y && float64(b[i].X-p.X) <= half || i > 0 && b[i-1].Y == y && float64(p.X-b[i-1].X) <= half {
			return true
		}
	}
	return false
}
