package segment

import (
	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/solver"
)

// pixelGrain is the number of pixels in one piece of parallel work.
const pixelGrain = 2048

// A pixelCut is the multiway cut on a band of one level's pixels.
type pixelCut struct {
	layer
	solver.Problem
	pixels []bitmap.Pixel
}

// newPixelCut takes the pinned pixels out of the band and joins the rest, with
// the grid's weights times bond. An edge that leaves the band becomes a pull.
func (s *solve) newPixelCut(where layer, bond float32) *pixelCut {
	for _, r := range s.pins {
		r = r.halved(where.level)
		where.band.Remove(int(r.y), int(r.x0), int(r.x1))
	}
	c := &pixelCut{layer: where, pixels: where.band.Number()}
	n, k, grid := len(c.pixels), s.k, s.levels[where.level].grid
	c.Problem = solver.Problem{
		K: k, Start: make([]int32, n+1), Neighbor: make([]int32, 8*n), Weight: make([]float32, 8*n),
		Pull: make([]float32, n*k), Degree: make([]float32, n),
	}
	size := where.hard.Rect.Size()
	for i, p := range c.pixels {
		c.Start[i+1] = c.Start[i] + int32(where.band.Around(int(p.X), int(p.Y)))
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
				if to := where.band.Index(u, v); to >= 0 {
					c.Neighbor[e], c.Weight[e] = int32(to), w
					e++
				} else {
					c.Pull[i*k+int(where.hard.Pix[v*where.hard.Stride+u])] += w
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
		c.hard.Pix[int(px.Y)*c.hard.Stride+int(px.X)] = likeliest(p[i*c.K:][:c.K])
	}
}

// pixelMass returns each column's share of the box.
func (s *solve) pixelMass(c *pixelCut, p []float32) []float64 {
	mass := make([]float64, s.k)
	box := s.box.Sub(s.window.Min)
	for y := box.Min.Y >> c.level; y <= (box.Max.Y-1)>>c.level; y++ {
		row := run{int32(y << c.level), int32(box.Min.X), int32(box.Max.X), 0}.halved(c.level).in(c.hard)
		for x := 0; x < len(row); {
			end := runEnd(row, x)
			mass[row[x]] += float64(end - x)
			x = end
		}
	}
	for i, px := range c.pixels {
		mass[c.hard.Pix[int(px.Y)*c.hard.Stride+int(px.X)]]--
		for j, q := range p[i*s.k:][:s.k] {
			mass[j] += float64(q)
		}
	}
	return normalised(mass)
}
