package ui

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/inspector"
	"github.com/kerf-cut/kerf/ui/internal/session"
)

var maskViews = []overlay.View{overlay.Overlay, overlay.Outline, overlay.Cutout, overlay.Mask}

// viewing is how the user has chosen to look at the picture.
type viewing struct {
	style              overlay.Style
	maskView           overlay.View // to return to from a view of the annealing
	holdPan, holdPhoto bool         // their keys are down
}

func (v *viewing) set(view overlay.View) {
	if v.style.View = view; slices.Contains(maskViews, view) {
		v.maskView = view
	}
}

func (v *viewing) backToMask() { v.set(v.maskView) }

func (v *viewing) next() {
	v.set(maskViews[(slices.Index(maskViews, v.style.View)+1)%len(maskViews)])
}

func (v *viewing) toggleUnsure() {
	if v.style.View == overlay.Unsure {
		v.backToMask()
	} else {
		v.set(overlay.Unsure)
	}
}

// scene returns what the easel is to draw, given the stage and the label that are chosen.
func (v *viewing) scene(work *session.Session, stage *segment.Stage, chosen uint8) overlay.Scene {
	p := work.Doc.Current()
	s := overlay.Scene{Photo: work.Picture.Pyramid, Labels: p.Labels, Style: v.style, Result: work.Result(), Stage: stage}
	s.Style.HeatLabel = chosen
	if s.Result != nil {
		s.Mask = s.Result.Mask
	}
	switch view := s.Style.View; {
	case v.holdPhoto:
		s.Style.View = overlay.Photo
		return s
	case work.Arrival != nil && view == overlay.Overlay:
		s.Stage, s.Style.View = work.Arrival, overlay.Blend
	case work.Arrival != nil && inspector.IsStageView(view):
		s.Stage = work.Arrival
	case (view == overlay.Cutout || view == overlay.Mask) && s.Mask != nil && !work.Doc.Drafting():
		return s // the result alone, but for the time of a stroke
	}
	s.Marks = &p.Marks
	return s
}
