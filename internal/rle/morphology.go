package rle

import (
	"image"
	"math"
)

// Differences returns the pixels that are in just one of two masks.
func (r Mask) Differences(s Mask) Mask { return r.Subtract(s).Union(s.Subtract(r)) }

// IoU returns the pixels that two masks share over those in either. It is 1 if both are empty.
func (r Mask) IoU(s Mask) float64 {
	both := r.Intersect(s).Area()
	if either := r.Area() + s.Area() - both; either > 0 {
		return float64(both) / float64(either)
	}
	return 1
}

// Moved returns the mask shifted by some pixels.
func (r Mask) Moved(by image.Point) Mask {
	runs := make([]Run, len(r.runs))
	for i, run := range r.runs {
		runs[i] = Run{run.Y + int32(by.Y), run.X0 + int32(by.X), run.X1 + int32(by.X)}
	}
	return New(runs)
}

// Grow returns the pixels within a distance of the mask. They may overhang the picture.
func (r Mask) Grow(radius int) Mask {
	var runs []Run
	for dy := -radius; dy <= radius; dy++ {
		dx := int32(math.Sqrt(float64(radius*(radius+1) - dy*dy)))
		for _, run := range r.runs {
			runs = append(runs, Run{run.Y + int32(dy), run.X0 - dx, run.X1 + dx})
		}
	}
	return New(runs)
}

// Pieces returns the connected components, in reading order. Pixels that touch at a corner belong together.
func (r Mask) Pieces() []Mask { return r.pieces(0) }

// PiecesBySides is Pieces where only pixels that share a side belong together.
func (r Mask) PiecesBySides() []Mask { return r.pieces(1) }

// pieces joins runs of neighbouring rows that overlap by so many pixels.
func (r Mask) pieces(overlap int32) (pieces []Mask) {
	parent := make([]int, len(r.runs))
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	above := 0
	for i, run := range r.runs {
		parent[i] = i
		for r.runs[above].Y < run.Y-1 || r.runs[above].Y == run.Y-1 && r.runs[above].X1 < run.X0+overlap {
			above++
		}
		for j := above; r.runs[j].Y < run.Y && r.runs[j].X0 <= run.X1-overlap; j++ {
			a, b := root(i), root(j)
			parent[max(a, b)] = min(a, b)
		}
	}
	runs := make([][]Run, len(r.runs))
	for i, run := range r.runs {
		runs[root(i)] = append(runs[root(i)], run)
	}
	for _, own := range runs {
		if own != nil {
			pieces = append(pieces, New(own))
		}
	}
	return pieces
}
