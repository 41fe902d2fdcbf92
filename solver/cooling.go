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
	// faintest is the share of the heaviest weight that may be cut, below which
	// an edge is too light to prolong the annealing.
	faintest = 1e-4
	// growth is the factor from one β to the next, unless that would take
	// more than the stages allowed.
	growth = 1.25
)

// coolingWork limits an annealing run.
type coolingWork struct {
	stages, passes int // passes are per stage
	arcs           int // arcs times parts times passes; large graphs get minPasses
	rounds         int // on coarse levels, at most; with 0 there are none
}

const (
	minPasses = 2
	// roundPasses is about what a round on the coarse levels costs, in passes.
	roundPasses = 150
	// rivalPasses is how long the coarse levels' partition may relax at each β,
	// before its free energy is compared.
	rivalPasses = 8
	// energyNoise is the share of a free energy that float32 leaves in doubt.
	energyNoise = 1e-6
)

var (
	// quickCooling is enough for a start that expansion moves will mend.
	quickCooling    = coolingWork{stages: 16, passes: 8, arcs: 50_000_000}
	thoroughCooling = coolingWork{stages: 60, passes: 500, arcs: 5_000_000_000, rounds: 16}
)

// cooling anneals a whole graph, with one β for all nodes.
type cooling struct {
	paper       bool
	first, last float64 // β; 0 leaves them to the weights
	work        coolingWork
	watcher     *watcher // may be nil
	progress    span
}

// anneal returns the partition in which each node ends with its likeliest part.
func (c cooling) anneal(ctx context.Context, g *sparse.Graph) ([]int32, error) {
	problem := problemOf(g)
	a, err := NewAnnealer(problem)
	if err != nil {
		return nil, err
	}
	passSize := g.K * (g.Nodes() + len(g.Head))
	var (
		lambda float64
		split  []int32 // the partition from the coarse levels
		rival  *Annealer
	)
	if c.paper {
		lambda = sum(g.Weight)
	} else if c.work.rounds > 0 {
		const share = 0.7 // of the progress
		rounds := min(c.work.rounds, c.work.arcs/roundPasses/passSize)
		if split, err = annealLevels(ctx, g, rounds, c.progress.within(0, share)); err != nil {
			return nil, err
		}
		if rival, err = NewAnnealer(problem); err != nil {
			return nil, err
		}
		c.progress = c.progress.within(share, 1)
	}

	if c.first == 0 {
		c.first, c.last = betaRange(g, split, lambda)
	}
	betas := schedule(c.first, c.last, c.work.stages)
	passes := min(max(c.work.arcs/(len(betas)*passSize), minPasses), c.work.passes)
	for i, beta := range betas {
		if c.paper {
			err = a.relaxAtOnce(ctx, beta, lambda, passes)
		} else {
			err = a.Relax(ctx, beta, passes)
		}
		if err == nil && rival != nil {
			rival.assign(split)
			err = a.yieldTo(ctx, rival, beta, passes)
		}
		if err != nil {
			return nil, err
		}
		if c.watcher != nil {
			c.watcher.see(a.Stage(beta))
		}
		c.progress.report(float64(i+1) / float64(len(betas)))
	}
	return a.likeliest(), nil
}

// yieldTo lets a rival relax, and goes on from its p if that has the lower free
// energy: a first-order transition, which no update of single nodes can make.
func (a *Annealer) yieldTo(ctx context.Context, rival *Annealer, beta float64, passes int) error {
	if err := rival.Relax(ctx, beta, min(passes, rivalPasses)); err != nil {
		return err
	}
	own := a.Stage(beta).FreeEnergy
	if rival.Stage(beta).FreeEnergy >= own-energyNoise*math.Abs(own) {
		return nil
	}
	copy(a.P(), rival.P())
	return a.Relax(ctx, beta, passes)
}

// assign makes p the given partition of a graph whose terminals come first.
func (a *Annealer) assign(part []int32) {
	k := a.mesh.K
	clear(a.P())
	for i, j := range part[k:] {
		a.P()[i*k+int(j)] = 1
	}
}

// likeliest returns the partition, terminals first, that is nearest to p.
func (a *Annealer) likeliest() []int32 {
	k := a.mesh.K
	part := make([]int32, 0, k+len(a.stale))
	for j := range k {
		part = append(part, int32(j))
	}
	for p := range slices.Chunk(a.P(), k) {
		part = append(part, int32(slices.Index(p, slices.Max(p))))
	}
	return part
}

// betaRange returns the first and the last β, as the weights set them. A good
// partition, if one is known, says how light the edges that matter are.
func betaRange(g *sparse.Graph, known []int32, lambda float64) (first, last float64) {
	lightest, heaviest, degree := 1.0, 1.0, 0.0
	if len(g.Weight) > 0 {
		lightest, heaviest = slices.Min(g.Weight), slices.Max(g.Weight)
	}
	if known != nil {
		heaviest = max(min(heaviest, g.Cut(known)), leastDegree)
	}
	lightest = max(lightest, faintest*heaviest)
	for v := g.K; v < g.Nodes(); v++ {
		degree = max(degree, sum(g.Weight[g.Start[v]:g.Start[v+1]]))
	}
	return hottest / (max(degree, lightest) + lambda), coldest / lightest
}

func schedule(first, last float64, stages int) []float64 {
	steps := min(stages-1, max(1, int(math.Log(last/first)/math.Log(growth))))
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
