package segment

import (
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// A cut follows an outline if its borders' mean step in RGB is this much more than that of the others.
const outlineStep = 0.5

// warn says so if the picture gave the cut nothing to follow.
func (s *solve) warn() {
	const guess = "the mask follows no outline in the picture, so it is a guess: "
	switch {
	case s.boxed && s.stages[len(s.stages)-1].Mass[0] > 0.9999:
		s.warnings = []string{"nothing in the box stands out from its surroundings: click on the object"}
	case s.followsAnOutline():
	case s.boxed:
		s.warnings = []string{guess + "draw a stroke along the object, and one on the background inside the box"}
	default:
		s.warnings = []string{guess + "draw a box round the object, or strokes on both sides of its edge"}
	}
}

// followsAnOutline reports whether the regions' colours differ more across the
// cut than across the other borders.
func (s *solve) followsAnOutline() bool {
	stage := s.stages[s.Stages-1]
	column := make([]uint8, len(s.Area))
	for i := range column {
		column[i] = numeric.Argmax(s.regionP(stage, i))
	}
	var step, length [2]float32 // along the cut, and elsewhere
	for i := range s.Area {
		for e := s.Start[i]; e < s.Start[i+1]; e++ {
			kind, border := 0, s.Regions.Borders[e]
			if column[i] == column[s.Neighbor[e]] {
				kind = 1
			}
			step[kind], length[kind] = step[kind]+border.Step*border.Length, length[kind]+border.Length
		}
	}
	return step[0]/max(length[0], 1) > step[1]/max(length[1], 1)+outlineStep
}
