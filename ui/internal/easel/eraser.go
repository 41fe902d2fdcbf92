package easel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The eraserTool takes strokes away.
type eraserTool struct{}

var iconEraser = control.PathIcon("eraser", "M14.5 2.5L22 10L11.5 20.5H6.5L2 16V15z M8.7 11.1L4.3 15.5L7.4 18.7H10.7L13.5 15.9z "+
	"M14.5 18.7H22V20.5H12.7z")

func (eraserTool) Traits() Traits {
	return Traits{Name: "Eraser", Key: fyne.KeyE, Icon: iconEraser, ring: whiteRing}
}

func (eraserTool) Advice(Situation) string { return "Drag over strokes to erase them." }

func (eraserTool) cursor(*Easel) desktop.Cursor { return desktop.CrosshairCursor }

func (eraserTool) begin(e *Easel, _ *gesture) action { return &stroke{view: &e.View, erase: true} }
