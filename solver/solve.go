package solver

import (
	"context"
	"math"

	"github.com/kerf-cut/kerf/solver/internal/expansion"
	"github.com/kerf-cut/kerf/solver/internal/relax"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

const (
	// searchWork is the budget of the relaxation at Effort 1, in edges times parts.
	searchWork = 100_000_000

	// boundTolerance is the share of a bound that is put down to rounding.
	boundTolerance = 1e-9
)

// solve is the default method. It stops as soon as cut and bound meet.
func (s *standing) solve(ctx context.Context, effort float64, progress span) error {
	in := s.in
	reduced := sparse.Reduce(in.Graph)
	progress.report(0.1)
	isolation, err := expansion.Isolate(ctx, reduced.Graph, progress.within(0.1, 0.35))
	if err != nil {
		return err
	}
	s.replace(reduced.Lift(isolation.Partition()))
	if s.raise(isolation.Bound()); s.settled() {
		return nil
	}

	reduced.Absorb(isolation.Side)
	best := newIncumbent(reduced.Graph, in.whole, isolation.Heaviest())
	isolated := best.part
	// Each step may better the partition, and returns the bound that it proves.
	steps := []func(span) (float64, error){
		func(progress span) (float64, error) {
			annealed, err := cooling{work: quickCooling, progress: progress.within(0, 0.5)}.anneal(ctx, best.g)
			if err != nil {
				return 0, err
			}
			return 0, best.Offer(ctx, annealed, true)
		},
		func(span) (float64, error) { return 0, best.Offer(ctx, isolated, true) },
		func(span) (float64, error) { return best.mover.Bound(ctx, best.part) },
		func(progress span) (float64, error) {
			return relax.Search(ctx, best.g, best, int(effort*searchWork), progress)
		},
	}
	for i := 0; i < len(steps) && !s.settled(); i++ {
		share := progress.within(0.35, 1).within(float64(i)/float64(len(steps)), float64(i+1)/float64(len(steps)))
		proved, err := steps[i](share)
		s.replace(reduced.Lift(best.part))
		if err != nil {
			return err
		}
		s.raise(proved)
		share.report(1)
	}
	return nil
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
