package segment

import (
	"context"
	"image"
	"sync"

	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/refine"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/unary"
	"github.com/kerf-cut/kerf/solver"
)

const (
	// pinPull, times a node's degree, is a pull that no β of ours leaves soft.
	pinPull = 1e4
	// regionPasses bounds the passes at one β. The next β carries on from there.
	regionPasses = 3
)

// A solve is one multiway cut, with the stages that it went through.
type solve struct {
	*seeds.Seeds
	Options
	terms  *unary.Sum
	stages []*Stage
	oneHot []float32
	nodes  int
	boxed  bool
	// beliefs are those of the networks that found the object, and model is their name.
	beliefs []unary.Belief
	model   string

	warnings []string

	measured sync.Once
	late     []float32 // by region: how late it hardened
}

// anneal is the solve from top to bottom: the evidence and the borders make a
// graph of the superpixels, which is annealed from uniform to nearly hard, and
// its cut then descends to the pixels.
func anneal(ctx context.Context, known *seeds.Seeds, terms *unary.Sum, beliefs []unary.Belief, o Options) (*solve, error) {
	s := &solve{Seeds: known, Options: o, terms: terms, oneHot: make([]float32, known.K*known.K)}
	for j := range s.K {
		s.oneHot[j*s.K+j] = 1
	}
	pixels := refine.Cut{Seeds: known, Smoothness: float32(o.Smoothness), Beliefs: beliefs, Schedule: terms.Schedule, Record: s.record}
	err := s.descend(ctx, pixels)
	if err == nil {
		s.complete(0)
	}
	return s, err
}

func (s *solve) descend(ctx context.Context, pixels refine.Cut) error {
	if s.Flat {
		return pixels.Flat(ctx, s.terms, s.Stages)
	}
	p, err := s.annealRegions(ctx, s.regionGraph(s.terms.Schedule))
	if err != nil {
		return err
	}
	return pixels.Descend(ctx, p, unary.LastBeta)
}

// regionGraph joins the regions by their borders, and the pinned ones to their terminals.
func (s *solve) regionGraph(schedule unary.Schedule) *solver.Problem {
	n, k := len(s.Area), s.K
	problem := &solver.Problem{
		K: k, Start: s.Start, Neighbor: s.Neighbor,
		Weight: make([]float32, len(s.Weight)), Pull: make([]float32, n*k), Degree: make([]float32, n),
	}
	for i := range n {
		problem.Degree[i] = schedule.Inertia * s.Area[i]
		for e := s.Start[i]; e < s.Start[i+1]; e++ {
			problem.Weight[e] = s.Weight[e] * schedule.Pairwise * float32(s.Smoothness)
			problem.Degree[i] += problem.Weight[e]
		}
		if j := s.Pinned[i]; j >= 0 {
			problem.Pull[i*k+int(j)] = pinPull * problem.Degree[i]
		}
	}
	return problem
}

// annealRegions refits the free regions' pulls at each β, and returns the last p.
func (s *solve) annealRegions(ctx context.Context, problem *solver.Problem) ([]float32, error) {
	annealer, err := solver.NewAnnealer(problem)
	if err != nil {
		return nil, err
	}
	p := annealer.P()
	for stage := range s.Stages {
		beta, progress := s.terms.Beta(stage, s.Stages)
		pull := s.terms.Refit(p, progress)
		for i, a := range s.Area {
			if s.Pinned[i] < 0 {
				for j := i * s.K; j < (i+1)*s.K; j++ {
					problem.Pull[j] = a * pull[j]
				}
			}
		}
		if err := annealer.Relax(ctx, beta, regionPasses); err != nil {
			return nil, err
		}
		s.record(annealer.Stage(beta), refine.Layer{}, s.regionMass(p))
	}
	return p, nil
}

// regionMass returns each column's share of the area that is not blank.
func (s *solve) regionMass(p []float32) []float64 {
	mass := make([]float64, s.K)
	for i, a := range s.Area {
		if !s.IsBlank[i] {
			for j, q := range p[i*s.K:][:s.K] {
				mass[j] += float64(a * q)
			}
		}
	}
	return numeric.Normalised(mass)
}

// mask returns the last stage's labels in the window.
func (s *solve) mask() *image.Gray {
	hard := s.stages[len(s.stages)-1].layer.Hard
	mask := &image.Gray{Pix: hard.Pix, Stride: hard.Stride, Rect: s.Window}
	for j, label := range s.Labels {
		if int(label) != j {
			mask.Pix = make([]uint8, len(hard.Pix))
			for i, column := range hard.Pix {
				mask.Pix[i] = s.Labels[column]
			}
			break
		}
	}
	return mask
}

func (s *solve) result() *Result {
	r := &Result{Mask: s.mask(), Stages: s.stages, Nodes: s.nodes, Warnings: s.warnings, solves: []*solve{s}}
	for _, term := range s.terms.Terms {
		r.Evidence = append(r.Evidence, Evidence{term.Name, s.K, []scoredWindow{{s.Graph, func() []float32 { return term.Scores }}}})
	}
	return r
}
