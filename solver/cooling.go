package solver

import (
	"context"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

const (
	// hottest is the first β times the largest weighted degree. Below 2 the
	// fixed point is unique; at this value p is still close to uniform.
	hottest = 0.1
	// coldest is the last β times the lightest weight.
	coldest = 20
	// faintest is the share of the heaviest weight below which an edge is
	// too light to prolong the annealing.
	faintest = 1e-4
	// growth is the factor from one β to the next, unless that would take
	// more than the stages allowed.
	growth = 1.25
)

// coolingWork limits an annealing run.
type coolingWork struct {
	stages, passes int // passes are per stage
	arcs           int // arcs times parts times passes; large graphs get minPasses
}

const minPasses = 2

var (
	// quickCooling is enough for a start that expansion moves will mend.
	quickCooling    = coolingWork{stages: 16, passes: 8, arcs: 50_000_000}
	thoroughCooling = coolingWork{stages: 60, passes: 500, arcs: 5_000_000_000}
)

// cooling anneals a whole graph, with one β for all nodes.
type cooling struct {
	paper    bool
	work     coolingWork
	watcher  *watcher // may be nil
	progress span
}

// anneal returns the partition in which each node has its likeliest part.
func (c cooling) anneal(ctx context.Context, g *sparse.Graph) ([]int32, error) {
	a, err := NewAnnealer(problemOf(g))
	if err != nil {
		return nil, err
	}
	lambda := 0.0
	if c.paper {
		lambda = sum(g.Weight)
	}
	betas := schedule(g, lambda, c.work.stages)
	passes := c.work.arcs / (len(betas) * g.K * (g.Nodes() + len(g.Head)))
	passes = min(max(passes, minPasses), c.work.passes)
	for i, beta := range betas {
		if c.paper {
			err = a.relaxAtOnce(ctx, beta, lambda, passes)
		} else {
			err = a.Relax(ctx, beta, passes)
		}
		if err != nil {
			return nil, err
		}
		if c.watcher != nil {
			c.watcher.see(a.Stage(beta))
		}
		c.progress.report(float64(i+1) / float64(len(betas)))
	}

	part := make([]int32, 0, g.Nodes())
	for j := range g.K {
		part = append(part, int32(j))
	}
	for p := range slices.Chunk(a.P(), g.K) {
		part = append(part, int32(slices.Index(p, slices.Max(p))))
	}
	return part, nil
}

// schedule returns the values of β, in a range that the weights set.
func schedule(g *sparse.Graph, lambda float64, stages int) []float64 {
	lightest, heaviest, degree := 1.0, 1.0, 0.0
	if len(g.Weight) > 0 {
		lightest, heaviest = slices.Min(g.Weight), slices.Max(g.Weight)
	}
	lightest = max(lightest, faintest*heaviest)
	for v := g.K; v < g.Nodes(); v++ {
		degree = max(degree, sum(g.Weight[g.Start[v]:g.Start[v+1]]))
	}
	first, last := hottest/(max(degree, lightest)+lambda), coldest/lightest
	steps := min(stages-1, int(math.Log(last/first)/math.Log(growth)))
	betas := make([]float64, steps+1)
	for i := range betas {
		betas[i] = first * math.Pow(last/first, float64(i)/float64(steps))
	}
	return betas
}

// problemOf returns g's free nodes as the annealer takes them.
func problemOf(g *sparse.Graph) *Problem {
	k, free := g.K, g.Nodes()-g.K
	p := &Problem{
		K: k, Start: make([]int32, free+1), Pull: make([]float32, free*k),
		Neighbor: make([]int32, 0, len(g.Head)), Weight: make([]float32, 0, len(g.Head)),
	}
	for i := range free {
		for a := g.Start[k+i]; a < g.Start[k+i+1]; a++ {
			if to, w := int(g.Head[a]), float32(g.Weight[a]); to < k {
				p.Pull[i*k+to] = w
			} else {
				p.Neighbor, p.Weight = append(p.Neighbor, int32(to-k)), append(p.Weight, w)
			}
		}
		p.Start[i+1] = int32(len(p.Neighbor))
	}
	return p
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
