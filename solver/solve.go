package solver

import (
	"context"
	"math"
)

const (
	// searchWork is the budget of the search at Effort 1, in its own units.
	searchWork = 8e9

	// boundTolerance is the share of a bound that is put down to rounding.
	boundTolerance = 1e-9
)

// solve is the default method. It stops as soon as cut and bound meet.
func (s *standing) solve(ctx context.Context, effort float64, progress span) error {
	err := ctx.Err()
	if err == nil {
		s.isolation, err = s.in.isolate(ctx, progress.within(0, 0.1))
		s.part, s.weight = s.isolation.partition(), s.isolation.weight
		s.raise(s.isolation.bound)
	}
	if err != nil {
		if lumped := s.in.lumped(); s.part == nil || s.in.cut(lumped) < s.weight {
			s.replace(lumped)
		}
		return err
	} else if s.proved() {
		return nil
	}

	reduced := s.in.contract(s.isolation.side)
	reduced.Follow()
	if s.in.whole {
		s.step = reduced.Divisor()
	}
	all := newPieces(s, reduced.Graph)
	if err = all.start(ctx, progress.within(0.1, 0.2)); err == nil {
		err = all.search(ctx, int64(effort*searchWork), progress.within(0.2, 1))
	}
	part := all.partition()
	s.part, s.weight = reduced.Lift(part), reduced.Cut(part)
	return err
}

// roundUp raises a bound to the next weight that a cut can have: a multiple of step, unless that is 0.
func roundUp(bound, step float64) float64 {
	if step > 0 {
		return max(bound, step*math.Ceil(bound/step*(1-boundTolerance)))
	}
	return bound
}

// meets reports whether a lower bound proves a cut to be the least.
func meets(bound, cut float64) bool { return bound >= cut*(1-boundTolerance) }
