package segment

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
)

// A cut has MaxLabels columns. Past that, objects that lie far apart share one, so that a
// column stands at each node for the terminal that is near.

// gap returns the squared distance between two rectangles.
func gap(a, b image.Rectangle) int {
	dx, dy := max(a.Min.X+1-b.Max.X, b.Min.X+1-a.Max.X, 0), max(a.Min.Y+1-b.Max.Y, b.Min.Y+1-a.Max.Y, 0)
	return dx*dx + dy*dy
}

// farthestColumn returns the column whose objects' marks, given by column, all lie farthest from some others.
func farthestColumn(members [][]rle.Mask, from rle.Mask) int {
	gaps := make([]int, len(members))
	for j, own := range members {
		gaps[j] = -1
		if len(own) > 0 {
			gaps[j] = gap(own[nearest(own, from.Bounds())].Bounds(), from.Bounds())
		}
	}
	return slices.Index(gaps, slices.Max(gaps))
}

func nearest(marks []rle.Mask, to image.Rectangle) (best int) {
	for i, m := range marks {
		if gap(m.Bounds(), to) < gap(marks[best].Bounds(), to) {
			best = i
		}
	}
	return best
}

// dealOut divides the pixels of a column among its objects, given their marks. A piece goes to the
// marks that it holds, and otherwise each pixel to the nearest.
func dealOut(pixels rle.Mask, marks []rle.Mask) []rle.Mask {
	if len(marks) == 1 {
		return []rle.Mask{pixels}
	}
	runs := make([][]rle.Run, len(marks))
	for _, piece := range pixels.Pieces() {
		held := slices.DeleteFunc(slices.Clone(marks), func(m rle.Mask) bool { return m.Intersect(piece).Empty() })
		if len(held) == 0 {
			held = marks
		}
		for _, r := range piece.Runs() {
			for x := r.X0; x < r.X1; x++ {
				pixel := rle.Run{Y: r.Y, X0: x, X1: x + 1}
				i := slices.IndexFunc(marks, held[nearest(held, pixel.Bounds())].Equal)
				runs[i] = append(runs[i], pixel)
			}
		}
	}
	dealt := make([]rle.Mask, len(marks))
	for i, own := range runs {
		dealt[i] = rle.New(own)
	}
	return dealt
}
