package easel

import (
	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The brushTool gives an object exactly the pixels that it covers.
type brushTool struct{ crosshair }

var iconBrush = control.PathIcon("brush", "M21.4 2.6C22.4 3.6 16.6 11.8 13.4 14.6L9.4 10.6C12.2 7.4 20.4 1.6 21.4 2.6z "+
	"M8.3 11.9L12.1 15.7C12.4 20 7 22.4 2 21C5.6 18.6 2.8 12.6 8.3 11.9z")

func (brushTool) Traits() Traits {
	return Traits{Name: "Brush", Key: fyne.KeyX, Icon: iconBrush, Exact: true, ring: classRing}
}

func (brushTool) Advice(s Situation) string {
	if s.Selected != nil {
		return "Paint exactly the pixels that " + s.selected() + " lacks. A right drag erases."
	}
	return "Paint a new " + s.class() + " exactly, or begin on one to add to it."
}

func (brushTool) begin(e *Easel, g *gesture) action {
	if g.options.Against {
		return eraserTool{}.begin(e, g)
	}
	o := g.subject.toAddTo(e.View.PixelAt(g.start), g.options.Class)
	return newExactTrail(e, func(pixels rle.Mask) document.Change {
		if o != nil {
			return document.Paint(o.ID, pixels)
		}
		id := g.subject.Project.NextID()
		return document.NewObject(id, g.options.Class).Then(document.Paint(id, pixels))
	})
}

// newExactTrail fills only the newest part of the stroke at each move.
func newExactTrail(e *Easel, use func(rle.Mask) document.Change) *trail {
	var pixels rle.Mask
	filled := 0
	return newTrail(e, 0, func(mark segment.Stroke) document.Change {
		mark.Points, filled = mark.Points[max(filled-1, 0):], len(mark.Points)
		if pixels = pixels.Union(document.Covered(mark, e.View.bounds())); pixels.Empty() {
			return document.NoChange()
		}
		return use(pixels)
	})
}
