package solver

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// On a level, each node is annealed at β over its own weighted degree, so that
// all melt together. Two parts melt into each other below 2.
const (
	// A level is reheated to a β between these: borders go soft, and parts survive.
	warmest, mildest = 3, 6
	// From there β grows by levelGrowth up to hard, and then leaps to frozen.
	levelGrowth  = 1.5
	hard, frozen = 40, 1e4
	levelPasses  = 10

	// leastDegree keeps β over a degree within float32.
	leastDegree = 1e-30
)

// multilevel anneals a graph from coarse levels to fine ones. On the graph
// itself each part spreads from its terminal until it meets another, and there
// the border stays: no single node gains by moving it towards a lighter cut far
// away. On a coarse level whole regions move as one node.
type multilevel struct {
	rng *rand.Rand // seeded alike for every run
}

// annealLevels returns the best partition of one descent through the levels,
// and of some further rounds that each cross it with a new descent.
func annealLevels(ctx context.Context, g *sparse.Graph, rounds int, progress span) ([]int32, error) {
	m := multilevel{rand.New(rand.NewPCG(1, 1))}
	best, err := m.descend(ctx, g, 0)
	for round := 1; round <= rounds && err == nil; round++ {
		progress.report(float64(round) / float64(rounds+1))
		var other []int32
		if other, err = m.descend(ctx, g, int32(round%g.K)); err != nil {
			break
		}
		if !meets(g.Cut(other), g.Cut(best)) {
			best, other = other, best
		}
		best, err = m.descend(ctx, g, 0, best, other)
	}
	return best, err
}

// descend coarsens g as far as it goes, and reheats each level on the way back.
// No cluster crosses a border of the parents, and the result cuts no more than
// the first of them. Without parents, the coarsest level starts in part home.
func (m multilevel) descend(ctx context.Context, g *sparse.Graph, home int32, parents ...[]int32) ([]int32, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var part []int32
	degree := degrees(g)
	switch coarse := (clustering{g, degree, parents, m.rng}).coarsen(); {
	case coarse != nil:
		var below [][]int32
		for _, parent := range parents {
			below = append(below, coarse.down(parent))
		}
		annealed, err := m.descend(ctx, coarse.Graph, home, below...)
		if err != nil {
			return nil, err
		}
		part = coarse.up(annealed)
	case parents != nil:
		part = slices.Clone(parents[0])
	default:
		part = slices.Repeat([]int32{home}, g.Nodes())
		for j := range g.K {
			part[j] = int32(j)
		}
	}
	reheated, err := m.reheat(ctx, g, degree, part)
	if err != nil {
		return nil, err
	}
	adopt(g, part, reheated)
	if len(parents) > 1 {
		adopt(g, part, parents[1])
	}
	return part, nil
}

// reheat softens a partition and anneals it again.
func (m multilevel) reheat(ctx context.Context, g *sparse.Graph, degree []float64, part []int32) ([]int32, error) {
	p := problemOf(g)
	p.Degree = make([]float32, p.nodes())
	for i, d := range degree[g.K:] {
		p.Degree[i] = float32(max(d, leastDegree))
	}
	a, err := NewAnnealer(p)
	if err != nil {
		return nil, err
	}
	a.assign(part)
	for beta := warmest + float64((mildest-warmest)*m.rng.Float64()); beta < hard; beta *= levelGrowth {
		if err := a.Relax(ctx, beta, levelPasses); err != nil {
			return nil, err
		}
	}
	if err := a.Relax(ctx, frozen, levelPasses); err != nil {
		return nil, err
	}
	return a.likeliest(), nil
}

// adopt changes part to agree with other on each connected patch where they
// differ, unless that would cut more. Patches share no edge, so each is judged alone.
func adopt(g *sparse.Graph, part, other []int32) {
	seen := make([]bool, len(part))
	var patch []int32
	for first := range int32(len(part)) {
		if seen[first] || part[first] == other[first] {
			continue
		}
		seen[first], patch = true, append(patch[:0], first)
		var healed, opened float64
		for i := 0; i < len(patch); i++ {
			v := patch[i]
			for a := g.Start[v]; a < g.Start[v+1]; a++ {
				u, w := g.Head[a], g.Weight[a]
				if part[u] != other[u] {
					w /= 2 // met from both ends
					if !seen[u] {
						seen[u], patch = true, append(patch, u)
					}
				}
				switch was, is := part[u] != part[v], other[u] != other[v]; {
				case was && !is:
					healed += w
				case is && !was:
					opened += w
				}
			}
		}
		if meets(healed, opened) {
			for _, v := range patch {
				part[v] = other[v]
			}
		}
	}
}
