package unary

import "github.com/kerf-cut/kerf/segment/internal/numeric"

// LastBeta is the β of the last stage on the regions.
const LastBeta = 16

// A Schedule is how one kind of marks is annealed.
type Schedule struct {
	Pairwise  float32 // multiplies the cost of a boundary
	FirstBeta float32
	Inertia   float32 // the part of a node's temperature that comes from its area
	// Start, unless nil, is the p to begin from, in place of the uniform one.
	Start []float32
}

// Beta returns the β of one of so many stages, rising by a constant factor, and
// how far along the schedule that is. The first stage lies far lower, where p is
// still uniform to the eye, unless that would melt the Start.
func (s Schedule) Beta(stage, stages int) (beta float64, progress float32) {
	first := s.FirstBeta
	if s.Start != nil {
		stage, stages = stage+1, stages+1
	}
	if stage == 0 {
		return float64(first) / 16, 0
	}
	progress = 1
	if stages > 2 {
		progress = float32(stage-1) / float32(stages-2)
	}
	return float64(first * numeric.Pow(LastBeta/first, progress)), progress
}
