package easel

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

const (
	handleSize = 9 // Fyne units
	gripReach  = 7 // how near a handle the pointer takes hold of it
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

// A boxFrame draws the selected object's box, with its handles and a tag that names
// it. Only those can be gripped, so that the next box can begin inside the last.
type boxFrame struct {
	box      image.Rectangle // empty if none is shown
	outlines [2]*canvas.Rectangle
	handles  [len(handleGrips)]*canvas.Rectangle
	tag      *canvas.Rectangle
	name     *canvas.Text
}

// handleGrips has the corners first, which win where handles crowd.
var handleGrips = [...]grip{
	gripLeft | gripTop, gripRight | gripTop, gripLeft | gripBottom, gripRight | gripBottom, gripLeft, gripRight, gripTop, gripBottom,
}

func newBoxFrame() *boxFrame {
	f := &boxFrame{outlines: [2]*canvas.Rectangle{
		{FillColor: color.Transparent, StrokeColor: inkShadow, StrokeWidth: 3},
		{FillColor: color.Transparent, StrokeColor: color.White, StrokeWidth: 1},
	}, tag: &canvas.Rectangle{CornerRadius: 3}, name: &canvas.Text{TextSize: 11, Alignment: fyne.TextAlignCenter}}
	for i := range f.handles {
		f.handles[i] = &canvas.Rectangle{FillColor: color.White, StrokeColor: inkShadow, StrokeWidth: 1, CornerRadius: 2}
	}
	return f
}

func (f *boxFrame) objects() []fyne.CanvasObject {
	all := []fyne.CanvasObject{f.outlines[0], f.outlines[1], f.tag, f.name}
	for _, h := range f.handles {
		all = append(all, h)
	}
	return all
}

func (f *boxFrame) setTag(name string, c color.NRGBA) {
	f.tag.FillColor, f.name.Text, f.name.Color = c, words.Shortened(name, 24), readableOn(c)
}

func (f *boxFrame) place(v *Viewport, withHandles bool) {
	shown := !f.box.Empty()
	lo, hi := v.Position(f.box.Min), v.Position(f.box.Max)
	for _, o := range f.outlines {
		control.Place(o, lo.X-o.StrokeWidth/2, lo.Y-o.StrokeWidth/2, hi.X-lo.X+o.StrokeWidth, hi.Y-lo.Y+o.StrokeWidth)
		control.SetVisible(o, shown)
	}
	for i, h := range f.handles {
		g := handleGrips[i]
		x, y := g.along(gripLeft, gripRight, lo.X, hi.X), g.along(gripTop, gripBottom, lo.Y, hi.Y)
		control.Place(h, x-handleSize/2.0, y-handleSize/2.0, handleSize, handleSize)
		control.SetVisible(h, shown && withHandles && (i < 4 || min(hi.X-lo.X, hi.Y-lo.Y) > 5*handleSize))
	}
	size := f.name.MinSize().AddWidthHeight(10, 1)
	for _, o := range []fyne.CanvasObject{f.tag, f.name} {
		control.Place(o, lo.X+handleSize/2.0+2, max(lo.Y-size.Height-handleSize/2.0-1, 0), size.Width, size.Height)
		control.SetVisible(o, shown && withHandles)
	}
}

// along returns where a handle lies between two edges.
func (g grip) along(first, second grip, lo, hi float32) float32 {
	switch {
	case g&first != 0:
		return lo
	case g&second != 0:
		return hi
	}
	return (lo + hi) / 2
}

func (f *boxFrame) gripAt(p fyne.Position) grip {
	for i, h := range f.handles {
		if h.Visible() && apart(h.Position().AddXY(handleSize/2.0, handleSize/2.0), p) <= gripReach {
			return handleGrips[i]
		}
	}
	if at, size := p.Subtract(f.tag.Position()), f.tag.Size(); f.tag.Visible() && at.X >= 0 && at.Y >= 0 && at.X < size.Width && at.Y < size.Height {
		return gripAll
	}
	return gripNone
}
