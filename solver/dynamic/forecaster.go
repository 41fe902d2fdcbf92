package dynamic

import (
	"context"
	"math"
)

const (
	// The forecaster looks ahead by reach times the duration, or until the weights
	// have changed by the share stride on average, if that is sooner.
	reach  = 0.1
	stride = 0.05

	// surprise is the share of its size by which one weight may stray from
	// its forecast before the forecaster looks again.
	surprise = 0.03

	// margin is the share of the nodes that are let loose around those that
	// are expected to move.
	margin = 0.03

	// few is the share of the nodes that the sieve may let loose. More would
	// cost too much to mend at each instant.
	few = 0.1

	// The sieve looks ahead by a multiple of that within these limits. It takes
	// each weight at its worst on the way, so costs need not be linear.
	nearest, farthest = 0.5, 2

	// overdue is the multiple of its horizon past which a forecast is void.
	overdue = 1.5

	// straight is the largest |drift·t| over which a uncontrolled weight keeps
	// within surprise of its tangent.
	straight = 0.22
)

// forecaster follows large graphs. It forecasts the weights some way ahead, finds
// the nodes that may move by then, and until then mends only those. That loses
// little: where costs are linear in time, a cut that is least at two moments is
// least between them.
type forecaster struct {
	*law
	whole *repairer
	local *mender
	goal  *partition // the partition for the forecast, if the whole was mended

	sieve    *sieve  // nil once it has been given up
	multiple float64 // how far it looks next

	from, until float64   // the times at which the forecast starts and ends
	start, rate []float64 // by edge, its weight and slope at the start
	forecast    []float64
	typical     float64 // the mean size of a weight at the start
	restless    []int   // the edges that can stray from a forecast
}

func newForecaster(l *law) *forecaster {
	n := len(l.edges)
	s := &forecaster{law: l, whole: newCarrier(l), start: make([]float64, n), rate: make([]float64, n), forecast: make([]float64, n)}
	s.sieve, s.multiple = newSieve(s.whole.g), farthest
	return s
}

func (s *forecaster) follow(ctx context.Context, part *partition, now point) (_ *partition, err error) {
	s.whole.savings += auditWork
	mended := s.local != nil && !s.surprised(now)
	if mended {
		if part, err = s.mend(ctx, part, now); err != nil || now.t < s.until || now.t == s.Duration {
			return part, err
		}
	}
	if s.sieve != nil && !s.whole.auditDue() {
		if err := s.sift(ctx, part, now); err != nil {
			return nil, err
		}
		if s.sieve != nil {
			return s.mend(ctx, part, now)
		}
	}
	if !mended {
		if part, err = s.whole.follow(ctx, part, now); err != nil {
			return nil, err
		}
	}
	return part, s.aim(ctx, part, now)
}

// mend repairs what is expected to move.
func (s *forecaster) mend(ctx context.Context, part *partition, now point) (*partition, error) {
	if s.goal != nil {
		part = s.better(part, s.goal, s.weights(now, part.cut, s.goal.cut))
	}
	return s.local.mend(ctx, part, s.weights(now, s.local.edges))
}

// surprised reports whether the forecast no longer holds.
func (s *forecaster) surprised(now point) bool {
	w, elapsed := s.weights(now, s.restless), now.t-s.from
	for _, e := range s.restless {
		if math.Abs(w[e]-s.start[e]-elapsed*s.rate[e]) > surprise*(math.Abs(w[e])+s.typical) {
			return true
		}
	}
	return elapsed > overdue*(s.until-s.from)
}

// extrapolate makes a new forecast, the given multiple of the usual way ahead.
func (s *forecaster) extrapolate(now point, multiple float64) {
	var size, speed float64
	for e := range s.start {
		s.start[e], s.rate[e] = s.motion(now, e)
		size += math.Abs(s.start[e])
		speed += math.Abs(s.rate[e])
	}
	horizon := reach * s.Duration
	if speed*horizon > stride*size {
		horizon = stride * size / speed
	}
	horizon *= multiple
	s.from, s.until, s.typical = now.t, now.t+horizon, size/float64(len(s.start))
	for e, w := range s.start {
		s.forecast[e] = w + horizon*s.rate[e]
	}
	if s.closed == nil {
		s.restless = s.edges
		return
	}
	s.closed.rebase(now.t, s.start)
	s.restless = append(s.restless[:0], s.closed.integrated...)
	for e, drift := range s.Drift {
		if math.Abs(drift)*overdue*horizon > straight {
			s.restless = append(s.restless, e)
		}
	}
}

// sift lets loose the nodes that the sieve cannot hold over a new forecast, and
// shortens that while they are too many. Where wide regions stay in doubt, as
// on meshes, the sieve is given up.
func (s *forecaster) sift(ctx context.Context, part *partition, now point) error {
	for first := s.multiple; s.multiple >= nearest; s.multiple /= 2 {
		s.extrapolate(now, s.multiple)
		s.assumeWorst(part.cut)
		s.whole.load(part, s.forecast)
		loose, err := s.sieve.loose(ctx, s.whole.part)
		if err != nil {
			return err
		}
		if float64(len(loose)) <= few*float64(s.Graph.Nodes) {
			s.goal, s.local = nil, s.around(part, loose, 0)
			if s.multiple == first {
				s.multiple = min(2*first, farthest)
			}
			return nil
		}
	}
	s.sieve = nil
	return nil
}

// assumeWorst changes the forecast to the heaviest that each cut edge is on
// the way there, and the lightest that each other edge is.
func (s *forecaster) assumeWorst(cut []int) {
	for e, to := range s.forecast {
		from := s.start[e]
		switch {
		case len(cut) > 0 && cut[0] == e:
			s.forecast[e], cut = max(math.Abs(from), math.Abs(to)), cut[1:]
		case from*to <= 0:
			s.forecast[e] = 0
		default:
			s.forecast[e] = min(math.Abs(from), math.Abs(to))
		}
	}
}

// aim mends the whole partition for a new forecast, and lets loose the nodes
// that this moves, and their surroundings.
func (s *forecaster) aim(ctx context.Context, part *partition, now point) (err error) {
	s.extrapolate(now, 1)
	if s.goal, err = s.whole.repair(ctx, part, s.forecast); err != nil {
		return err
	}
	var moving []int32
	for v, place := range s.whole.place {
		if part.of[v] != s.goal.of[v] {
			moving = append(moving, place)
		}
	}
	s.local = s.around(part, moving, int(margin*float64(s.Graph.Nodes)))
	return nil
}

// around returns a mender for some nodes of the whole graph, and for about
// extra more that are nearest to them.
func (s *forecaster) around(part *partition, nodes []int32, extra int) *mender {
	g := s.whole.g
	k := int32(g.K)
	number := make([]int32, g.Nodes()) // in the small graph, for the loose nodes of g
	var loose []int32
	loosen := func(nodes []int32) {
		for _, v := range nodes {
			if v >= k && number[v] == 0 {
				number[v], loose = k+int32(len(loose)), append(loose, v)
			}
		}
	}
	loosen(nodes)
	for i, most := 0, len(loose)+extra; i < len(loose) && len(loose) < most; i++ {
		loosen(g.Head[g.Start[loose[i]]:g.Start[loose[i]+1]])
	}

	place := make([]int32, g.Nodes())
	for v, old := range s.whole.place {
		place[v] = max(number[old], int32(part.of[v]))
	}
	return newMender(s.Problem, place, g.K+len(loose))
}
