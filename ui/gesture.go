package ui

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

const (
	// clickSlop is how many Fyne units a click may slip before it is a drag.
	clickSlop = 4
	// zoomStep is the factor of one notch of the wheel, or one key.
	zoomStep = 1.25
	// wheelNotch is the least distance that Fyne reports for one notch.
	wheelNotch = 10
)

// A gesture lasts from a button's press to its release.
type gesture struct {
	button      desktop.MouseButton
	brush       brush
	start, last fyne.Position
	dragged     bool

	points []image.Point // of a stroke
	corner image.Point   // where a drag of the box tool began
	grip   grip
	box    image.Rectangle // as it was when gripped
}

var (
	_ desktop.Mouseable  = (*easel)(nil)
	_ desktop.Hoverable  = (*easel)(nil)
	_ desktop.Cursorable = (*easel)(nil)
	_ fyne.Draggable     = (*easel)(nil)
	_ fyne.Scrollable    = (*easel)(nil)
)

func (e *easel) MouseDown(ev *desktop.MouseEvent) {
	e.finish() // a release may have been lost
	g := &gesture{button: ev.Button, brush: e.brush, start: ev.Position, last: ev.Position, corner: e.view.cornerAt(ev.Position)}
	switch {
	case ev.Button == desktop.MouseButtonTertiary || g.brush.tool == toolPan && ev.Button == desktop.MouseButtonPrimary:
		g.brush.tool = toolPan
	case !e.CanEdit():
		return
	case ev.Button == desktop.MouseButtonSecondary:
		g.brush.tool, g.brush.label = toolBrush, 0
	case g.brush.tool == toolBox && e.box != nil:
		g.grip, g.box = gripAt(&e.view, *e.box, ev.Position), *e.box
	}
	e.gesture = g
	e.moveTo(ev.Position)
}

// Fyne reports a left or middle drag to Dragged and a right one to MouseMoved,
// and ends either with MouseUp, DragEnd or both.

func (e *easel) Dragged(ev *fyne.DragEvent)     { e.moveTo(ev.Position) }
func (e *easel) DragEnd()                       { e.finish() }
func (e *easel) MouseUp(*desktop.MouseEvent)    { e.finish() }
func (e *easel) MouseIn(ev *desktop.MouseEvent) { e.MouseMoved(ev) }

func (e *easel) MouseMoved(ev *desktop.MouseEvent) {
	if e.gesture != nil && ev.Button&e.gesture.button == 0 {
		e.finish()
	}
	e.moveTo(ev.Position)
}

func (e *easel) MouseOut() {
	if e.gesture != nil && e.gesture.button == desktop.MouseButtonSecondary {
		e.finish() // its release would go to another widget
	}
	e.hovering = false
	e.placeGuides()
	e.OnLook()
}

func (e *easel) Scrolled(ev *fyne.ScrollEvent) {
	e.pointer, e.hovering = ev.Position, true
	notches := min(max(float64(ev.Scrolled.DY)/wheelNotch, -1), 1)
	e.zoomTo(e.view.zoom() * math.Pow(zoomStep, notches))
}

func (e *easel) Cursor() desktop.Cursor {
	switch t := e.activeBrush().tool; {
	case t == toolPan:
		return desktop.PointerCursor
	case t == toolBox && e.gesture != nil:
		return e.gesture.grip.cursor()
	case t == toolBox && e.box != nil:
		return gripAt(&e.view, *e.box, e.pointer).cursor()
	}
	return desktop.CrosshairCursor
}

func (e *easel) activeBrush() brush {
	if e.gesture != nil {
		return e.gesture.brush
	}
	return e.brush
}

func (e *easel) moveTo(p fyne.Position) {
	e.pointer, e.hovering = p, true
	if g := e.gesture; g != nil {
		g.dragged = g.dragged || max(abs(p.X-g.start.X), abs(p.Y-g.start.Y)) > clickSlop
		step := fyne.NewDelta(p.X-g.last.X, p.Y-g.last.Y)
		g.last = p
		switch g.brush.tool {
		case toolPan:
			e.look(func(v *viewport) { v.pan(step) })
		case toolBrush, toolEraser:
			if pixel := e.view.pixelAt(p); len(g.points) == 0 || pixel != g.points[len(g.points)-1] {
				g.points = append(g.points, pixel)
			}
		}
		if change, ok := g.change(&e.view); ok {
			e.OnDraft(change)
		}
	}
	e.placeGuides()
	e.OnLook()
}

func (e *easel) finish() {
	g := e.gesture
	if e.gesture = nil; g == nil || g.brush.tool == toolPan {
		return
	}
	// A click with the box tool is a mark as well, except on a handle.
	if g.brush.tool == toolBox && !g.dragged && (g.grip == gripNone || g.grip == gripAll) {
		g.brush.tool, g.points = toolBrush, []image.Point{e.view.pixelAt(g.start)}
	}
	change, ok := g.change(&e.view)
	if !ok {
		change = document.NoChange()
	}
	e.OnCommit(change)
}

// change returns what the gesture has done so far, if that touches the picture.
func (g *gesture) change(v *viewport) (document.Change, bool) {
	switch g.brush.tool {
	case toolBrush, toolEraser:
		s := segment.Stroke{Radius: g.brush.diameter / 2, Points: g.points, Erase: g.brush.tool == toolEraser}
		if !s.Erase {
			s.Label = g.brush.label
		}
		return document.AddStroke(s), reach(s).Overlaps(v.bounds())
	case toolBox:
		from, to := g.corner, v.cornerAt(g.last)
		if g.grip == gripNone {
			box := image.Rectangle{from, to}.Canon().Intersect(v.bounds())
			return document.NewBox(box, g.brush.label), g.dragged && !box.Empty()
		}
		box := g.grip.drag(g.box, to.Sub(from), v.bounds())
		return document.MoveBox(box), (g.dragged || g.grip != gripAll) && !box.Empty()
	}
	return document.Change{}, false
}

// reach returns the bounds of the pixels that s covers.
func reach(s segment.Stroke) image.Rectangle {
	var r image.Rectangle
	for _, p := range s.Points {
		r = r.Union(image.Rect(p.X, p.Y, p.X+1, p.Y+1))
	}
	return r.Inset(-int(s.Radius))
}

func abs(v float32) float32 { return max(v, -v) }
