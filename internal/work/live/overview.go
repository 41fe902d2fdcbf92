package live

import (
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// A Range is the frames from First to Last, both included.
type Range struct{ First, Last int }

// Has reports whether a frame is one of them.
func (r Range) Has(frame int) bool { return r.First <= frame && frame <= r.Last }

// From returns r begun at a frame. From past its end it goes on to last.
func (r Range) From(frame, last int) Range {
	if frame <= r.Last {
		last = r.Last
	}
	return Range{frame, last}
}

// UpTo returns r ended at a frame. Up to one before its start it begins at 0.
func (r Range) UpTo(frame int) Range {
	if frame < r.First {
		r.First = 0
	}
	return Range{r.First, frame}
}

// A State says where a frame's masks come from.
type State uint8

// The states.
const (
	Blank State = iota // it has none
	Stale              // they were propagated from key frames that have since changed
	Done
	Key
)

// A Overview is the state of every frame of one version of a sequence.
type Overview struct {
	Of     *project.Sequence
	States []State
	Doubts []float64 // 0 unless the frame is Done
	Count  [Key + 1]int
	// Worth is the frame that is most worth marking next, or -1.
	Worth int
}

// NewOverview takes time in proportion to the number of frames, and reads no mask.
func NewOverview(s *project.Sequence) *Overview {
	v := &Overview{Of: s, States: make([]State, s.Len), Doubts: make([]float64, s.Len)}
	basis := s.Basis(0)
	for i := range s.Len {
		switch c := s.PropagatedTo(i); {
		case s.Key(i) != nil:
			v.States[i], basis = Key, s.Basis(i+1)
		case c == nil:
		case c.Basis != basis:
			v.States[i] = Stale
		default:
			v.States[i], v.Doubts[i] = Done, c.Doubt
		}
		v.Count[v.States[i]]++
	}
	v.Worth = segment.MostWorthMarking(v.Doubts)
	return v
}
