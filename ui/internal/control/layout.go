package control

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Renderer draws a widget whose objects are fixed, and are styled and placed by
// one function.
type Renderer struct {
	owner   fyne.Widget
	objects []fyne.CanvasObject
	minSize func() fyne.Size
	update  func(fyne.Size)
}

func NewRenderer(owner fyne.Widget, objects []fyne.CanvasObject, minSize func() fyne.Size, update func(fyne.Size)) *Renderer {
	update(owner.Size())
	return &Renderer{owner, objects, minSize, update}
}

func (r *Renderer) Destroy()                     {}
func (r *Renderer) Layout(size fyne.Size)        { r.update(size) }
func (r *Renderer) MinSize() fyne.Size           { return r.minSize() }
func (r *Renderer) Objects() []fyne.CanvasObject { return r.objects }

func (r *Renderer) Refresh() {
	r.update(r.owner.Size())
	for _, o := range r.objects {
		o.Refresh()
	}
}

// Card is a rounded surface under its content.
type Card struct {
	widget.BaseWidget
	content fyne.CanvasObject
}

func NewCard(content fyne.CanvasObject) *Card {
	c := &Card{content: content}
	c.ExtendBaseWidget(c)
	return c
}

func (c *Card) CreateRenderer() fyne.WidgetRenderer {
	surface := &canvas.Rectangle{CornerRadius: 6, StrokeWidth: 1}
	return NewRenderer(c, []fyne.CanvasObject{surface, c.content}, c.content.MinSize, func(size fyne.Size) {
		surface.FillColor, surface.StrokeColor = theme.Color(ColorCard), theme.Color(theme.ColorNameSeparator)
		surface.Resize(size)
		c.content.Resize(size)
	})
}

func Place(o fyne.CanvasObject, x, y, width, height float32) {
	o.Move(fyne.NewPos(x, y))
	o.Resize(fyne.NewSize(width, height))
}

func Inset(vertical, horizontal float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), o)
}

func Column(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(gap), objects...)
}

func Row(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedHBoxLayout(gap), objects...)
}

// Between gives middle the width that left and right, which may be nil, leave over.
func Between(left, middle, right fyne.CanvasObject) *fyne.Container {
	return container.NewBorder(nil, nil, left, right, middle)
}

// AtLeast widens o's minimum size.
func AtLeast(width float32, o fyne.CanvasObject) *fyne.Container {
	return AtLeastSize(fyne.NewSize(width, 0), o)
}

func AtLeastSize(size fyne.Size, o fyne.CanvasObject) *fyne.Container {
	strut := &canvas.Rectangle{}
	strut.SetMinSize(size)
	return container.NewStack(strut, o)
}

// Docked is a border layout without gaps. Its sides may be nil.
func Docked(top, bottom, left, right, middle fyne.CanvasObject) *fyne.Container {
	c := container.NewBorder(top, bottom, left, right, middle)
	c.Layout = dockLayout{top, bottom, left, right, middle}
	return c
}

type dockLayout struct{ top, bottom, left, right, middle fyne.CanvasObject }

func VisibleSize(o fyne.CanvasObject) fyne.Size {
	if o == nil || !o.Visible() {
		return fyne.Size{}
	}
	return o.MinSize()
}

func (d dockLayout) MinSize([]fyne.CanvasObject) fyne.Size {
	t, b, l, r, m := VisibleSize(d.top), VisibleSize(d.bottom), VisibleSize(d.left), VisibleSize(d.right), VisibleSize(d.middle)
	return fyne.NewSize(max(t.Width, b.Width, l.Width+m.Width+r.Width), t.Height+b.Height+max(l.Height, m.Height, r.Height))
}

func (d dockLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	t, b := VisibleSize(d.top).Height, VisibleSize(d.bottom).Height
	l, r := VisibleSize(d.left).Width, VisibleSize(d.right).Width
	put := func(o fyne.CanvasObject, x, y, width, height float32) {
		if o != nil {
			Place(o, x, y, width, height)
		}
	}
	put(d.top, 0, 0, size.Width, t)
	put(d.bottom, 0, size.Height-b, size.Width, b)
	put(d.left, 0, t, l, size.Height-t-b)
	put(d.right, size.Width-r, t, r, size.Height-t-b)
	put(d.middle, l, t, size.Width-l-r, size.Height-t-b)
}

// SetVisible shows or hides o, and reports whether that changed anything.
func SetVisible(o fyne.CanvasObject, visible bool) bool {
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
