package ui

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
)

const (
	fitMargin = 12 // Fyne units around a fitted picture
	maxZoom   = 64 // screen pixels per picture pixel
	// keepInSight is how many Fyne units of the picture can't be panned away.
	keepInSight = 48
)

// A viewport maps between the picture's pixels and a widget's Fyne units.
type viewport struct {
	picture image.Point
	size    fyne.Size
	density float64 // screen pixels per unit
	x, y    float64 // the picture's coordinates at the widget's top left
	scale   float64 // units per picture pixel
	fitted  bool    // follows the widget's size until the user zooms or pans
}

// zoom is in screen pixels per picture pixel.
func (v *viewport) zoom() float64 { return v.scale * v.density }

func (v *viewport) toPicture(p fyne.Position) (x, y float64) {
	return v.x + float64(p.X)/v.scale, v.y + float64(p.Y)/v.scale
}

// pixelAt returns the pixel under p, which may lie outside the picture.
func (v *viewport) pixelAt(p fyne.Position) image.Point {
	x, y := v.toPicture(p)
	return image.Pt(int(math.Floor(x)), int(math.Floor(y)))
}

// cornerAt returns the corner between pixels that is nearest to p.
func (v *viewport) cornerAt(p fyne.Position) image.Point {
	x, y := v.toPicture(p)
	return image.Pt(int(math.Round(x)), int(math.Round(y)))
}

// position returns where the top left corner of a pixel is drawn.
func (v *viewport) position(p image.Point) fyne.Position {
	return fyne.NewPos(float32((float64(p.X)-v.x)*v.scale), float32((float64(p.Y)-v.y)*v.scale))
}

func (v *viewport) bounds() image.Rectangle { return image.Rectangle{Max: v.picture} }

func (v *viewport) center() fyne.Position { return fyne.NewPos(v.size.Width/2, v.size.Height/2) }

func (v *viewport) fitScale() float64 {
	across := float64(max(v.size.Width-2*fitMargin, 1)) / float64(max(v.picture.X, 1))
	down := float64(max(v.size.Height-2*fitMargin, 1)) / float64(max(v.picture.Y, 1))
	return min(across, down, maxZoom/v.density)
}

func (v *viewport) fit() {
	v.scale, v.fitted = v.fitScale(), true
	v.x = (float64(v.picture.X) - float64(v.size.Width)/v.scale) / 2
	v.y = (float64(v.picture.Y) - float64(v.size.Height)/v.scale) / 2
}

func (v *viewport) resize(size fyne.Size) {
	if v.size = size; v.fitted {
		v.fit()
	}
}

// zoomTo keeps the point under anchor where it is.
func (v *viewport) zoomTo(zoom float64, anchor fyne.Position) {
	x, y := v.toPicture(anchor)
	v.scale = min(max(zoom/v.density, min(v.fitScale()/2, 1/v.density)), maxZoom/v.density)
	v.moveTo(x-float64(anchor.X)/v.scale, y-float64(anchor.Y)/v.scale)
}

func (v *viewport) pan(by fyne.Delta) {
	v.moveTo(v.x-float64(by.DX)/v.scale, v.y-float64(by.DY)/v.scale)
}

func (v *viewport) moveTo(x, y float64) {
	sight := keepInSight / v.scale
	v.x = min(max(x, sight-float64(v.size.Width)/v.scale), float64(v.picture.X)-sight)
	v.y = min(max(y, sight-float64(v.size.Height)/v.scale), float64(v.picture.Y)-sight)
	v.fitted = false
}

// forCompose gives the viewport in screen pixels. A zoom that rounding has
// moved off a whole number is put back, so that pixels come out equally wide.
func (v *viewport) forCompose() overlay.Viewport {
	zoom := v.zoom()
	if whole := math.Round(zoom); whole > 0 && math.Abs(zoom/whole-1) < 0.002 {
		zoom = whole
	}
	return overlay.Viewport{X: v.x, Y: v.y, Zoom: zoom}
}
