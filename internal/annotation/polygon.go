package annotation

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/rle"
)

// Draw returns the pixels that paint sets to 255 on a canvas with the given bounds.
func Draw(bounds image.Rectangle, paint func(canvas *image.Gray)) rle.Mask {
	if bounds.Empty() {
		return rle.Mask{}
	}
	canvas := image.NewGray(bounds)
	paint(canvas)
	return rle.FromAlpha((*image.Alpha)(canvas))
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
func FromPolygons(size image.Point, polygons ...[]outline.Point) rle.Mask {
	return Fill(size, outline.Centres, polygons...)
}

// Fill returns the pixels of a picture that a rule gives to any of the polygons.
func Fill(size image.Point, rule outline.Rule, polygons ...[]outline.Point) rle.Mask {
	return Draw(Around(size, float64(rule), polygons...), func(canvas *image.Gray) {
		for _, polygon := range polygons {
			rule.Fill(canvas, polygon, 255)
		}
	})
}

// Outlines returns a polygon for each piece of a region. They keep the vertices of
// the old ones, which may be nil, away from where those fill other pixels.
func Outlines(r rle.Mask, size image.Point, rule outline.Rule, old [][]outline.Point) []outline.Part {
	rings, was := Rings(r), Fill(size, rule, old...)
	change := r.Differences(was)
	for margin := 2; margin <= 4 && old != nil; margin++ {
		near := change.Grow(margin)
		parts := outline.Mend(old, rings, rule, func(p outline.Point) bool { return near.Contains(image.Pt(int(p.X), int(p.Y))) })
		// Any traced outline is off by a pixel here and there, but never by two.
		off := Fill(size, rule, Polygons(parts)...).Differences(r)
		if off = off.Intersect(off.Moved(image.Pt(1, 0))); off.Intersect(off.Moved(image.Pt(0, 1))).Empty() {
			return parts
		}
	}
	return outline.Mend(nil, rings, rule, func(outline.Point) bool { return true })
}

// Polygons returns those of the parts.
func Polygons(parts []outline.Part) (polygons [][]outline.Point) {
	for _, part := range parts {
		polygons = append(polygons, part.Points)
	}
	return polygons
}

// Outlines returns the polygons of an object's mask, with as many of its own vertices as still hold.
func (o *Object) Outlines(size image.Point) [][]outline.Point {
	if o.Drawn != nil {
		return o.Drawn
	}
	var old [][]outline.Point
	if o.Origin != nil && o.Origin.Corners == nil && !o.Untouched() {
		old = o.Origin.Polygons
	}
	return Polygons(Outlines(o.Mask, size, outline.Centres, old))
}

// Corners returns a rectangle as a polygon.
func Corners(r image.Rectangle) []outline.Point {
	x0, y0, x1, y1 := float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)
	return []outline.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

// Rings returns the borders of the region's parts and holes, the largest first.
func Rings(r rle.Mask) []outline.Ring { return outline.Trace((*image.Gray)(r.Alpha())) }

// Vertices returns the polygons that were drawn, or that the object was read with, or nil if it has
// none or its pixels have changed.
func (o *Object) Vertices() [][]outline.Point {
	if !o.Untouched() {
		return o.Drawn
	}
	return o.Origin.Polygons
}

// BoxOnly reports whether the object waits for a mask.
func (o *Object) BoxOnly() bool { return o.Mask.Empty() && o.Vertices() == nil && !o.Box.Empty() }

// Corners returns those of an object whose pixels only fill a box, which may be turned. Otherwise it is nil.
func (o *Object) Corners() []outline.Point {
	if !o.Untouched() {
		return nil
	}
	return o.Origin.Corners
}

// IsBox reports whether the object is a box, however that is stored.
func (o *Object) IsBox() bool { return o.BoxOnly() || o.Corners() != nil }

// SetCorners makes an object that is being read a box with these corners.
func (o *Object) SetCorners(corners []outline.Point, size image.Point) {
	o.Origin.Corners, o.Origin.Polygons = corners, [][]outline.Point{corners}
	o.Mask, o.Box = FromPolygons(size, corners), Around(size, 0, corners)
}

// Lasso returns a polygon with its vertices at whole pixels, as a solve takes it.
func Lasso(polygon []outline.Point) (lasso []image.Point) {
	const far = 1 << 24
	for _, p := range polygon {
		lasso = append(lasso, image.Pt(int(math.Round(min(max(p.X, -far), far))), int(math.Round(min(max(p.Y, -far), far)))))
	}
	return lasso
}
