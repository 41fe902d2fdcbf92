package solver

import (
	"context"
	"slices"

	"github.com/kerf-cut/kerf/solver/internal/expansion"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

const (
	// expansionWork limits the rounds of expansion moves, in arcs times parts,
	// but any graph gets minRounds. Later rounds gain next to nothing.
	expansionWork = 20_000_000
	minRounds     = 2
)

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
