package easel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/work/document"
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
	button            desktop.MouseButton
	options           ToolOptions
	subject           Subject // as it was before the gesture
	modifier          fyne.KeyModifier
	action            action
	start, last       fyne.Position
	dragged, released bool
}

var (
	_ desktop.Mouseable  = (*Easel)(nil)
	_ desktop.Hoverable  = (*Easel)(nil)
	_ desktop.Cursorable = (*Easel)(nil)
	_ fyne.Draggable     = (*Easel)(nil)
	_ fyne.Scrollable    = (*Easel)(nil)
)

func (e *Easel) MouseDown(ev *desktop.MouseEvent) {
	e.Finish() // a release may have been lost
	g := &gesture{button: ev.Button, modifier: ev.Modifier, options: e.options, subject: e.subject, start: ev.Position, last: ev.Position}
	switch ev.Button {
	case desktop.MouseButtonTertiary:
		g.options.Tool = Pan
	case desktop.MouseButtonSecondary:
		if g.options.Against = true; g.options.Tool == Pan {
			g.options.Tool = Stroke
		}
	}
	if !g.options.Tool.Traits().onlyLooks && !e.CanEdit() {
		return
	}
	g.action = g.options.Tool.begin(e, g)
	e.gesture = g
	e.moveTo(ev.Position)
}

// Fyne reports a left or middle drag to Dragged and a right one to MouseMoved,
// and ends either with MouseUp, DragEnd or both.

func (e *Easel) Dragged(ev *fyne.DragEvent)     { e.moveTo(ev.Position) }
func (e *Easel) DragEnd()                       { e.Finish() }
func (e *Easel) MouseUp(*desktop.MouseEvent)    { e.Finish() }
func (e *Easel) MouseIn(ev *desktop.MouseEvent) { e.MouseMoved(ev) }

func (e *Easel) MouseMoved(ev *desktop.MouseEvent) {
	if e.gesture != nil && ev.Button&e.gesture.button == 0 {
		e.Finish()
	}
	e.modifier = ev.Modifier
	e.moveTo(ev.Position)
}

func (e *Easel) MouseOut() {
	if e.gesture != nil && e.gesture.button == desktop.MouseButtonSecondary {
		e.Finish() // its release would go to another widget
	}
	e.hovering = false
	e.placeGuides()
	e.OnLook()
}

func (e *Easel) Scrolled(ev *fyne.ScrollEvent) {
	e.Pointer, e.hovering = ev.Position, true
	notches := min(max(float64(ev.Scrolled.DY)/wheelNotch, -1), 1)
	e.ZoomBy(notches)
}

func (e *Easel) Cursor() desktop.Cursor { return e.activeOptions().Tool.cursor(e) }

func (e *Easel) activeOptions() ToolOptions {
	if e.gesture != nil {
		return e.gesture.options
	}
	return e.options
}

func (e *Easel) moveTo(p fyne.Position) {
	e.Pointer, e.hovering = p, true
	if g := e.gesture; g != nil {
		g.dragged = g.dragged || apart(p, g.start) > clickSlop
		step := fyne.NewDelta(p.X-g.last.X, p.Y-g.last.Y)
		g.last = p
		g.action.move(g, step)
		if change, ok := g.action.change(g); ok {
			e.OnDraft(change)
		}
	}
	e.placeGuides()
	e.OnLook()
}

// Pressed reports whether a button is down, and has not yet been dragged.
func (e *Easel) Pressed() bool { return e.gesture != nil && !e.gesture.dragged }

// Finish ends the gesture under way, if there is one.
func (e *Easel) Finish() {
	g := e.gesture
	if e.gesture = nil; g == nil || g.options.Tool.Traits().onlyLooks {
		return
	}
	g.released = true
	change, ok := g.action.change(g)
	if !ok {
		change = document.NoChange()
	}
	e.OnCommit(change)
}

// apart returns the larger of the distances across and down.
func apart(p, q fyne.Position) float32 { return max(p.X-q.X, q.X-p.X, p.Y-q.Y, q.Y-p.Y) }
