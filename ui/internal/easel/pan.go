package easel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The panTool moves the picture.
type panTool struct{}

var iconPan = control.PathIcon("pan", "M12 1.5L15.5 6H13V11H18V8.5L22.5 12L18 15.5V13H13V18H15.5L12 22.5L8.5 18H11V13H6V15.5"+
	"L1.5 12L6 8.5V11H11V6H8.5z")

func (panTool) Traits() Traits {
	return Traits{Name: "Pan", Key: fyne.KeyH, Icon: iconPan, onlyLooks: true}
}

func (panTool) Advice(Situation) string { return "Drag to move the picture. The wheel zooms." }

func (panTool) cursor(*Easel) desktop.Cursor { return desktop.PointerCursor }

func (panTool) begin(e *Easel, _ *gesture) action { return panDrag{e} }

type panDrag struct{ easel *Easel }

func (d panDrag) move(_ *gesture, step fyne.Delta) { d.easel.look(func(v *Viewport) { v.pan(step) }) }

func (panDrag) change(*gesture) (document.Change, bool) { return document.Change{}, false }
