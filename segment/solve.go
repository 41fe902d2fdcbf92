package segment

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/segment/internal/descent"
	"github.com/kerf-cut/kerf/segment/internal/evidence"
	"github.com/kerf-cut/kerf/segment/internal/learned"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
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
	unary  *evidence.Unary
	stages []*Stage
	oneHot []float32
	nodes  int
	boxed  bool

	warnings []string
}

// anneal is the solve from top to bottom: the evidence and the borders make a
// graph of the superpixels, which is annealed from uniform to nearly hard, and
// its cut then descends to the pixels.
func anneal(ctx context.Context, known *seeds.Seeds, unary *evidence.Unary, answer *learned.Map, o Options) (*solve, error) {
	s := &solve{Seeds: known, Options: o, unary: unary, oneHot: make([]float32, known.K*known.K)}
	for j := range s.K {
		s.oneHot[j*s.K+j] = 1
	}
	pixels := descent.Cut{Seeds: known, Smoothness: float32(o.Smoothness), Learned: answer, Record: s.record}
	if o.Flat {
		return s, pixels.Flat(ctx, unary, o.Stages)
	}
	p, err := s.annealRegions(ctx, s.regionGraph(unary.Schedule), unary)
	if err != nil {
		return nil, err
	}
	return s, pixels.Descend(ctx, p, evidence.LastBeta)
}

// regionGraph joins the regions by their borders, and the pinned ones to their terminals.
func (s *solve) regionGraph(schedule evidence.Schedule) *solver.Problem {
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
func (s *solve) annealRegions(ctx context.Context, problem *solver.Problem, unary *evidence.Unary) ([]float32, error) {
	annealer, err := solver.NewAnnealer(problem)
	if err != nil {
		return nil, err
	}
	p := annealer.P()
	copy(p, unary.Start)
	for stage := range s.Stages {
		beta, progress := unary.Beta(stage, s.Stages)
		pull := unary.Refit(p, progress)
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
		s.record(annealer.Stage(beta), descent.Layer{}, s.regionMass(p))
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

// mask returns the last stage's labels, in a picture of the given bounds.
func (s *solve) mask(bounds image.Rectangle) *image.Gray {
	mask, hard := image.NewGray(bounds), s.stages[len(s.stages)-1].layer.Hard
	for y := range s.Window.Dy() {
		row, out := hard.Pix[y*hard.Stride:][:s.Window.Dx()], mask.Pix[mask.PixOffset(s.Window.Min.X, s.Window.Min.Y+y):]
		if int(s.Labels[s.K-1]) == s.K-1 {
			copy(out, row)
			continue
		}
		for x, column := range row {
			out[x] = s.Labels[column]
		}
	}
	return mask
}

func (s *solve) result(mask *image.Gray) *Result {
	r := &Result{Mask: mask, Stages: s.stages, Nodes: s.nodes, Warnings: s.warnings, doubts: []*doubt{{solve: s}}}
	for _, term := range s.unary.Terms {
		r.Evidence = append(r.Evidence, Evidence{term.Name, s.K, []scoredWindow{{s.Graph, func() []float32 { return term.Scores }}}})
	}
	return r
}
