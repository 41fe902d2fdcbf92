package easel

import (
	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The unmarkTool takes strokes away.
type unmarkTool struct{ crosshair }

var iconUnmark = control.PathIcon("unmark", "M1.6 13.2C5 5 9.5 1.4 12 4C13.4 5.6 11.6 9 10.8 11.6L8.2 11C9 8.6 10.2 6.6 9.8 6C9 5.2 6 9.6 4.2 14.3z "+
	"M14 12.4L17 15.4L20 12.4L21.6 14L18.6 17L21.6 20L20 21.6L17 18.6L14 21.6L12.4 20L15.4 17L12.4 14z")

func (unmarkTool) Traits() Traits {
	return Traits{Name: "Unmark", Key: fyne.KeyW, Icon: iconUnmark, ring: whiteRing}
}

func (unmarkTool) Advice(Situation) string { return "Drag over strokes to take them away." }

func (unmarkTool) begin(e *Easel, g *gesture) action {
	id := 0
	if o := g.subject.Selected; o != nil {
		id = o.ID
	}
	return newTrail(e, 0, func(mark segment.Stroke) document.Change { return document.EraseStrokes(id, mark) })
}
