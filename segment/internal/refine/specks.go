package refine

import (
	"image"

	"github.com/kerf-cut/kerf/internal/rle"
)

const (
	// A piece of a label is a speck, and a hole in one a pinhole, under these shares of the label's largest piece.
	speckShare, pinholeShare = 0.02, 0.002
	speckPull                = 100 // times a pixel's degree
)

// shunSpecks is the connectivity prior on the pixels: it pulls each speck and pinhole that holds no mark to the label beside it.
func (s *Cut) shunSpecks(c *pixelCut) {
	var pieces [][]rle.Mask
	limits, widest := make([]float32, s.K), float32(0)
	for j, mask := range rle.Split(c.Hard)[:s.K] {
		pieces = append(pieces, mask.Pieces())
		for _, piece := range pieces[j] {
			limits[j] = max(limits[j], speckShare*float32(piece.Area()))
		}
		if j > 0 {
			widest = max(widest, limits[j])
		}
	}
	limits[0] = widest * pinholeShare / speckShare
	for j, own := range pieces {
		for _, piece := range own {
			if float32(piece.Area()) < limits[j] && piece.Intersect(s.Pins[j]).Empty() {
				c.absorb(piece, uint8(j))
			}
		}
	}
}

// absorb gives a piece of one column to that of a pixel beside it, and keeps the pixels round it from taking its place.
func (c *pixelCut) absorb(piece rle.Mask, from uint8) {
	around := piece.Grow(1).Clip(c.Hard.Rect)
	beside := around.Subtract(piece).Runs()[0]
	to := beside.In(c.Hard)[0]
	piece.Paint(c.Hard, to)
	for _, run := range around.Runs() {
		for at := run.Bounds().Min; at.X < int(run.X1); at = at.Add(image.Pt(1, 0)) {
			if i := c.Band.Index(at.X, at.Y); i >= 0 && to != from {
				c.Pull[i*c.K+int(c.Hard.GrayAt(at.X, at.Y).Y)] += speckPull * c.Degree[i]
			}
		}
	}
}
