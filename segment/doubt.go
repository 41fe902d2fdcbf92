package segment

import (
	"image"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/doubt"
)

// Doubt estimates 1 − IoU of all that is not background, from 0 to 1. Where networks found one object, it is
// fitted to the true errors of such masks. Otherwise it is the value to expect from the soft assignments alone.
func (r *Result) Doubt() (mean float64) {
	for _, s := range r.solves {
		if s.beliefs != nil && s.beliefs[0].Odds[0] == nil {
			mean += doubt.Fitted()[s.model].Of(s.signs()) / float64(len(r.solves))
		} else {
			mean += s.softness() / float64(len(r.solves))
		}
	}
	return mean
}

// Signs returns what the doubt of one object is made of. It serves Kerf's own training, and may change in any release.
func (r *Result) Signs() doubt.Signs { return r.solves[0].signs() }

func (s *solve) signs() (signs doubt.Signs) {
	last := s.stages[len(s.stages)-1]
	mask := rle.FromRect(last.layer.Hard.Rect).Subtract(rle.Split(last.layer.Hard)[0]).Moved(s.Window.Min)
	first, final := s.beliefs[0].Odds[1], s.beliefs[len(s.beliefs)-1].Odds[1]
	inner := mask.Intersect(mask.Moved(image.Pt(1, 0))).Intersect(mask.Moved(image.Pt(0, 1)))
	signs[doubt.Soft], signs[doubt.Expected], signs[doubt.Unsure] = s.softness(), float64(1-first.Score), float64(1-final.Sureness())
	signs[doubt.FromFirst], signs[doubt.FromLast] = difference(mask, first), difference(mask, final)
	signs[doubt.Border], signs[doubt.EmptyInBox] = 1-mask.IoU(inner), 0.5
	if s.boxed {
		signs[doubt.EmptyInBox], signs[doubt.Boxed] = min(max(last.Mass[0], 0), 1), 1
	}
	return signs
}

// difference returns 1 − IoU of a mask and an answer.
func difference(mask rle.Mask, odds *model.Odds) float64 {
	var both, either float32
	for i, share := range model.Cover(mask, odds.Window, odds.Side) {
		if odds.Values[i] > 0 {
			both, either = both+share, either+1
		} else {
			either += share
		}
	}
	return max(float64(1-both/max(either, 1)), 0)
}

// softness is 1 − IoU to expect if the regions drew their labels from the soft assignments, as a mean over the β stages.
func (s *solve) softness() (soft float64) {
	stages := s.stages[1:s.Stages]
	for _, stage := range stages {
		var both, either float32
		for i, area := range s.Area {
			if object := area * (1 - s.regionP(stage, i)[0]); s.regionP(stages[len(stages)-1], i)[0] < 0.5 {
				both, either = both+object, either+area
			} else {
				either += object
			}
		}
		soft += float64(1-both/(either+1e-6)) / float64(len(stages))
	}
	return min(max(soft, 0), 1)
}
