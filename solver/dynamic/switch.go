package dynamic

import (
	"context"
	"slices"
)

// simultaneous is the share of the duration within which two switches are one.
const simultaneous = 1e-9

// check looks for a better partition at the end of the last step, and switches
// to it. A thorough run goes back to the moment of the switch, from which the
// law sees the new cut; the others let it see that from the end of the step.
func (r *run) check(ctx context.Context) error {
	s := r.stepper
	next, err := r.follower.follow(ctx, r.part, s.now)
	if err != nil || next == r.part {
		return err
	}
	t := s.now.t
	if r.thorough {
		if next, err = r.rewindToFirst(ctx, next); err != nil {
			return err
		}
		t = s.now.t
	} else if !r.FrameByFrame {
		t = r.crossing(next)
	}

	if last := &r.Switches[len(r.Switches)-1]; t-last.T < simultaneous*r.Duration {
		last.Part = next.of
	} else {
		r.Switches = append(r.Switches, Switch{t, next.of})
	}
	r.part = next
	r.fade(s.now)
	return nil
}

// rewindToFirst goes back to the moment at which next overtook the present
// partition. A third one that is better there came before it, and so on.
func (r *run) rewindToFirst(ctx context.Context, next *partition) (*partition, error) {
	for s := r.stepper; ; {
		s.rewind(r.crossing(next))
		if s.now.t-s.before.t < simultaneous*r.Duration {
			return next, nil
		}
		rival, err := r.follower.follow(ctx, r.part, s.now)
		if err != nil || rival == r.part || slices.Equal(rival.cut, next.cut) {
			return next, err
		}
		next = rival
	}
}

// crossing returns the moment within the last step from which next cuts less
// than the present partition.
func (r *run) crossing(next *partition) float64 {
	healed, opened := without(r.part.cut, next.cut), without(next.cut, r.part.cut)
	weigh := func(edges []int, t float64) (cut float64) {
		for _, e := range edges {
			if i := r.slotOf(e); i >= 0 {
				cut += r.cost(r.stepper.at(i, t))
			} else {
				cut += r.cost(r.closed.weight(e, t))
			}
		}
		return cut
	}
	return r.stepper.find(func(t float64) bool { return weigh(opened, t) < weigh(healed, t) })
}

// without returns the edges of a that are not in b. Both are in rising order.
func without(a, b []int) (rest []int) {
	for _, e := range a {
		for len(b) > 0 && b[0] < e {
			b = b[1:]
		}
		if len(b) == 0 || b[0] != e {
			rest = append(rest, e)
		}
	}
	return rest
}
