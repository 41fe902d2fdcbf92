package easel

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The Easel shows the picture and turns the mouse into changes of the objects.
// It draws only what is visible, into one buffer that it reuses.
type Easel struct {
	widget.BaseWidget

	// CanEdit is asked before a mark is begun.
	CanEdit func() bool
	// OnDraft reports a mark while it is drawn, and OnCommit when it is finished.
	OnDraft, OnCommit func(document.Change)
	// OnSelect asks to select these objects alone, and OnToggle to add or drop one.
	OnSelect func(ids ...int)
	OnToggle func(id int)
	// Suggested returns the change that accepts or rejects the suggestion at a pixel, if there is one. It may be nil.
	Suggested func(at image.Point, accept bool) (document.Change, bool)
	// Chosen returns the change of a click as it is to be committed.
	Chosen func(document.Change) document.Change
	// OnLook reports that the pointer or the viewport has moved.
	OnLook func()

	View    Viewport
	Scene   overlay.Scene
	subject Subject
	options ToolOptions
	// fresh is the object whose box was just drawn. Among others it has no handles
	// until it is clicked, since the next box often begins at its corner.
	fresh int

	Pointer  fyne.Position
	modifier fyne.KeyModifier // the keys that were down when it last moved
	hovering bool
	gesture  *gesture

	Named bool // each object shows its name
	Tags  Tags
	Bar   ScaleBar

	frame   *image.RGBA
	raster  *canvas.Raster
	boxes   *boxFrame
	polygon polygon
	guides  [2]*canvas.Rectangle // across and down through the pointer, to line up a box
	Rings   [2]*canvas.Circle    // a light one on a dark one, to show on any photo
}

var inkShadow = color.NRGBA{A: 170}

func New() *Easel {
	e := &Easel{View: Viewport{density: 1, Scale: 1, fitted: true}, options: ToolOptions{Tool: Box}, boxes: newBoxFrame()}
	e.Chosen = func(c document.Change) document.Change { return c }
	e.raster = canvas.NewRaster(e.Draw)
	e.raster.ScaleMode = canvas.ImageScalePixels
	e.Rings[0] = &canvas.Circle{StrokeColor: inkShadow, StrokeWidth: 3.5, Hidden: true}
	e.Rings[1] = &canvas.Circle{StrokeColor: color.White, StrokeWidth: 1.5, Hidden: true}
	e.polygon.first = canvas.Circle{FillColor: color.White, StrokeColor: inkShadow, StrokeWidth: 1, Hidden: true}
	for i := range e.guides {
		e.guides[i] = &canvas.Rectangle{}
	}
	e.ExtendBaseWidget(e)
	return e
}

func (e *Easel) CreateRenderer() fyne.WidgetRenderer {
	objects := append([]fyne.CanvasObject{e.raster, e.guides[0], e.guides[1]}, e.boxes.objects()...)
	objects = append(objects, &e.polygon.lines, &e.polygon.first, &e.Tags.layer, e.Rings[0], e.Rings[1])
	objects = append(objects, e.Bar.objects()...)
	minSize := func() fyne.Size { return fyne.NewSize(240, 140) }
	return control.NewRenderer(e, objects, minSize, func(size fyne.Size) {
		e.View.resize(size)
		e.raster.Resize(size)
		e.polygon.lines.Resize(size)
		e.Tags.layer.Resize(size)
		e.placeGuides()
	})
}

func (e *Easel) Resize(size fyne.Size) {
	e.BaseWidget.Resize(size)
	e.OnLook()
}

// SetPicture fits a picture of a new size.
func (e *Easel) SetPicture(size image.Point) {
	e.Scene, e.gesture, e.View.Picture = overlay.Scene{}, nil, size
	e.Abandon()
	e.Fit()
}

// Abandon drops a polygon that was begun.
func (e *Easel) Abandon() { e.polygon.corners = nil }

// Fit shows the whole picture, and follows the easel's size from then on.
func (e *Easel) Fit() { e.look((*Viewport).fit) }

// ZoomBy zooms in by so many steps, or out if they are negative.
func (e *Easel) ZoomBy(steps float64) { e.ZoomTo(e.View.Zoom() * math.Pow(zoomStep, steps)) }

