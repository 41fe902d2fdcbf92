package easel

import (
	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The eraserTool takes from an object exactly the pixels that it covers.
type eraserTool struct{ crosshair }

var iconEraser = control.PathIcon("eraser", "M14.5 2.5L22 10L11.5 20.5H6.5L2 16V15z M8.7 11.1L4.3 15.5L7.4 18.7H10.7L13.5 15.9z "+
	"M14.5 18.7H22V20.5H12.7z")

func (eraserTool) Traits() Traits {
	return Traits{Name: "Eraser", Key: fyne.KeyE, Icon: iconEraser, Exact: true, ring: whiteRing}
}

func (eraserTool) Advice(s Situation) string {
	if s.Selected != nil {
		return "Erase exactly the pixels that are not " + s.selected() + "."
	}
	return "Erase exactly the pixels that an object has too many."
}

// With nothing selected, it erases from the first object that it meets.
func (eraserTool) begin(e *Easel, g *gesture) action {
	o := g.subject.toTakeFrom(e.View.PixelAt(g.start))
	return newExactTrail(e, func(pixels rle.Mask) document.Change {
		for _, other := range g.subject.Project.Objects {
			if o == nil && !other.Hidden && !other.Mask.Intersect(pixels).Empty() {
				o = other
			}
		}
		if o == nil {
			return document.NoChange()
		}
		return document.Erase(o.ID, pixels)
	})
}
