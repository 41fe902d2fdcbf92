package settle

import (
	"image"
	"math"
)

// The 3-4 chamfer distance is within 6% of the Euclidean one.
const straight, diagonal = 3, 4

// distances is a distance transform, with a blank frame of one pixel.
type distances struct {
	frame image.Rectangle
	steps []uint16
}

// newDistances measures each pixel of bounds from the nearest source in them.
func newDistances(bounds image.Rectangle, source func(image.Point) bool) distances {
	const far = math.MaxUint16 - diagonal
	frame := bounds.Inset(-1)
	w, h := frame.Dx(), frame.Dy()
	d := make([]uint16, w*h)
	for i := range d {
		d[i] = far
	}
	for y := 1; y < h-1; y++ {
		for x := 1; x < w-1; x++ {
			if i := y*w + x; source(frame.Min.Add(image.Pt(x, y))) {
				d[i] = 0
			} else {
				d[i] = min(far, d[i-1]+straight, d[i-w]+straight, d[i-w-1]+diagonal, d[i-w+1]+diagonal)
			}
		}
	}
	for y := h - 2; y > 0; y-- {
		for i := y*w + w - 2; i > y*w; i-- {
			d[i] = min(d[i], d[i+1]+straight, d[i+w]+straight, d[i+w-1]+diagonal, d[i+w+1]+diagonal)
		}
	}
	return distances{frame, d}
}

// at returns the distance in pixels.
func (d distances) at(p image.Point) float32 {
	p = p.Sub(d.frame.Min)
	return float32(d.steps[p.Y*d.frame.Dx()+p.X]) / straight
}
