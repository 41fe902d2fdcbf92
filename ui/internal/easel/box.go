package easel

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The boxTool does most of a day's work. A drag makes an object, or moves a
// handle. A click selects an object, adds to the selected one, or finds a new one.
// With Ctrl it adds even what another object has. The right button marks what is too much.
type boxTool struct{}

var iconBox = control.PathIcon("box", "M2 3h5v5H2z M17 3h5v5h-5z M2 16h5v5H2z M17 16h5v5h-5z "+
	"M8 4.7h8v1.6H8z M8 17.7h8v1.6H8z M3.7 9h1.6v6H3.7z M18.7 9h1.6v6h-1.6z")

func (boxTool) Traits() Traits {
	return Traits{Name: "Box", Key: fyne.KeyR, Icon: iconBox, EditsBox: true}
}

func (boxTool) Advice(s Situation) string {
	switch {
	case s.Selected != nil && s.Selected.Locked:
		return "It is locked, so no edit changes it."
	case s.Selected != nil && s.Selected.Box.Empty():
		return control.Ctrl("click").String() + " adds a part, and a right click takes one away. Click on the next " + s.class() + "."
	case s.Selected != nil:
		return "Click on what is missing, right-click on what is too much, or drag a box around the next " + s.class() + "."
	case len(s.Project.Objects) > 0:
		return "Drag a box around the next " + s.class() + ", or click on an object to select it."
	}
	return "Drag a box around the " + s.class() + " that you want, or just click on it."
}

func (boxTool) cursor(e *Easel) desktop.Cursor {
	if e.gesture == nil {
		return e.boxes.gripAt(e.Pointer).cursor()
	} else if d, ok := e.gesture.action.(*boxDrag); ok {
		return d.grip.cursor()
	}
	return desktop.CrosshairCursor
}

func (boxTool) begin(e *Easel, g *gesture) action {
	if pixel := e.View.PixelAt(g.start); g.options.Against && e.Suggested != nil {
		if rejection, ok := e.Suggested(pixel, false); ok {
			return onRelease(rejection)
		}
	}
	if g.options.Against {
		return Stroke.begin(e, g)
	}
	return &boxDrag{easel: e, corner: e.View.cornerAt(g.start), grip: e.boxes.gripAt(g.start), box: e.boxes.box}
}

// onRelease is an action that makes one change, whatever the pointer does.
type onRelease document.Change

func (onRelease) move(*gesture, fyne.Delta) {}

func (c onRelease) change(g *gesture) (document.Change, bool) { return document.Change(c), g.released }

type boxDrag struct {
	easel  *Easel
	corner image.Point // where the drag began
	grip   grip
	box    image.Rectangle // as it was when gripped
}

func (*boxDrag) move(*gesture, fyne.Delta) {}

func (d *boxDrag) change(g *gesture) (document.Change, bool) {
	if !g.dragged {
		if g.released {
			return d.click(g)
		}
		return document.Change{}, false
	}
	view := &d.easel.View
	from, to := d.corner, view.cornerAt(g.last)
	if d.grip != gripNone {
		box := d.grip.drag(d.box, to.Sub(from), view.bounds())
		return document.SetBox(g.subject.Selected.ID, box), !box.Empty()
	}
	box, id := image.Rectangle{from, to}.Canon().Intersect(view.bounds()), g.subject.Project.NextID()
	if o := g.subject.Selected; g.subject.Project.Lacks(o) {
		return document.SetBox(o.ID, box), !box.Empty()
	}
	if len(g.subject.Project.Objects) > 0 {
		d.easel.fresh = id
	}
	return document.NewObject(id, g.options.Class).Then(document.SetBox(id, box)), !box.Empty()
}

func (d *boxDrag) click(g *gesture) (document.Change, bool) {
	e := d.easel
	switch c := e.clickAt(g.subject, e.View.PixelAt(g.start), g.modifier); {
	case c.Change.Apply != nil:
		return e.Chosen(c.Change), true
	case c.Selects != 0 && g.modifier&fyne.KeyModifierShift != 0:
		e.OnToggle(c.Selects)
	case c.Selects != 0:
		e.fresh = 0
		e.OnSelect(c.Selects)
	case g.modifier == 0:
		e.OnSelect()
	}
	return document.Change{}, false
}
