package easel

import (
	"cmp"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The strokeTool marks some pixels, and the solve finds the rest. With no object
// selected its strokes go to the cut over the whole picture.
type strokeTool struct{ crosshair }

var iconStroke = control.PathIcon("stroke", "M2.6 15.2C6 7 10.5 3.4 13 6C15 8.2 10.6 14 11.6 15.6C12.6 17 16.6 13.4 19.4 8.6L21.8 10"+
	"C18 17 12 21.4 9.2 17.2C7.2 14 11.4 9 10.8 8C10 7.2 7 11.6 5.2 16.3z")

func (strokeTool) Traits() Traits {
	return Traits{Name: "Stroke", Key: fyne.KeyB, Icon: iconStroke, ring: classRing}
}

func (strokeTool) Advice(s Situation) string {
	switch {
	case s.Options.Against && s.Selected != nil && !s.Selected.SharesCut():
		return "Stroke over what is not " + s.selected() + "."
	case s.Options.Against:
		return "Stroke over what belongs to the background."
	case s.Selected != nil:
		return "Stroke over what " + s.selected() + " lacks. A right drag marks what is too much."
	}
	return "Stroke over the " + s.class() + ", and Kerf finds the rest. A right drag marks background."
}

func (strokeTool) begin(e *Easel, g *gesture) action {
	s, pixel := g.subject, e.View.PixelAt(g.start)
	if g.options.Against {
		if o := s.toTakeFrom(pixel); o != nil {
			return newTrail(e, 0, func(mark segment.Stroke) document.Change {
				if !g.options.Tool.Traits().HasSize() && !g.dragged { // no ring has shown a wider mark
					mark = segment.Click(pixel, 0)
				}
				return document.AddStroke(o.ID, mark)
			})
		}
		return newTrail(e, 0, document.AddBackground)
	}
	o := cmp.Or(s.toAddTo(pixel, g.options.Class), document.SharedOf(s.Project, g.options.Class))
	return newTrail(e, 1, func(mark segment.Stroke) document.Change {
		if o != nil {
			return document.AddStroke(o.ID, mark)
		}
		id := s.Project.NextID()
		return document.NewShared(id, g.options.Class).Then(document.AddStroke(id, mark))
	})
}

// A trail gathers the pixels that the pointer passes, and makes a change of them.
type trail struct {
	view *Viewport
	mark segment.Stroke
	use  func(segment.Stroke) document.Change
}

func newTrail(e *Easel, label uint8, use func(segment.Stroke) document.Change) *trail {
	return &trail{&e.View, segment.Stroke{Label: label, Radius: e.options.Diameter / 2}, use}
}

func (t *trail) move(g *gesture, _ fyne.Delta) {
	if pixel, points := t.view.PixelAt(g.last), t.mark.Points; len(points) == 0 || pixel != points[len(points)-1] {
		t.mark.Points = append(points, pixel)
	}
}

func (t *trail) change(*gesture) (document.Change, bool) {
	return t.use(t.mark), t.mark.Bounds().Overlaps(t.view.bounds())
}
