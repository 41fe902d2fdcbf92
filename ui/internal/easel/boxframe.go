package easel

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

const (
	handleSize = 9 // Fyne units
	gripReach  = 8 // how near an edge the pointer takes hold of it
)

// A grip is the set of the box's edges that a drag moves.
type grip uint8

const (
	gripLeft grip = 1 << iota
	gripRight
	gripTop
	gripBottom

	gripNone grip = 0
	gripAll       = gripLeft | gripRight | gripTop | gripBottom
)

func gripAt(v *Viewport, box image.Rectangle, p fyne.Position) grip {
	lo, hi := v.Position(box.Min), v.Position(box.Max)
	if p.X < lo.X-gripReach || p.X > hi.X+gripReach || p.Y < lo.Y-gripReach || p.Y > hi.Y+gripReach {
		return gripNone
	}
	g := nearerEdge(abs(p.X-lo.X), abs(p.X-hi.X), gripLeft, gripRight) |
		nearerEdge(abs(p.Y-lo.Y), abs(p.Y-hi.Y), gripTop, gripBottom)
	if g == gripNone {
		return gripAll
	}
	return g
}

func nearerEdge(toFirst, toSecond float32, first, second grip) grip {
	switch {
	case min(toFirst, toSecond) > gripReach:
		return gripNone
	case toFirst < toSecond:
		return first
	}
	return second
}

// drag moves the gripped edges, and keeps the box within bounds.
func (g grip) drag(box image.Rectangle, by image.Point, bounds image.Rectangle) image.Rectangle {
	if g == gripAll {
		box = box.Intersect(bounds)
		by.X = min(max(by.X, bounds.Min.X-box.Min.X), bounds.Max.X-box.Max.X)
		by.Y = min(max(by.Y, bounds.Min.Y-box.Min.Y), bounds.Max.Y-box.Max.Y)
	}
	if g&gripLeft != 0 {
		box.Min.X += by.X
	}
	if g&gripRight != 0 {
		box.Max.X += by.X
	}
	if g&gripTop != 0 {
		box.Min.Y += by.Y
	}
	if g&gripBottom != 0 {
		box.Max.Y += by.Y
	}
	return box.Canon().Intersect(bounds)
}

func (g grip) cursor() desktop.Cursor {
	switch g {
	case gripNone:
		return desktop.CrosshairCursor
	case gripLeft, gripRight:
		return desktop.HResizeCursor
	case gripTop, gripBottom:
		return desktop.VResizeCursor
	}
	return desktop.PointerCursor
}

// A boxFrame draws the box and its handles over the picture.
type boxFrame struct {
	outlines [2]*canvas.Rectangle
	handles  [8]*canvas.Rectangle
}

// handleSpots are the handles' places, as shares of the box's width and height.
var handleSpots = [8]fyne.Position{
	{X: 0, Y: 0}, {X: 0.5, Y: 0}, {X: 1, Y: 0}, {X: 0, Y: 0.5},
	{X: 1, Y: 0.5}, {X: 0, Y: 1}, {X: 0.5, Y: 1}, {X: 1, Y: 1},
}

func newBoxFrame() *boxFrame {
	f := &boxFrame{outlines: [2]*canvas.Rectangle{
		{FillColor: color.Transparent, StrokeColor: inkShadow, StrokeWidth: 3},
		{FillColor: color.Transparent, StrokeColor: color.White, StrokeWidth: 1},
	}}
	for i := range f.handles {
		f.handles[i] = &canvas.Rectangle{FillColor: color.White, StrokeColor: inkShadow, StrokeWidth: 1, CornerRadius: 2}
	}
	return f
}

func (f *boxFrame) objects() []fyne.CanvasObject {
	all := []fyne.CanvasObject{f.outlines[0], f.outlines[1]}
	for _, h := range f.handles {
		all = append(all, h)
	}
	return all
}

func (f *boxFrame) place(v *Viewport, box *image.Rectangle, withHandles bool) {
	var lo, hi fyne.Position
	if box != nil {
		lo, hi = v.Position(box.Min), v.Position(box.Max)
	}
	width, height := hi.X-lo.X, hi.Y-lo.Y
	for _, o := range f.outlines {
		control.Place(o, lo.X-o.StrokeWidth/2, lo.Y-o.StrokeWidth/2, width+o.StrokeWidth, height+o.StrokeWidth)
		control.SetVisible(o, box != nil)
	}
	for i, h := range f.handles {
		spot := handleSpots[i]
		control.Place(h, lo.X+spot.X*width-handleSize/2.0, lo.Y+spot.Y*height-handleSize/2.0, handleSize, handleSize)
		control.SetVisible(h, box != nil && withHandles)
	}
}
