package easel

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The brushTool paints strokes of the label in hand.
type brushTool struct{}

var iconBrush = control.PathIcon("brush", "M21.4 2.6C22.4 3.6 16.6 11.8 13.4 14.6L9.4 10.6C12.2 7.4 20.4 1.6 21.4 2.6z "+
	"M8.3 11.9L12.1 15.7C12.4 20 7 22.4 2 21C5.6 18.6 2.8 12.6 8.3 11.9z")

func (brushTool) Traits() Traits {
	return Traits{Name: "Brush", Key: fyne.KeyB, Icon: iconBrush, ring: labelRing}
}

func (brushTool) Advice(s Situation) string {
	switch {
	case s.Marks.Base != nil:
		return "Paint " + s.LabelName + " where the mask is wrong. It changes only nearby."
	case s.Label == 0:
		return "Paint over what belongs to the background."
	}
	return "Paint over " + s.LabelName + ". A right drag paints background."
}

func (brushTool) cursor(*Easel) desktop.Cursor { return desktop.CrosshairCursor }

func (brushTool) begin(e *Easel, _ *gesture) action { return &stroke{view: &e.View} }

// A stroke gathers the pixels that the pointer passes.
type stroke struct {
	view   *Viewport
	erase  bool
	points []image.Point
}

func (s *stroke) move(g *gesture, _ fyne.Delta) {
	if pixel := s.view.PixelAt(g.last); len(s.points) == 0 || pixel != s.points[len(s.points)-1] {
		s.points = append(s.points, pixel)
	}
}

func (s *stroke) change(g *gesture) (document.Change, bool) {
	mark := segment.Stroke{Radius: g.hand.Diameter / 2, Points: s.points, Erase: s.erase}
	if !s.erase {
		mark.Label = g.hand.Label
	}
	return document.AddStroke(mark), reach(mark).Overlaps(s.view.bounds())
}

// reach returns the bounds of the pixels that s covers.
func reach(s segment.Stroke) image.Rectangle {
	var r image.Rectangle
	for _, p := range s.Points {
		r = r.Union(image.Rect(p.X, p.Y, p.X+1, p.Y+1))
	}
	return r.Inset(-int(s.Radius))
}
