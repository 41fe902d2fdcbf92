package track

import "github.com/kerf-cut/kerf/segment/internal/numeric"

var (
	anywhereBallot = ballot{look: 5, place: 5, floor: 0.0005}
	keyBallot      = ballot{look: 6, place: 0.6, floor: 0.0003}
	recentBallot   = ballot{look: 6, place: 0.25, floor: 0.0003}
	motionBallot   = ballot{look: 1.2, place: 0.6, floor: 0.005}
)

const (
	hiddenSpread = 0.5 // by which the recent ballot's place widens for each hidden frame
	motionUnits  = 250 // motion is measured in so many to the window's side
)

// anywhereLooks compares each region with all parts of the object, in the key frames and since.
func (s *scene) anywhereLooks(o subject) []float32 {
	return anywhereBallot.odds(&s.looks, o, looksOf(o.Keys, o.Old)...)
}

// keyLooks compares it with about the same part in the key frames.
func (s *scene) keyLooks(o subject) []float32 {
	return keyBallot.odds(&s.looks, o, looksOf(o.Keys)...)
}

// recentLooks compares it with the same part in the last frames that showed the object whole.
func (s *scene) recentLooks(o subject) []float32 {
	b, recent := recentBallot, o.Recent
	if len(recent) == 0 {
		recent = o.Keys[:1]
	}
	b.place *= 1 + hiddenSpread*float32(o.Hidden)
	return b.odds(&s.looks, o, looksOf(recent)...)
}

// motion says whether a region moves like the object near it, or like the background.
func (s *scene) motion(o subject) []float32 {
	if o.Hidden > 0 {
		return nil
	}
	moves, unit := points{Dims: 2, X: s.looks.X, Y: s.looks.Y}, numeric.Sqrt(float32(numeric.Area(s.Window)))/motionUnits
	for i, across := range s.dx {
		moves.Features = append(moves.Features, across/unit, s.dy[i]/unit)
	}
	known := sample(&moves, o.regions, o.Object, s.prior[o.column], s.prior[0], laterExemplars, func(i int) float32 { return s.trust[i] * s.pixels(i) })
	odds := motionBallot.odds(&moves, o, &known)
	for i := range odds {
		odds[i] *= numeric.Sqrt(s.trust[i])
	}
	return odds
}
