package annotation

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/annotation/outline"
)

// Draw returns the pixels that paint sets to 255 on a canvas with the given bounds.
func Draw(bounds image.Rectangle, paint func(canvas *image.Gray)) Region {
	if bounds.Empty() {
		return Region{}
	}
	canvas := image.NewGray(bounds)
	paint(canvas)
	return FromAlpha((*image.Alpha)(canvas))
}

// Around returns the pixels of a picture that lie within margin of the box
// around some points.
func Around(size image.Point, margin float64, polygons ...[]outline.Point) image.Rectangle {
	const slack = 1e-3 // for the rounding in a file's decimals
	lo, hi := outline.Extent(polygons...)
	clamp := func(v float64, n int) int { return int(min(max(v, 0), float64(n))) }
	r := image.Rectangle{
		Min: image.Pt(clamp(lo.X-margin+slack, size.X), clamp(lo.Y-margin+slack, size.Y)),
		Max: image.Pt(clamp(math.Ceil(hi.X+margin-slack), size.X), clamp(math.Ceil(hi.Y+margin-slack), size.Y)),
	}
	return r.Intersect(image.Rectangle{Max: size})
}

// FromPolygons returns the pixels of a picture whose centres lie in any of the polygons.
func FromPolygons(size image.Point, polygons ...[]outline.Point) Region {
	return Draw(Around(size, 0, polygons...), func(canvas *image.Gray) {
		for _, polygon := range polygons {
			outline.Fill(canvas, polygon, 255)
		}
	})
}

// Corners returns a rectangle as a polygon.
func Corners(r image.Rectangle) []outline.Point {
	x0, y0, x1, y1 := float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)
	return []outline.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

// Rings returns the borders of the region's parts and holes, the largest first.
func (r Region) Rings() []outline.Ring { return outline.Trace((*image.Gray)(r.Alpha())) }

// Vertices returns the polygons that the object was read with, or nil if it has
// none or its pixels have changed.
func (o *Object) Vertices() [][]outline.Point {
	if !o.Untouched() {
		return nil
	}
	return o.Origin.Polygons
}

// BoxOnly reports whether the object waits for a mask.
func (o *Object) BoxOnly() bool { return o.Mask.Empty() && o.Vertices() == nil && !o.Box.Empty() }