// Display replaces what is drawn. With framed, the selected object's box shows.
func (e *Easel) Display(scene overlay.Scene, s Subject, framed bool, h ToolOptions) {
	if h.Tool != (polygonTool{}) && h.Tool != Pan && e.gesture == nil {
		e.polygon.corners = nil
	}
	if s.Selected == nil || s.Selected.ID != e.fresh {
		e.fresh = 0
	}
	e.Scene, e.subject, e.options, e.boxes.box = scene, s, h, image.Rectangle{}
	if o := s.Selected; o != nil && framed && (!o.SharesCut() || !o.Box.Empty()) {
		e.boxes.box = o.Frame()
		e.boxes.setTag(s.Project.Look(o))
	}
	e.Refresh()
}

// Reveal zooms to an area, with its surroundings.
func (e *Easel) Reveal(area image.Rectangle) { e.look(func(v *Viewport) { v.frame(area) }) }

// Sees reports whether any of an area is in sight.
func (e *Easel) Sees(area image.Rectangle) bool {
	size := e.View.size
	return area.Overlaps(image.Rectangle{e.View.PixelAt(fyne.Position{}), e.View.PixelAt(fyne.NewPos(size.Width, size.Height))})
}

// Pointed returns the object under the pointer, or nil.
func (e *Easel) Pointed() *project.Object {
	if pixel, ok := e.PointedPixel(); ok && e.subject.Project != nil {
		return e.subject.objectAt(pixel)
	}
	return nil
}

// look moves the viewport.
func (e *Easel) look(move func(*Viewport)) {
	move(&e.View)
	e.Refresh()
	e.OnLook()
}

// ZoomTo zooms at the pointer, or at the middle if the pointer is elsewhere.
func (e *Easel) ZoomTo(zoom float64) {
	anchor := e.View.center()
	if e.hovering {
		anchor = e.Pointer
	}
	e.look(func(v *Viewport) { v.zoomTo(zoom, anchor) })
}

// PointedPixel returns the pixel under the pointer, if there is one.
func (e *Easel) PointedPixel() (image.Point, bool) {
	p := e.View.PixelAt(e.Pointer)
	return p, e.hovering && p.In(e.View.bounds())
}

func (e *Easel) Draw(width, height int) image.Image {
	if e.frame == nil || e.frame.Rect.Max != image.Pt(width, height) {
		e.frame = image.NewRGBA(image.Rect(0, 0, width, height))
	}
	if e.Scene.Photo == nil || e.View.size.Width <= 0 {
		return e.frame
	}
	// Only the raster knows the screen's density, which Canvas.Scale can miss.
	old := e.View.density
	if e.View.density = float64(width) / float64(e.View.size.Width); math.Abs(e.View.density-old) > 0.01 {
		e.OnLook()
	}
	e.Scene.Backdrop = control.ThemeColor(control.ColorBackdrop)
	overlay.Compose(e.frame, e.Scene, e.View.ForCompose())
	return e.frame
}

// ink returns the colour of the class that a mark would get.
func (e *Easel) ink(h ToolOptions) color.NRGBA {
	switch s := e.subject; {
	case s.Project == nil:
		return color.NRGBA{}
	case h.Against:
		return s.Project.Labels.Get(0).Color
	case s.Selected != nil && !h.Tool.Traits().EditsBox:
		_, c := s.Project.Look(s.Selected)
		return c
	}
	return e.subject.Project.Classes.Get(h.Class).Color
}

// placeGuides moves what lies over the picture, which needs no new frame.
func (e *Easel) placeGuides() {
	h := e.activeOptions()
	e.boxes.place(&e.View, e.options.Tool.Traits().EditsBox && e.fresh == 0)
	e.polygon.place(&e.View, e.Pointer)
	e.placeTags()
	e.Bar.place(&e.View)

	control.Place(e.guides[0], 0, e.Pointer.Y-0.5, e.View.size.Width, 1)
	control.Place(e.guides[1], e.Pointer.X-0.5, 0, 1, e.View.size.Height)
	for _, guide := range e.guides {
		guide.FillColor = control.Faded(e.ink(h), 150)
		control.SetVisible(guide, e.hovering && h.Tool.Traits().EditsBox && e.gesture == nil && e.boxes.gripAt(e.Pointer) == gripNone)
	}

	kind := h.Tool.Traits().ring
	ink := color.Color(color.White)
	if kind == classRing {
		ink = e.ink(h)
	}
	if ink != e.Rings[1].StrokeColor {
		e.Rings[1].StrokeColor = ink
		e.Rings[1].Refresh()
	}
	for _, ring := range e.Rings {
		d := max(float32(h.Diameter*e.View.Scale), 4) + ring.StrokeWidth
		control.Place(ring, e.Pointer.X-d/2, e.Pointer.Y-d/2, d, d)
		control.SetVisible(ring, e.hovering && kind != noRing)
	}
}
