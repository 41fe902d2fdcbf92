// Package refine anneals a cut on pixels: coarse to fine, in a narrow band
// around the boundary that the superpixels found.
package refine

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/unary"
	"github.com/kerf-cut/kerf/solver"
)

const (
	// levelStep is the factor by which β rises from one level to the next.
	levelStep = 1.5
	// HardStep is its rise for the last stage, which leaves no pixel soft.
	HardStep = 16

	pixelPasses  = 3    // at each level
	pixelBeta    = 3.8  // β over the degree: lower is softer
	pixelInertia = 0.77 // the part of the degree that is not from edges
)

// A Cut is one solve, as far as its pixels go.
type Cut struct {
	*seeds.Seeds
	Smoothness float32
	Beliefs    []unary.Belief
	Schedule   unary.Schedule
	// Record receives each stage, where its nodes are, and each column's share of the box.
	Record func(measured solver.Stage, where Layer, mass []float64)
}

// A Layer says where a stage's nodes are. They are the regions if Band is nil,
// and else those pixels of a level that are in the band; Hard then holds the
// column of all others.
type Layer struct {
	Level int
	Band  *Set
	Hard  *image.Gray
}

// Descend hands the regions' cut at β down to the pixels, a level at a time, and
// anneals only a band around the boundary.
func (s *Cut) Descend(ctx context.Context, regionP []float32, beta float64) error {
	column := make([]uint8, len(s.Area))
	for i := range column {
		column[i] = numeric.Argmax(regionP[i*s.K:][:s.K])
	}
	hard := image.NewGray(image.Rectangle{Max: s.Size})
	parallel.For(len(hard.Pix), 1<<16, func(lo, hi int) {
		out := hard.Pix[lo:hi]
		for at, i := range s.Regions.Of[lo:hi] {
			out[at] = column[i]
		}
	})

	for level := s.Shift(); level >= 0; level-- {
		if level < s.Shift() {
			hard = doubled(hard, s.Levels[level].Image.Rect)
		}
		beta *= levelStep
		s.ApplyPins(hard, level)
		where := Layer{level, Edges(hard), hard}
		s.followThinParts(where, column)
		if s.ApplyPins(hard, level); level == s.Shift() {
			s.addDisputed(where)
		}
		where.Band.Grow()
		if err := s.annealBand(ctx, where, column, beta); err != nil {
			return err
		}
	}
	return nil
}

func (s *Cut) annealBand(ctx context.Context, where Layer, column []uint8, beta float64) error {
	// One pixel of boundary is this long in the regions' unit of length.
	unit := numeric.Sqrt(float32(len(s.Area)) / float32(numeric.Area(where.Hard.Rect)))
	c := s.newPixelCut(where, unit*s.Smoothness)
	annealer, err := solver.NewAnnealer(&c.Problem)
	if err != nil {
		return err
	}
	p, pulls := annealer.P(), s.networkPulls(where.Level)
	parallel.For(len(c.pixels), pixelGrain, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			s.weighPixel(c, i, column, unit, p[i*s.K:][:s.K])
			s.addNetworks(c, i, unit*s.heed(p[i*s.K:][:s.K]), pulls)
			c.Degree[i] = (c.Degree[i] + unit*pixelInertia) * float32(beta) / pixelBeta
		}
	})
	if err := annealer.Relax(ctx, beta, pixelPasses); err != nil {
		return err
	}
	if where.Level == 0 {
		s.Record(annealer.Stage(beta), where, s.pixelMass(c, p))
		if s.Schedule.Whole {
			c.harden(p)
			s.shunSpecks(c)
		}
		beta *= HardStep
		if err := annealer.Relax(ctx, beta, 1); err != nil {
			return err
		}
	}
	c.harden(p)
	s.Record(annealer.Stage(beta), where, s.pixelMass(c, p))
	return nil
}

// doubled enlarges columns to the next finer level.
func doubled(src *image.Gray, bounds image.Rectangle) *image.Gray {
	dst := image.NewGray(bounds)
	parallel.For(src.Rect.Dy(), 64, func(lo, hi int) {
		for y := lo; y < hi; y++ {
			row, out := src.Pix[y*src.Stride:][:src.Stride], dst.Pix[2*y*dst.Stride:][:dst.Stride]
			for x := 0; x < len(row); {
				end := rle.RunEnd(row, x)
				if row[x] != 0 {
					numeric.Fill(out[2*x:min(2*end, len(out))], row[x])
				}
				x = end
			}
			copy(dst.Pix[(2*y+1)*dst.Stride:], out)
		}
	})
	return dst
}
