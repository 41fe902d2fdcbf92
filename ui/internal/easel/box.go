package easel

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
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
	if g.options.Against {
		return Stroke.begin(e, g)
	}
	return &boxDrag{easel: e, corner: e.View.cornerAt(g.start), grip: e.boxes.gripAt(g.start), box: e.boxes.box}
}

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
	e, s, pixel := d.easel, g.subject, d.easel.View.PixelAt(g.start)
	dab := segment.Stroke{Label: 1, Radius: g.options.Diameter / 2, Points: []image.Point{pixel}}
	under := s.objectAt(pixel)
	// A crowd, or a larger object that the selected one lies on, does not hold a click within its box.
	behind := under != nil && s.Selected != nil && s.isAround(pixel) && (under == s.Selected || under.Crowd ||
		!s.Selected.Shared && under.Shared || !under.Shared && s.Selected.Frame().In(under.Frame()))
	switch {
	case g.modifier&fyne.KeyModifierShortcutDefault != 0 && s.Selected != nil:
		return document.AddStroke(s.Selected.ID, dab), pixel.In(e.View.bounds())
	case g.modifier&fyne.KeyModifierShift != 0:
		if under != nil {
			e.OnToggle(under.ID)
		}
	case under != nil && !behind:
		e.OnSelect(under.ID)
	case !pixel.In(e.View.bounds()) || s.Selected != nil && !s.isAround(pixel):
		e.OnSelect()
	case under != nil && under == s.Selected && !under.Mask.Empty():
		e.fresh = 0
	case s.Selected != nil:
		return document.AddStroke(s.Selected.ID, dab), true
	default:
		id := s.Project.NextID()
		return document.NewObject(id, g.options.Class).Then(document.AddStroke(id, dab)), true
	}
	return document.Change{}, false
}
