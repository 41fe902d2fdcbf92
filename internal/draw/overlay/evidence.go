package overlay

import (
	"math"
	"slices"

	"github.com/kerf-cut/kerf/segment"
)

// Source returns the source of evidence that the Evidence view shows, and the
// column of the label that it is shown for. ok is false if there is none.
func (s Scene) Source() (source segment.Evidence, column int, ok bool) {
	if s.Result == nil || len(s.Result.Evidence) == 0 || len(s.Result.Stages) == 0 {
		return source, 0, false
	}
	column = slices.Index(s.Result.Stages[0].Labels, s.Style.HeatLabel)
	return s.Result.Evidence[s.Style.Source%len(s.Result.Evidence)], column, column >= 0
}

// Belief returns the probability that one source alone gives a column, from its log-odds.
func Belief(odds []float32, column int) float32 {
	var sum float64
	for _, other := range odds {
		sum += math.Exp(float64(other - odds[column]))
	}
	return float32(1 / sum)
}

// evidencePass leaves the photo grey where the source says nothing.
func (s Scene) evidencePass(g grid, source segment.Evidence, column int) pass {
	scale := s.rampTints()
	return func(b *band) {
		var region *float32 // neighbouring pixels mostly share one, and so a tint
		var t tint
		drawField(b, g, func(x, y int) tint {
			odds := source.At(x, y)
			if odds == nil || slices.Min(odds) == slices.Max(odds) {
				return untinted
			}
			if &odds[0] != region {
				region, t = &odds[0], scale[level(Belief(odds, column), levels)]
			}
			return t
		})
	}
}
