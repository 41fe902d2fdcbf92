package solver

import (
	"context"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/solver/internal/expansion"
	"github.com/kerf-cut/kerf/solver/internal/relax"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

const (
	// searchWork is the budget of the relaxation at Effort 1, in edges times parts.
	searchWork = 100_000_000

	// expansionWork limits the rounds of expansion moves, in arcs times parts,
	// but any graph gets minRounds. Later rounds gain next to nothing.
	expansionWork = 20_000_000
	minRounds     = 2

	// boundTolerance is the share of a bound that is put down to rounding.
	boundTolerance = 1e-9
)

// solve is the default method. It returns a partition and a lower bound.
func solve(ctx context.Context, in *instance, effort float64, progress span) ([]int32, float64, error) {
	reduced := sparse.Reduce(in.Graph)
	progress.report(0.1)
	isolation, err := expansion.Isolate(ctx, reduced.Graph, progress.within(0.1, 0.35))
	if err != nil {
		return nil, 0, err
	}
	best := &incumbent{g: reduced.Graph, whole: in.whole, part: isolation.Partition()}
	best.weight = best.g.Cut(best.part)
	bound := isolation.Bound()
	if best.Settles(bound) {
		return reduced.Lift(best.part), best.weight, nil
	}

	reduced.Absorb(isolation.Side)
	best = newIncumbent(reduced.Graph, in.whole, isolation.Heaviest())
	annealed, err := cooling{work: quickCooling, progress: progress.within(0.35, 0.5)}.anneal(ctx, best.g)
	if err != nil {
		return nil, 0, err
	}
	for i, start := range [][]int32{annealed, best.part} {
		if !best.Settles(bound) {
			if err := best.Offer(ctx, start, true); err != nil {
				return nil, 0, err
			}
		}
		progress.report(0.7 + 0.2*float64(i))
	}
	if !best.Settles(bound) {
		tighter, err := relax.Search(ctx, best.g, best, int(effort*searchWork), progress.within(0.9, 1))
		if err != nil {
			return nil, 0, err
		}
		bound = max(bound, tighter)
	}
	return reduced.Lift(best.part), min(best.weight, roundUp(bound, in.whole)), nil
}

// roundUp raises a bound to the next weight that a cut can have.
func roundUp(bound float64, whole bool) float64 {
	if whole {
		return max(bound, math.Ceil(bound*(1-boundTolerance)))
	}
	return bound
}

// meets reports whether a lower bound proves a cut to be the least.
func meets(bound, cut float64) bool { return bound >= cut*(1-boundTolerance) }

// incumbent is the best partition found so far. It is a relax.Judge.
type incumbent struct {
	g      *sparse.Graph
	whole  bool
	mover  *expansion.Mover
	part   []int32
	weight float64
}

// newIncumbent starts with all free nodes in one part.
func newIncumbent(g *sparse.Graph, whole bool, home int32) *incumbent {
	part := slices.Repeat([]int32{home}, g.Nodes())
	for j := range g.K {
		part[j] = int32(j)
	}
	return &incumbent{g: g, whole: whole, mover: expansion.NewMover(g), part: part, weight: g.Cut(part)}
}

func (b *incumbent) Best() ([]int32, float64) { return b.part, b.weight }

func (b *incumbent) Settles(bound float64) bool { return meets(roundUp(bound, b.whole), b.weight) }

// Offer keeps a copy of part if it is better. A better one is always polished.
func (b *incumbent) Offer(ctx context.Context, part []int32, polish bool) error {
	if !polish && meets(b.g.Cut(part), b.weight) {
		return nil
	}
	part = slices.Clone(part)
	rounds := minRounds + expansionWork/(1+b.g.K*len(b.g.Head))
	if _, err := b.mover.Improve(ctx, part, rounds); err != nil {
		return err
	}
	if weight := b.g.Cut(part); !meets(weight, b.weight) {
		b.part, b.weight = part, weight
	}
	return nil
}
