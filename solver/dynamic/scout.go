package dynamic

import (
	"context"
	"math"
	"slices"
)

const (
	// The scout looks ahead by reach times the duration, or until the weights
	// have changed by the share stride on average, if that is sooner.
	reach  = 0.1
	stride = 0.05

	// surprise is the share of its size by which one weight may stray from
	// its forecast before the scout looks again.
	surprise = 0.03

	// margin is the share of the nodes that are let loose around those that
	// are expected to move.
	margin = 0.03
)

// scout follows large graphs. It forecasts the weights some way ahead and mends
// the whole partition for them. Until then it mends only the nodes that are to
// move, and their surroundings. That loses little: where costs are linear in
// time, a cut that is least at two moments is least between them.
type scout struct {
	whole *carrier
	local *mender

	from    point   // where the forecast starts
	until   float64 // and where it ends
	typical float64 // the mean size of a weight at its start
	goal    *partition
}

func (s *scout) follow(ctx context.Context, part *partition, now point) (_ *partition, err error) {
	if s.local == nil || s.surprised(now) {
		if part, err = s.whole.follow(ctx, part, now); err != nil {
			return nil, err
		}
		return part, s.lookAhead(ctx, part, now)
	}
	s.whole.savings += auditWork
	w, _ := split(now.y)
	if part, err = s.local.mend(ctx, s.whole.better(part, s.goal, w), w); err != nil || now.t < s.until {
		return part, err
	}
	return part, s.lookAhead(ctx, part, now)
}

// surprised reports whether the forecast no longer holds.
func (s *scout) surprised(now point) bool {
	w, _ := split(now.y)
	elapsed := now.t - s.from.t
	for e, weight := range w {
		if math.Abs(weight-s.from.y[e]-elapsed*s.from.rate[e]) > surprise*(math.Abs(weight)+s.typical) {
			return true
		}
	}
	return elapsed > 1.5*(s.until-s.from.t) // a step has gone far past its end
}

func (s *scout) lookAhead(ctx context.Context, part *partition, now point) (err error) {
	w, _ := split(now.y)
	var size, speed float64
	for e, weight := range w {
		size += math.Abs(weight)
		speed += math.Abs(now.rate[e])
	}
	horizon := reach * s.whole.Duration
	if speed*horizon > stride*size {
		horizon = stride * size / speed
	}
	s.from = point{now.t, append(s.from.y[:0], now.y...), append(s.from.rate[:0], now.rate...)}
	s.until, s.typical = now.t+horizon, size/float64(len(w))

	forecast := point{t: s.until, y: slices.Clone(now.y)}
	for e := range w {
		forecast.y[e] += horizon * now.rate[e]
	}
	if s.goal, err = s.whole.follow(ctx, part, forecast); err == nil {
		s.local = s.between(part, s.goal)
	}
	return err
}

// between returns a mender for the nodes on which two partitions differ, and
// those nearest to them.
func (s *scout) between(a, b *partition) *mender {
	g := s.whole.g
	k := int32(g.K)
	number := make([]int32, g.Nodes()) // in the small graph, for the loose nodes of g
	var loose []int32
	loosen := func(v int32) {
		if v >= k && number[v] == 0 {
			number[v], loose = k+int32(len(loose)), append(loose, v)
		}
	}
	for v, place := range s.whole.place {
		if a.of[v] != b.of[v] {
			loosen(place)
		}
	}
	for i, most := 0, len(loose)+int(margin*float64(g.Nodes())); i < len(loose) && len(loose) < most; i++ {
		for _, u := range g.Head[g.Start[loose[i]]:g.Start[loose[i]+1]] {
			loosen(u)
		}
	}

	place := make([]int32, g.Nodes())
	for v, old := range s.whole.place {
		place[v] = max(number[old], int32(a.of[v]))
	}
	return newMender(s.whole.Problem, place, g.K+len(loose))
}
