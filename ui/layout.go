package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// renderer draws a widget whose objects are fixed, and are styled and placed by
// one function.
type renderer struct {
	owner   fyne.Widget
	objects []fyne.CanvasObject
	minSize func() fyne.Size
	update  func(fyne.Size)
}

func newRenderer(owner fyne.Widget, objects []fyne.CanvasObject, minSize func() fyne.Size, update func(fyne.Size)) *renderer {
	update(owner.Size())
	return &renderer{owner, objects, minSize, update}
}

func (r *renderer) Destroy()                     {}
func (r *renderer) Layout(size fyne.Size)        { r.update(size) }
func (r *renderer) MinSize() fyne.Size           { return r.minSize() }
func (r *renderer) Objects() []fyne.CanvasObject { return r.objects }

func (r *renderer) Refresh() {
	r.update(r.owner.Size())
	for _, o := range r.objects {
		o.Refresh()
	}
}

// card is a rounded surface under its content.
type card struct {
	widget.BaseWidget
	content fyne.CanvasObject
}

func newCard(content fyne.CanvasObject) *card {
	c := &card{content: content}
	c.ExtendBaseWidget(c)
	return c
}

func (c *card) CreateRenderer() fyne.WidgetRenderer {
	surface := &canvas.Rectangle{CornerRadius: 6, StrokeWidth: 1}
	return newRenderer(c, []fyne.CanvasObject{surface, c.content}, c.content.MinSize, func(size fyne.Size) {
		surface.FillColor, surface.StrokeColor = theme.Color(colorCard), theme.Color(theme.ColorNameSeparator)
		surface.Resize(size)
		c.content.Resize(size)
	})
}

func place(o fyne.CanvasObject, x, y, width, height float32) {
	o.Move(fyne.NewPos(x, y))
	o.Resize(fyne.NewSize(width, height))
}

func inset(vertical, horizontal float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), o)
}

func column(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(gap), objects...)
}

func row(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedHBoxLayout(gap), objects...)
}

// between gives middle the width that left and right, which may be nil, leave over.
func between(left, middle, right fyne.CanvasObject) *fyne.Container {
	return container.NewBorder(nil, nil, left, right, middle)
}

// atLeast widens o's minimum size.
func atLeast(width float32, o fyne.CanvasObject) *fyne.Container {
	return atLeastSize(fyne.NewSize(width, 0), o)
}

func atLeastSize(size fyne.Size, o fyne.CanvasObject) *fyne.Container {
	strut := &canvas.Rectangle{}
	strut.SetMinSize(size)
	return container.NewStack(strut, o)
}

// docked is a border layout without gaps. Its sides may be nil.
func docked(top, bottom, left, right, middle fyne.CanvasObject) *fyne.Container {
	c := container.NewBorder(top, bottom, left, right, middle)
	c.Layout = dockLayout{top, bottom, left, right, middle}
	return c
}

type dockLayout struct{ top, bottom, left, right, middle fyne.CanvasObject }

func visibleSize(o fyne.CanvasObject) fyne.Size {
	if o == nil || !o.Visible() {
		return fyne.Size{}
	}
	return o.MinSize()
}

func (d dockLayout) MinSize([]fyne.CanvasObject) fyne.Size {
	t, b, l, r, m := visibleSize(d.top), visibleSize(d.bottom), visibleSize(d.left), visibleSize(d.right), visibleSize(d.middle)
	return fyne.NewSize(max(t.Width, b.Width, l.Width+m.Width+r.Width), t.Height+b.Height+max(l.Height, m.Height, r.Height))
}

func (d dockLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	t, b := visibleSize(d.top).Height, visibleSize(d.bottom).Height
	l, r := visibleSize(d.left).Width, visibleSize(d.right).Width
	put := func(o fyne.CanvasObject, x, y, width, height float32) {
		if o != nil {
			place(o, x, y, width, height)
		}
	}
	put(d.top, 0, 0, size.Width, t)
	put(d.bottom, 0, size.Height-b, size.Width, b)
	put(d.left, 0, t, l, size.Height-t-b)
	put(d.right, size.Width-r, t, r, size.Height-t-b)
	put(d.middle, l, t, size.Width-l-r, size.Height-t-b)
}

// setVisible shows or hides o, and reports whether that changed anything.
func setVisible(o fyne.CanvasObject, visible bool) bool {
	switch {
	case visible == o.Visible():
		return false
	case visible:
		o.Show()
	default:
		o.Hide()
	}
	return true
}
