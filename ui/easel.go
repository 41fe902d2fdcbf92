package ui

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/work/document"
)

type tool int

const (
	toolBox tool = iota
	toolBrush
	toolEraser
	toolPan
)

// A brush says what a drag on the easel does.
type brush struct {
	tool     tool
	label    uint8
	diameter float64 // in picture pixels
}

// The easel shows the picture and turns the mouse into changes of the marks.
// It draws only what is visible, into one buffer that it reuses.
type easel struct {
	widget.BaseWidget

	// CanEdit is asked before a mark is begun.
	CanEdit func() bool
	// OnDraft reports a mark while it is drawn, and OnCommit when it is finished.
	OnDraft, OnCommit func(document.Change)
	// OnLook reports that the pointer or the viewport has moved.
	OnLook func()

	view  viewport
	scene overlay.Scene
	box   *image.Rectangle
	brush brush

	pointer  fyne.Position
	hovering bool
	gesture  *gesture

	frame  *image.RGBA
	raster *canvas.Raster
	boxes  *boxFrame
	rings  [2]*canvas.Circle // a light one on a dark one, to show on any photo
}

var inkShadow = color.NRGBA{A: 170}

func newEasel() *easel {
	e := &easel{view: viewport{density: 1, scale: 1, fitted: true}, boxes: newBoxFrame()}
	e.raster = canvas.NewRaster(e.draw)
	e.raster.ScaleMode = canvas.ImageScalePixels
	e.rings[0] = &canvas.Circle{StrokeColor: inkShadow, StrokeWidth: 3.5, Hidden: true}
	e.rings[1] = &canvas.Circle{StrokeColor: color.White, StrokeWidth: 1.5, Hidden: true}
	e.ExtendBaseWidget(e)
	return e
}

func (e *easel) CreateRenderer() fyne.WidgetRenderer {
	objects := append([]fyne.CanvasObject{e.raster}, e.boxes.objects()...)
	objects = append(objects, e.rings[0], e.rings[1])
	minSize := func() fyne.Size { return fyne.NewSize(240, 140) }
	return newRenderer(e, objects, minSize, func(size fyne.Size) {
		e.view.resize(size)
		e.raster.Resize(size)
		e.placeGuides()
	})
}

func (e *easel) Resize(size fyne.Size) {
	e.BaseWidget.Resize(size)
	e.OnLook()
}

// setPicture fits a picture of a new size.
func (e *easel) setPicture(size image.Point) {
	e.gesture, e.view.picture = nil, size
	e.look((*viewport).fit)
}

// show replaces what is drawn. The box may be nil.
func (e *easel) show(scene overlay.Scene, box *image.Rectangle, b brush) {
	e.scene, e.box, e.brush = scene, box, b
	e.Refresh()
}

// look moves the viewport.
func (e *easel) look(move func(*viewport)) {
	move(&e.view)
	e.Refresh()
	e.OnLook()
}

// zoomTo zooms at the pointer, or at the middle if the pointer is elsewhere.
func (e *easel) zoomTo(zoom float64) {
	anchor := e.view.center()
	if e.hovering {
		anchor = e.pointer
	}
	e.look(func(v *viewport) { v.zoomTo(zoom, anchor) })
}

// pointedPixel returns the pixel under the pointer, if there is one.
func (e *easel) pointedPixel() (image.Point, bool) {
	p := e.view.pixelAt(e.pointer)
	return p, e.hovering && p.In(e.view.bounds())
}

func (e *easel) draw(width, height int) image.Image {
	if e.frame == nil || e.frame.Rect.Max != image.Pt(width, height) {
		e.frame = image.NewRGBA(image.Rect(0, 0, width, height))
	}
	if e.scene.Photo == nil || e.view.size.Width <= 0 {
		return e.frame
	}
	// Only the raster knows the screen's density, which Canvas.Scale can miss.
	old := e.view.density
	if e.view.density = float64(width) / float64(e.view.size.Width); math.Abs(e.view.density-old) > 0.01 {
		e.OnLook()
	}
	e.scene.Backdrop = themeColor(colorBackdrop)
	overlay.Compose(e.frame, e.scene, e.view.forCompose())
	return e.frame
}

// placeGuides moves the box and the brush's ring, which needs no new frame.
func (e *easel) placeGuides() {
	e.boxes.place(&e.view, e.box, e.brush.tool == toolBox)

	b := e.activeBrush()
	ink := color.Color(color.White)
	if b.tool == toolBrush {
		ink = e.scene.Labels.Get(b.label).Color
	}
	if ink != e.rings[1].StrokeColor {
		e.rings[1].StrokeColor = ink
		e.rings[1].Refresh()
	}
	for _, ring := range e.rings {
		d := max(float32(b.diameter*e.view.scale), 4) + ring.StrokeWidth
		place(ring, e.pointer.X-d/2, e.pointer.Y-d/2, d, d)
		setVisible(ring, e.hovering && (b.tool == toolBrush || b.tool == toolEraser))
	}
}
