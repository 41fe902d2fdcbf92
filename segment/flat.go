package segment

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/solver"
)

const (
	// maxFlatPixels and maxFlatValues bound a flat solve's graph and its kept
	// stages to about 1.5 GB together.
	maxFlatPixels = 4_000_000
	maxFlatValues = 200_000_000
	// flatPasses is higher than regionPasses since news travels a pixel a pass.
	flatPasses = 12
)

// annealFlat anneals every free pixel at every β. The regions serve only to
// carry the evidence, which is refitted from their pixels' mean p.
func (s *solve) annealFlat(ctx context.Context) error {
	k, pixels := s.k, area(s.box)
	if limit := min(maxFlatPixels, maxFlatValues/(k*(s.Stages+1))); pixels > limit {
		return fmt.Errorf("flat mode takes %d pixels with %d labels and %d stages, not %d: draw a smaller box or turn it off",
			limit, k, s.Stages, pixels)
	}
	bounds, style := image.Rectangle{Max: s.window.Size()}, s.prior.style()
	where := layer{band: bitmap.New(bounds.Max), hard: image.NewGray(bounds)}
	where.band.Fill(s.box.Sub(s.window.Min))
	s.applyPins(where.hard, 0)
	pixelArea := float32(len(s.area)) / float32(area(bounds))
	c := s.newPixelCut(where, flatBond*sqrt(pixelArea)*style.bond*float32(s.Smoothness))
	fromPins, home := slices.Clone(c.Pull), make([]int32, len(c.pixels))
	for i, px := range c.pixels {
		home[i] = s.regionAt(int(px.X), int(px.Y), 0)
		c.Degree[i] += style.inertia * pixelArea
	}
	annealer, err := solver.NewAnnealer(&c.Problem)
	if err != nil {
		return err
	}
	s.nodes += len(c.pixels)

	p, ev := annealer.P(), newEvidence(s)
	for stage := range s.Stages + 1 {
		beta, progress := s.beta(min(stage, s.Stages-1))
		if stage == s.Stages {
			beta *= hardStep
		}
		ev.refit(s.regionMeans(p, home), progress)
		parallel.For(len(home), pixelGrain, func(lo, hi int) {
			for at := lo * k; at < hi*k; at++ {
				c.Pull[at] = fromPins[at] + pixelArea*ev.pull[int(home[at/k])*k+at%k]
			}
		})
		if err := annealer.Relax(ctx, beta, flatPasses); err != nil {
			return err
		}
		if stage == s.Stages {
			c.harden(p)
		}
		s.record(annealer.Stage(beta), where, s.pixelMass(c, p))
	}
	return nil
}

// regionMeans averages the pixels' p over their home regions.
func (s *solve) regionMeans(p []float32, home []int32) []float32 {
	k := s.k
	mean, count := make([]float32, len(s.area)*k), make([]float32, len(s.area))
	for i, r := range home {
		count[r]++
		for j, q := range p[i*k:][:k] {
			mean[int(r)*k+j] += q
		}
	}
	for r, n := range count {
		row := mean[r*k:][:k]
		if s.pinned[r] >= 0 || n == 0 {
			copy(row, s.oneHot[int(max(s.pinned[r], 0))*k:])
			continue
		}
		for j := range row {
			row[j] /= n
		}
	}
	return mean
}
