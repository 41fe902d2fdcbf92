package ui

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
)

var maskViews = []overlay.View{overlay.Overlay, overlay.Outline, overlay.Cutout, overlay.Mask}

func isStageView(v overlay.View) bool {
	return v == overlay.Blend || v == overlay.Heat || v == overlay.Entropy
}

func (w *window) setView(v overlay.View) {
	if w.style.View = v; slices.Contains(maskViews, v) {
		w.maskView = v
	}
}

func (w *window) nextView() {
	w.setView(maskViews[(slices.Index(maskViews, w.style.View)+1)%len(maskViews)])
}

func (w *window) toggleUnsure() {
	if w.style.View == overlay.Unsure {
		w.setView(w.maskView)
	} else {
		w.setView(overlay.Unsure)
	}
}

func (w *window) scene() overlay.Scene {
	p := w.doc.Current()
	s := overlay.Scene{Photo: w.picture.pyramid, Labels: p.Labels, Style: w.style, Result: w.result(), Stage: w.inspector.stage()}
	s.Style.HeatLabel = w.brush.label
	if s.Result != nil {
		s.Mask = s.Result.Mask
	}
	switch view := s.Style.View; {
	case w.holdPhoto:
		s.Style.View = overlay.Photo
		return s
	case w.arrival != nil && view == overlay.Overlay:
		s.Stage, s.Style.View = w.arrival, overlay.Blend
	case w.arrival != nil && isStageView(view):
		s.Stage = w.arrival
	case (view == overlay.Cutout || view == overlay.Mask) && s.Mask != nil && !w.doc.Drafting():
		return s // the result alone, but for the time of a stroke
	}
	s.Marks = &p.Marks
	return s
}
