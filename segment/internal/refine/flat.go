package refine

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/unary"
	"github.com/kerf-cut/kerf/solver"
)

const (
	// maxFlatPixels and maxFlatValues bound a flat solve's graph and its kept
	// stages to about 1.5 GB together.
	maxFlatPixels = 4_000_000
	maxFlatValues = 200_000_000
	// flatPasses is higher than on the regions since news travels a pixel a pass.
	flatPasses = 12
	// flatPairwise makes eight neighbours cost what a region's border does.
	flatPairwise = 0.4
)

// Flat anneals every free pixel at every β. The regions serve only to
// carry the evidence, which is refitted from their pixels' mean p.
func (s *Cut) Flat(ctx context.Context, sum *unary.Sum, stages int) error {
	k, pixels := s.K, numeric.Area(s.Box)
	if limit := min(maxFlatPixels, maxFlatValues/(k*(stages+1))); pixels > limit {
		return fmt.Errorf("flat mode takes %d pixels with %d labels and %d stages, not %d: draw a smaller box or turn it off",
			limit, k, stages, pixels)
	}
	bounds := image.Rectangle{Max: s.Window.Size()}
	where := Layer{Band: New(bounds.Max), Hard: image.NewGray(bounds)}
	where.Band.Fill(s.Box.Sub(s.Window.Min))
	s.ApplyPins(where.Hard, 0)
	pixelArea := float32(len(s.Area)) / float32(numeric.Area(bounds))
	c := s.newPixelCut(where, flatPairwise*numeric.Sqrt(pixelArea)*sum.Pairwise*s.Smoothness)
	fromPins, home := slices.Clone(c.Pull), make([]int32, len(c.pixels))
	for i, px := range c.pixels {
		home[i] = s.At(int(px.X), int(px.Y), 0)
		c.Degree[i] += sum.Inertia * pixelArea
	}
	annealer, err := solver.NewAnnealer(&c.Problem)
	if err != nil {
		return err
	}

	p := annealer.P()
	for stage := range stages + 1 {
		beta, progress := sum.Beta(min(stage, stages-1), stages)
		if stage == stages {
			beta *= HardStep
		}
		pull := sum.Refit(s.regionMeans(p, home), progress)
		parallel.For(len(home), pixelGrain, func(lo, hi int) {
			for at := lo * k; at < hi*k; at++ {
				c.Pull[at] = fromPins[at] + pixelArea*pull[int(home[at/k])*k+at%k]
			}
		})
		if err := annealer.Relax(ctx, beta, flatPasses); err != nil {
			return err
		}
		if stage == stages {
			c.harden(p)
		}
		s.Record(annealer.Stage(beta), where, s.pixelMass(c, p))
	}
	return nil
}

// regionMeans averages the pixels' p over their home regions.
func (s *Cut) regionMeans(p []float32, home []int32) []float32 {
	k := s.K
	mean, count := make([]float32, len(s.Area)*k), make([]float32, len(s.Area))
	for i, r := range home {
		count[r]++
		for j, q := range p[i*k:][:k] {
			mean[int(r)*k+j] += q
		}
	}
	for r, n := range count {
		row := mean[r*k:][:k]
		if s.Pinned[r] >= 0 || n == 0 {
			clear(row)
			row[max(s.Pinned[r], 0)] = 1
			continue
		}
		for j := range row {
			row[j] /= n
		}
	}
	return mean
}
