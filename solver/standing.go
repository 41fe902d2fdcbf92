package solver

// Status says how far a cut has come.
type Status struct {
	// Done is the share of the work allowed that is spent, from 0 to 1.
	Done float64
	// Cut is the weight of the best partition so far.
	Cut float64
	// LowerBound is a weight that no cut goes below.
	LowerBound float64
}

// Gap returns the share of the cut that a better one could save at most.
func (s Status) Gap() float64 {
	if meets(s.LowerBound, s.Cut) {
		return 0
	}
	return 1 - s.LowerBound/s.Cut
}

// standing is the best partition and bound so far. It is a whole answer at
// every moment, so the work may stop anywhere.
type standing struct {
	in            *instance
	options       Options
	part          []int32
	weight, bound float64
	step          float64 // divides every cut's weight, or is 0
	isolation     *isolation
}

func newStanding(in *instance, o Options) *standing {
	s := &standing{in: in, options: o}
	if in.whole {
		s.step = 1
	}
	return s
}

func (s *standing) replace(part []int32) { s.part, s.weight = part, s.in.cut(part) }

func (s *standing) raise(bound float64) { s.bound = max(s.bound, roundUp(bound, s.step)) }

func (s *standing) proved() bool { return meets(s.bound, s.weight) }

func (s *standing) report(done float64) {
	span(s.options.Progress).report(done)
	if s.options.Report != nil {
		if s.part == nil {
			s.replace(s.in.lumped())
		}
		s.options.Report(Status{Done: done, Cut: s.weight * s.in.unit(), LowerBound: min(s.bound, s.weight) * s.in.unit()})
	}
}

func (s *standing) result() *Result { return newResult(s.in, s.part, s.bound) }
