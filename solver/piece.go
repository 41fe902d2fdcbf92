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

// piece is a part of the graph that can be cut on its own, with its best
// partition and bound so far. It is a relax.Judge.
type piece struct {
	sparse.Piece
	step          float64 // as in a standing
	part          []int32
	weight, bound float64
	mover         *expansion.Mover

	searched func(spent int64) // told when the search has news
}

// newPiece starts with all free nodes in one part.
func newPiece(g sparse.Piece, step float64) *piece {
	part := g.Lumped()
	return &piece{Piece: g, step: step, part: part, weight: g.Cut(part)}
}

func (p *piece) proved() bool { return p.Proves(p.bound) }

// start anneals, makes expansion moves, and takes a bound from their flows.
// If that leaves a gap, it makes the moves from its first partition too.
func (p *piece) start(ctx context.Context, progress span) error {
	if p.proved() {
		return nil
	}
	p.mover = expansion.NewMover(p.Graph)
	annealed, err := cooling{work: quickCooling, progress: progress.within(0, 0.2)}.anneal(ctx, p.Graph)
	if err != nil {
		return err
	}
	for i, part := range [][]int32{annealed, p.Lumped()} {
		before := p.weight
		if _, err := p.Offer(ctx, part, true); err != nil {
			return err
		}
		if i == 0 || p.weight < before {
			bound, err := p.mover.Bound(ctx, p.part)
			if err != nil {
				return err
			}
			p.raise(bound)
		}
		if progress.report(0.6 + 0.4*float64(i)); p.proved() {
			p.mover = nil
			break
		}
	}
	return nil
}

func (p *piece) raise(bound float64) { p.bound = min(p.weight, max(p.bound, roundUp(bound, p.step))) }

func (p *piece) Best() ([]int32, float64) { return p.part, p.weight }

func (p *piece) Proves(bound float64) bool {
	return meets(roundUp(max(bound, p.bound), p.step), p.weight)
}

func (p *piece) Proved(bound float64, spent int64) {
	p.raise(bound)
	p.searched(spent)
}

// Offer takes from part whatever is better, even when ctx ends midway.
func (p *piece) Offer(ctx context.Context, part []int32, polish bool) (work int, err error) {
	if polish {
		part, work = slices.Clone(part), -p.mover.Work()
		_, err = p.mover.Improve(ctx, part, minRounds+expansionWork/(1+p.K*len(p.Head)))
		work += p.mover.Work()
	}
	if p.Cross(p.part, part) {
		p.weight = p.Cut(p.part)
	}
	return work, err
}
