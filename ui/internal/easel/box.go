package easel

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The boxTool draws, moves and resizes the box. A click with it is a dab of the brush.
type boxTool struct{}

var iconBox = control.PathIcon("box", "M2 3h5v5H2z M17 3h5v5h-5z M2 16h5v5H2z M17 16h5v5h-5z "+
	"M8 4.7h8v1.6H8z M8 17.7h8v1.6H8z M3.7 9h1.6v6H3.7z M18.7 9h1.6v6h-1.6z")

func (boxTool) Traits() Traits {
	return Traits{Name: "Box", Key: fyne.KeyR, Icon: iconBox, EditsBox: true}
}

func (boxTool) Advice(s Situation) string {
	switch {
	case s.Marks.Base != nil:
		return "Drag a box to keep your corrections inside it."
	case !document.HasMarks(s.Marks):
		return "Drag a box around the object that you want, or just click on it."
	case s.Marks.Box != nil:
		return "Click on what is missing, right-drag over what is too much, or adjust the box."
	}
	return "Click on what is missing, right-drag over what is too much, or drag a box."
}

func (boxTool) cursor(e *Easel) desktop.Cursor {
	switch {
	case e.gesture != nil:
		return e.gesture.action.(*boxDrag).grip.cursor()
	case e.box != nil:
		return gripAt(&e.View, *e.box, e.Pointer).cursor()
	}
	return desktop.CrosshairCursor
}

func (boxTool) begin(e *Easel, g *gesture) action {
	d := &boxDrag{view: &e.View, corner: e.View.cornerAt(g.start)}
	if e.box != nil {
		d.grip, d.box = gripAt(&e.View, *e.box, g.start), *e.box
	}
	return d
}

type boxDrag struct {
	view   *Viewport
	corner image.Point // where the drag began
	grip   grip
	box    image.Rectangle // as it was when gripped
}

func (*boxDrag) move(*gesture, fyne.Delta) {}

func (d *boxDrag) change(g *gesture) (document.Change, bool) {
	// A click is a mark as well, except on a handle.
	if g.released && !g.dragged && (d.grip == gripNone || d.grip == gripAll) {
		dab := stroke{view: d.view, points: []image.Point{d.view.PixelAt(g.start)}}
		return dab.change(g)
	}
	from, to, bounds := d.corner, d.view.cornerAt(g.last), d.view.bounds()
	if d.grip == gripNone {
		box := image.Rectangle{from, to}.Canon().Intersect(bounds)
		return document.NewBox(box, g.hand.Label), g.dragged && !box.Empty()
	}
	box := d.grip.drag(d.box, to.Sub(from), bounds)
	return document.MoveBox(box), (g.dragged || d.grip != gripAll) && !box.Empty()
}
