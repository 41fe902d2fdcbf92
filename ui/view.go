package ui

import (
	"image/color"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/easel"
	"github.com/kerf-cut/kerf/ui/internal/inspector"
	"github.com/kerf-cut/kerf/ui/internal/session"
)

var maskViews = []overlay.View{overlay.Overlay, overlay.Outline, overlay.Cutout, overlay.Mask}

// viewing is how the user has chosen to look at the picture.
type viewing struct {
	style                    overlay.Style
	maskView                 overlay.View // to return to from a view of the annealing
	byObject                 bool         // each object has a colour of its own, not its class's
	overlap                  bool         // the inspector shows the cut between neighbours
	sheet                    *overlay.Sheet
	adjustsLook, adjustsEdge bool // the sliders show, in a view of the masks and in that of the cut-out
	holdPan, holdPhoto       bool // their keys are down
}

func (v *viewing) set(view overlay.View) {
	if v.style.View = view; slices.Contains(maskViews, view) {
		v.maskView = view
	}
}

// adjusting returns whether the sliders show in the present view.
func (v *viewing) adjusting() *bool {
	if v.style.View == overlay.Cutout {
		return &v.adjustsEdge
	}
	return &v.adjustsLook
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

func (v *viewing) colorOf(p *project.Project, o *project.Object) color.NRGBA {
	if v.byObject {
		return label.Default(uint8(1 + (o.ID-1)%(segment.MaxLabels-1))).Color
	}
	_, c := p.Look(o)
	return c
}

// flatten brings the sheet in line with the objects.
func (v *viewing) flatten(work *session.Session, withSoft bool) {
	p := work.Doc.Current()
	ignore := p.Labels.Get(segment.Ignore)
	shapes := make([]overlay.Shape, 0, len(p.Objects)+1)
	if !ignore.Hidden {
		shapes = append(shapes, overlay.Shape{Mask: p.Ignore, Color: ignore.Color, Ignored: true})
	}
	for _, o := range p.Objects {
		if !o.Hidden {
			// An object that is alone needs no telling apart.
			selected := len(p.Objects) > 1 && slices.Contains(work.Selected, o.ID)
			shapes = append(shapes, overlay.Shape{ID: o.ID, Mask: work.Solver.Mask(o), Color: v.colorOf(p, o), Selected: selected})
		}
	}
	if view := v.style.View; view != overlay.Cutout && view != overlay.Mask {
		if o := work.Preview.Object; o != nil {
			shapes = append(shapes, overlay.Shape{ID: math.MinInt, Mask: work.Preview.Gain(), Color: v.colorOf(p, o), Suggested: true})
		}
		for i, s := range work.Learner.Shown() {
			class, known := p.Classes.Named(s.Class.Name)
			if !known {
				class.Color = s.Class.Color
			}
			shapes = append(shapes, overlay.Shape{ID: -2 - i, Mask: s.Mask, Color: class.Color, Suggested: true})
		}
	}
	if withSoft {
		shapes = append(shapes, overlay.Shape{ID: -1, Mask: p.Soft, Color: control.RGBA(0xffffffff)})
	}
	v.sheet.Update(shapes)
}

// scene returns what the easel is to draw, given the stage that is chosen.
func (v *viewing) scene(work *session.Session, stage *segment.Stage, options easel.ToolOptions) overlay.Scene {
	p := work.Doc.Current()
	s := overlay.Scene{Photo: work.Picture.Pyramid, Style: v.style, Result: work.Result(), Stage: stage}
	s.Labels, s.Style.HeatLabel = work.Labels()
	if len(p.Objects) > 0 || !p.Ignore.Empty() || !p.Soft.Empty() || len(work.Learner.Shown()) > 0 || work.Preview.Object != nil && s.Style.View != overlay.Cutout && s.Style.View != overlay.Mask {
		v.flatten(work, options.Tool.Traits().ShowsSoft)
		s.Sheet = v.sheet
	}
	if options.Against {
		s.Style.HeatLabel = 0
	}
	switch view := s.Style.View; {
	case v.holdPhoto:
		s.Style.View = overlay.Photo
		return s
	case work.Arrival != nil && view == overlay.Overlay && !slices.ContainsFunc(p.Objects, func(o *project.Object) bool { return !o.Due }):
		s.Stage, s.Style.View = work.Arrival, overlay.Blend
	case work.Arrival != nil && inspector.IsStageView(view):
		s.Stage = work.Arrival
	case (view == overlay.Cutout || view == overlay.Mask) && s.Sheet != nil && !work.Doc.Drafting():
		if view == overlay.Cutout {
			if cutout := work.Cutout(); cutout != nil {
				s.Photo, s.Sheet = cutout, nil
			}
		}
		return s // the result alone, but for the time of a stroke
	}
	s.Marks = marksOf(p, work.Explained())
	return s
}

// marksOf returns those of an object, which may be nil, and of all that are shared if it is, or is nil.
func marksOf(p *project.Project, explained *project.Object) (all []overlay.Marks) {
	add := func(m project.Marks, c color.NRGBA) {
		if m.HasMarks() {
			all = append(all, overlay.Marks{For: m.For, Against: m.Against, Strokes: m.Strokes, Color: c})
		}
	}
	shared := explained == nil || explained.Shared
	if all = []overlay.Marks{}; shared {
		add(p.Background, color.NRGBA{})
	}
	for _, o := range p.Objects {
		if !o.Hidden && (o == explained || shared && o.Shared) && o.HasMarks() {
			_, c := p.Look(o)
			add(o.Marks, c)
		}
	}
	return all
}
