package segment

import (
	"context"
	"slices"

	"github.com/kerf-cut/kerf/solver"
)

const (
	// pinPull, times a node's degree, is a pull that no β of ours leaves soft.
	pinPull = 1e4
	// lastBeta is the β of the last stage on the regions.
	lastBeta = 16
	// regionPasses bounds the passes at one β. The next β carries on from there.
	regionPasses = 3
)

// beta returns the β of a stage, rising by a constant factor, and how far
// along the schedule that is. The first stage lies far lower, where p is
// still uniform to the eye.
func (s *solve) beta(stage int) (beta float64, progress float32) {
	first := s.prior.style().firstBeta
	if stage == 0 {
		return float64(first) / 16, 0
	}
	progress = 1
	if s.Stages > 2 {
		progress = float32(stage-1) / float32(s.Stages-2)
	}
	return float64(first * pow(lastBeta/first, progress)), progress
}

// evidence turns p into each region's pull per unit of area.
type evidence struct {
	*solve
	colours *colourModel
	pull    []float32
}

func newEvidence(s *solve) *evidence {
	return &evidence{s, newColourModel(s.terrain, s.k), make([]float32, len(s.area)*s.k)}
}

func (e *evidence) refit(p []float32, progress float32) {
	clear(e.pull)
	e.colours.addScores(e.pull, p, e.pinned, e.prior.style().colour)
	e.prior.refine(e.pull, p, progress)
	for row := range slices.Chunk(e.pull, e.k) {
		least := row[0]
		for _, score := range row {
			if score < least {
				least = score
			}
		}
		for j := range row {
			row[j] -= least
		}
	}
}

// annealRegions takes the regions from uniform to nearly hard, and returns p.
func (s *solve) annealRegions(ctx context.Context) ([]float32, error) {
	n, k, style := len(s.area), s.k, s.prior.style()
	problem := &solver.Problem{
		K: k, Start: s.start, Neighbor: s.neighbor,
		Weight: make([]float32, len(s.bond)), Pull: make([]float32, n*k), Degree: make([]float32, n),
	}
	for i := range n {
		problem.Degree[i] = style.inertia * s.area[i]
		for e := s.start[i]; e < s.start[i+1]; e++ {
			problem.Weight[e] = s.bond[e] * style.bond * float32(s.Smoothness)
			problem.Degree[i] += problem.Weight[e]
		}
		if j := s.pinned[i]; j >= 0 {
			problem.Pull[i*k+int(j)] = pinPull * problem.Degree[i]
		}
	}
	annealer, err := solver.NewAnnealer(problem)
	if err != nil {
		return nil, err
	}
	s.nodes += n

	p, ev := annealer.P(), newEvidence(s)
	for stage := range s.Stages {
		beta, progress := s.beta(stage)
		ev.refit(p, progress)
		for i, a := range s.area {
			if s.pinned[i] < 0 {
				for j := i * k; j < (i+1)*k; j++ {
					problem.Pull[j] = a * ev.pull[j]
				}
			}
		}
		if err := annealer.Relax(ctx, beta, regionPasses); err != nil {
			return nil, err
		}
		s.record(annealer.Stage(beta), layer{}, s.regionMass(p))
	}
	return p, nil
}

// regionMass returns each column's share of the area that is not blank.
func (s *solve) regionMass(p []float32) []float64 {
	mass := make([]float64, s.k)
	for i, a := range s.area {
		if !s.isBlank[i] {
			for j, q := range p[i*s.k:][:s.k] {
				mass[j] += float64(a * q)
			}
		}
	}
	return normalised(mass)
}

func normalised(mass []float64) []float64 {
	var sum float64
	for _, m := range mass {
		sum += m
	}
	if sum == 0 {
		mass[0], sum = 1, 1
	}
	for j := range mass {
		mass[j] /= sum
	}
	return mass
}
