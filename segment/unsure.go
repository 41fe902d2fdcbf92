package segment

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

const (
	unsurePower            = 0.43        // below 1, so that a slight but lasting doubt counts
	unsureBlur             = 0.16        // the share of its neighbours in a region's doubt
	unsureEdge, unsureSoft = 0.099, 0.34 // added in the boundary band, and per softness there
)

// Unsure says how late a pixel's label hardened, from 0 for at once to 1 for
// never. The highest values are the best places for another stroke.
func (r *Result) Unsure(x, y int) float32 {
	for _, s := range r.solves {
		if image.Pt(x, y).In(s.Window) {
			return s.at(x, y)
		}
	}
	return 0
}

func (s *solve) at(x, y int) float32 {
	s.measured.Do(s.measure) // on first use, since most callers want only the mask
	x, y = x-s.Window.Min.X, y-s.Window.Min.Y
	late := s.late[s.At(x, y, 0)]
	// The pixels by the boundary are annealed again, and so harden last of all.
	edge := s.stages[s.Stages]
	if i := edge.layer.Band.Index(x>>edge.layer.Level, y>>edge.layer.Level); i >= 0 && !s.Flat {
		late += unsureEdge + unsureSoft*(1-slices.Max(edge.p[i*s.K:][:s.K]))
	}
	return min(late/2, 1)
}

func (s *solve) measure() {
	s.late = make([]float32, len(s.Area))
	stages := s.stages[1:s.Stages]
	for i := range s.late {
		final := numeric.Argmax(s.regionP(stages[len(stages)-1], i))
		for _, stage := range stages {
			s.late[i] += numeric.Pow(1-s.regionP(stage, i)[final]+1e-6, unsurePower) / float32(len(stages))
		}
	}
	s.late = s.Blurred(s.late, unsureBlur)
}

// regionP returns a region's p at a stage: that of its centre, if the stage's nodes are pixels.
func (s *solve) regionP(stage *Stage, region int) []float32 {
	if stage.layer.Band == nil {
		return stage.p[region*s.K:][:s.K]
	}
	r := &s.Regions.Nodes[region]
	return stage.At(s.Window.Min.X+int(r.X)<<s.Shift(), s.Window.Min.Y+int(r.Y)<<s.Shift())
}
