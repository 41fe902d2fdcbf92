package unary

import "github.com/kerf-cut/kerf/segment/internal/numeric"

// LastBeta is the β of the last stage on the regions.
const LastBeta = 16

// A Schedule is how one kind of marks is annealed.
type Schedule struct {
	Pairwise  float32 // multiplies the cost of a boundary
	FirstBeta float32
	Inertia   float32 // the part of a node's temperature that comes from its area
	Heed      float32 // the pull of a network's log-odds on a pixel, where it saw every one
	Whole     bool    // the objects lie whole in the window, so that a small piece is a speck
}

const usualHeed = 1.5

// Beta returns the β of one of so many stages, rising by a constant factor, and
// how far along the schedule that is. The first stage lies far lower, where p is
// still uniform to the eye.
func (s Schedule) Beta(stage, stages int) (beta float64, progress float32) {
	first := s.FirstBeta
	if stage == 0 {
		return float64(first) / 16, 0
	}
	progress = 1
	if stages > 2 {
		progress = float32(stage-1) / float32(stages-2)
	}
	return float64(first * numeric.Pow(LastBeta/first, progress)), progress
}
