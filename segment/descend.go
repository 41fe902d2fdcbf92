package segment

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/solver"
)

const (
	// levelStep is the factor by which β rises from one level to the next.
	levelStep = 1.5
	// hardStep is its rise for the last stage, which leaves no pixel soft.
	hardStep = 16
)

// descend hands the regions' cut down to the pixels, a level at a time, and
// anneals only a band around the boundary.
func (s *solve) descend(ctx context.Context, regionP []float32) error {
	column := make([]uint8, len(s.area))
	for i := range column {
		column[i] = likeliest(regionP[i*s.k:][:s.k])
	}
	hard := image.NewGray(image.Rectangle{Max: s.size})
	parallel.For(len(hard.Pix), 1<<16, func(lo, hi int) {
		out := hard.Pix[lo:hi]
		for at, i := range s.regions.Of[lo:hi] {
			out[at] = column[i]
		}
	})

	beta := float64(lastBeta)
	for level := s.shift(); level >= 0; level-- {
		if level < s.shift() {
			hard = doubled(hard, s.levels[level].img.Rect)
		}
		beta *= levelStep
		s.applyPins(hard, level)
		where := layer{level, bitmap.Edges(hard), hard}
		s.followThinParts(where, column)
		s.applyPins(hard, level)
		where.band.Grow()
		if err := s.annealBand(ctx, where, column, beta); err != nil {
			return err
		}
	}
	return nil
}

func (s *solve) annealBand(ctx context.Context, where layer, column []uint8, beta float64) error {
	// One pixel of boundary is this long in the regions' unit of length.
	unit := sqrt(float32(len(s.area)) / float32(area(where.hard.Rect)))
	c := s.newPixelCut(where, unit*float32(s.Smoothness))
	annealer, err := solver.NewAnnealer(&c.Problem)
	if err != nil {
		return err
	}
	s.nodes += len(c.pixels)
	p := annealer.P()
	parallel.For(len(c.pixels), pixelGrain, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			s.weighPixel(c, i, column, unit, p[i*s.k:][:s.k])
			c.Degree[i] = (c.Degree[i] + unit*pixelInertia) * float32(beta) / pixelBeta
		}
	})
	if err := annealer.Relax(ctx, beta, pixelPasses); err != nil {
		return err
	}
	if where.level == 0 {
		s.record(annealer.Stage(beta), where, s.pixelMass(c, p))
		beta *= hardStep
		if err := annealer.Relax(ctx, beta, 1); err != nil {
			return err
		}
	}
	c.harden(p)
	s.record(annealer.Stage(beta), where, s.pixelMass(c, p))
	return nil
}

// weighPixel pulls a pixel toward the labels of the nearby regions that it
// resembles, and toward the label that it inherits. It sets p to match.
func (s *solve) weighPixel(c *pixelCut, i int, column []uint8, unit float32, p []float32) {
	x, y := int(c.pixels[i].X), int(c.pixels[i].Y)
	colour := s.colourAt(x, y, c.level)
	clear(p)
	vote := func(region int32) {
		d := colourGap(colour, s.regions.Nodes[region].RGB) + pixelFloor
		p[column[region]] += s.area[region] / (d * d)
	}
	home := s.regionAt(x, y, c.level)
	vote(home)
	for _, to := range s.around(home) {
		vote(to)
	}
	inherited := int(c.hard.Pix[y*c.hard.Stride+x])
	if inherited != int(column[home]) {
		p[inherited] += 1.0 / (thinGap * thinGap)
	}
	var total float32
	for _, v := range p {
		total += v
	}
	for j := range p {
		if p[j] > 0 {
			p[j] /= total
			c.Pull[i*s.k+j] += unit * pixelWeight * kernel.Log(1+p[j]/pixelDoubt)
		}
	}
	c.Pull[i*s.k+inherited] += unit * pixelInherit
}

// doubled enlarges columns to the next finer level.
func doubled(src *image.Gray, bounds image.Rectangle) *image.Gray {
	dst := image.NewGray(bounds)
	parallel.For(src.Rect.Dy(), 64, func(lo, hi int) {
		for y := lo; y < hi; y++ {
			row, out := src.Pix[y*src.Stride:][:src.Stride], dst.Pix[2*y*dst.Stride:][:dst.Stride]
			for x := 0; x < len(row); {
				end := runEnd(row, x)
				if row[x] != 0 {
					fill(out[2*x:min(2*end, len(out))], row[x])
				}
				x = end
			}
			copy(dst.Pix[(2*y+1)*dst.Stride:], out)
		}
	})
	return dst
}
