package solver

import (
	"context"
	"math"

	"github.com/kerf-cut/kerf/solver/internal/expansion"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

const (
	// searchWork is the budget of the search at Effort 1, in its own units.
	searchWork = 8e9

	// boundTolerance is the share of a bound that is put down to rounding.
	boundTolerance = 1e-9
)

// solve is the default method. It stops as soon as cut and bound meet.
func (s *standing) solve(ctx context.Context, effort float64, progress span) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	reduced := sparse.Reduce(s.in.Graph)
	progress.report(0.02)
	isolation, err := expansion.Isolate(ctx, reduced.Graph, progress.within(0.02, 0.1))
	if part := reduced.Lift(isolation.Partition()); err == nil || s.in.Cut(part) < s.weight {
		s.replace(part)
	}
	if s.raise(isolation.Bound()); err != nil || s.proved() {
		return err
	}

	reduced.Absorb(isolation.Side)
	all := newPieces(s, reduced.Graph)
	if err = all.start(ctx, progress.within(0.1, 0.2)); err == nil {
		err = all.search(ctx, int64(effort*searchWork), progress.within(0.2, 1))
	}
	s.replace(reduced.Lift(all.partition()))
	return err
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
