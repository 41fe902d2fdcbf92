package refine

import (
	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/solver"
)

// pixelGrain is the number of pixels in one piece of parallel work.
const pixelGrain = 2048

// A pixelCut is the multiway cut on a band of one level's pixels.
type pixelCut struct {
	Layer
	solver.Problem
	pixels []Pixel
}

// newPixelCut takes the pinned pixels out of the band and joins the rest, with
// the grid's weights times bond. An edge that leaves the band becomes a pull.
func (s *Cut) newPixelCut(where Layer, bond float32) *pixelCut {
	for _, pins := range s.Pins {
		for _, r := range pins.Runs() {
			r = r.Halved(where.Level)
			where.Band.Remove(int(r.Y), int(r.X0), int(r.X1))
		}
	}
	c := &pixelCut{Layer: where, pixels: where.Band.Number()}
	n, k, grid := len(c.pixels), s.K, s.Levels[where.Level].Grid
	c.Problem = solver.Problem{
		K: k, Start: make([]int32, n+1), Neighbor: make([]int32, 8*n), Weight: make([]float32, 8*n),
		Pull: make([]float32, n*k), Degree: make([]float32, n),
	}
	size := where.Hard.Rect.Size()
	for i, p := range c.pixels {
		c.Start[i+1] = c.Start[i] + int32(where.Band.Around(int(p.X), int(p.Y)))
	}
	c.Neighbor, c.Weight = c.Neighbor[:c.Start[n]], c.Weight[:c.Start[n]]
	parallel.For(n, pixelGrain, func(lo, hi int) {
		steps := imagegraph.Steps()
		for i := lo; i < hi; i++ {
			x, y, e := int(c.pixels[i].X), int(c.pixels[i].Y), c.Start[i]
			var degree float32
			for d, w := range grid.Weights(x, y) {
				u, v := x+steps[d].X, y+steps[d].Y
				if uint(u) >= uint(size.X) || uint(v) >= uint(size.Y) {
					continue
				}
				w *= bond
				degree += w
				if to := where.Band.Index(u, v); to >= 0 {
					c.Neighbor[e], c.Weight[e] = int32(to), w
					e++
				} else {
					c.Pull[i*k+int(where.Hard.Pix[v*where.Hard.Stride+u])] += w
				}
			}
			c.Degree[i] = degree
		}
	})
	return c
}

// harden writes each band pixel's likeliest column to hard.
func (c *pixelCut) harden(p []float32) {
	for i, px := range c.pixels {
		c.Hard.Pix[int(px.Y)*c.Hard.Stride+int(px.X)] = numeric.Argmax(p[i*c.K:][:c.K])
	}
}

// pixelMass returns each column's share of the box.
func (s *Cut) pixelMass(c *pixelCut, p []float32) []float64 {
	mass := make([]float64, s.K)
	box := s.Box.Sub(s.Window.Min)
	for y := box.Min.Y >> c.Level; y <= (box.Max.Y-1)>>c.Level; y++ {
		row := rle.Run{Y: int32(y << c.Level), X0: int32(box.Min.X), X1: int32(box.Max.X)}.Halved(c.Level).In(c.Hard)
		for x := 0; x < len(row); {
			end := rle.RunEnd(row, x)
			mass[row[x]] += float64(end - x)
			x = end
		}
	}
	for i, px := range c.pixels {
		mass[c.Hard.Pix[int(px.Y)*c.Hard.Stride+int(px.X)]]--
		for j, q := range p[i*s.K:][:s.K] {
			mass[j] += float64(q)
		}
	}
	return numeric.Normalised(mass)
}
