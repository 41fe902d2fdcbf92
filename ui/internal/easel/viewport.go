package easel

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
)

const (
	fitMargin = 12 // Fyne units around a fitted picture
	MaxZoom   = 64 // screen pixels per picture pixel
	// keepInSight is how many Fyne units of the picture can't be panned away.
	keepInSight = 48
)

// A Viewport maps between the picture's pixels and a widget's Fyne units.
type Viewport struct {
	Picture image.Point
	size    fyne.Size
	density float64 // screen pixels per unit
	x, y    float64 // the picture's coordinates at the widget's top left
	Scale   float64 // units per picture pixel
	fitted  bool    // follows the widget's size until the user zooms or pans
}

// Zoom is in screen pixels per picture pixel.
func (v *Viewport) Zoom() float64 { return v.Scale * v.density }

func (v *Viewport) toPicture(p fyne.Position) (x, y float64) {
	return v.x + float64(p.X)/v.Scale, v.y + float64(p.Y)/v.Scale
}

// PixelAt returns the pixel under p, which may lie outside the picture.
func (v *Viewport) PixelAt(p fyne.Position) image.Point {
	x, y := v.toPicture(p)
	return image.Pt(int(math.Floor(x)), int(math.Floor(y)))
}

// cornerAt returns the corner between pixels that is nearest to p.
func (v *Viewport) cornerAt(p fyne.Position) image.Point {
	x, y := v.toPicture(p)
	return image.Pt(int(math.Round(x)), int(math.Round(y)))
}

// Position returns where the top left corner of a pixel is drawn.
func (v *Viewport) Position(p image.Point) fyne.Position {
	return fyne.NewPos(float32((float64(p.X)-v.x)*v.Scale), float32((float64(p.Y)-v.y)*v.Scale))
}

func (v *Viewport) bounds() image.Rectangle { return image.Rectangle{Max: v.Picture} }

func (v *Viewport) center() fyne.Position { return fyne.NewPos(v.size.Width/2, v.size.Height/2) }

func (v *Viewport) fitScale() float64 {
	across := float64(max(v.size.Width-2*fitMargin, 1)) / float64(max(v.Picture.X, 1))
	down := float64(max(v.size.Height-2*fitMargin, 1)) / float64(max(v.Picture.Y, 1))
	return min(across, down, MaxZoom/v.density)
}

func (v *Viewport) fit() {
	v.Scale, v.fitted = v.fitScale(), true
	v.x = (float64(v.Picture.X) - float64(v.size.Width)/v.Scale) / 2
	v.y = (float64(v.Picture.Y) - float64(v.size.Height)/v.Scale) / 2
}

// frame puts an area in the middle, large enough to judge its outline but never
// smaller than the fitted picture would show it.
func (v *Viewport) frame(area image.Rectangle) {
	const share, closest = 0.6, 8
	scale := share * min(float64(v.size.Width)/float64(max(area.Dx(), 1)), float64(v.size.Height)/float64(max(area.Dy(), 1)))
	if scale = min(scale, closest/v.density); scale <= v.fitScale() {
		v.fit()
		return
	}
	corner := func(lo, hi, picture int, room float32) float64 {
		seen, margin := float64(room)/scale, fitMargin/scale
		if seen > float64(picture) {
			return (float64(picture) - seen) / 2
		}
		return min(max((float64(lo+hi)-seen)/2, -margin), float64(picture)-seen+margin)
	}
	v.Scale = scale
	v.moveTo(corner(area.Min.X, area.Max.X, v.Picture.X, v.size.Width), corner(area.Min.Y, area.Max.Y, v.Picture.Y, v.size.Height))
}

// resize keeps what is in the middle there.
func (v *Viewport) resize(size fyne.Size) {
	v.x += float64(v.size.Width-size.Width) / 2 / v.Scale
	v.y += float64(v.size.Height-size.Height) / 2 / v.Scale
	if v.size = size; v.fitted {
		v.fit()
	}
}

// zoomTo keeps the point under anchor where it is.
func (v *Viewport) zoomTo(zoom float64, anchor fyne.Position) {
	x, y := v.toPicture(anchor)
	v.Scale = min(max(zoom/v.density, min(v.fitScale()/2, 1/v.density)), MaxZoom/v.density)
	v.moveTo(x-float64(anchor.X)/v.Scale, y-float64(anchor.Y)/v.Scale)
}

func (v *Viewport) pan(by fyne.Delta) {
	v.moveTo(v.x-float64(by.DX)/v.Scale, v.y-float64(by.DY)/v.Scale)
}

func (v *Viewport) moveTo(x, y float64) {
	sight := keepInSight / v.Scale
	v.x = min(max(x, sight-float64(v.size.Width)/v.Scale), float64(v.Picture.X)-sight)
	v.y = min(max(y, sight-float64(v.size.Height)/v.Scale), float64(v.Picture.Y)-sight)
	v.fitted = false
}

// ForCompose gives the viewport in screen pixels. A zoom that rounding has
// moved off a whole number is put back, so that pixels come out equally wide.
func (v *Viewport) ForCompose() overlay.Viewport {
	zoom := v.Zoom()
	if whole := math.Round(zoom); whole > 0 && math.Abs(zoom/whole-1) < 0.002 {
		zoom = whole
	}
	return overlay.Viewport{X: v.x, Y: v.y, Zoom: zoom}
}
