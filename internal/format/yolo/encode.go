package yolo

import (
	"fmt"
	"image"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// shape is how an object is written. Ultralytics drops a picture whose rows are of two shapes.
type shape int

const (
	polygons shape = iota
	boxes
	turnedBoxes // four corners
)

// encoder writes the rows of one set.
type encoder struct {
	shape       shape
	poseNumbers int // that follow each box
	number      func(class int) int
	losses      *codec.Tally
	codec       *codec.Codec
}

// encode returns a row for each object, and each row's track.
func (e encoder) encode(p *annotation.Picture) (text []byte, tracks []int) {
	for i := range p.Objects {
		o := &p.Objects[i]
		if o.Crowd { // as one instance it would teach a model wrongly
			e.losses.Drop(e.codec, "crowds", 1)
		} else if numbers := e.numbers(o, p); numbers != "" {
			text, tracks = fmt.Appendln(text, e.number(o.Class), numbers), append(tracks, o.Track)
		}
	}
	return text, tracks
}

// numbers returns a row less its class: as it was read, if that still holds.
func (e encoder) numbers(o *annotation.Object, p *annotation.Picture) string {
	w, h := float64(p.Size.X), float64(p.Size.Y)
	var own []string
	if o.From(name) {
		own = strings.Fields(string(o.Origin.Records[0].Text))
	}
	spell := func(points ...outline.Point) (words []string) {
		for _, q := range points {
			words = append(words, fmt.Sprintf("%.6f %.6f", min(max(q.X/w, 0), 1), min(max(q.Y/h, 0), 1)))
		}
		return words
	}
	hadPoints := own != nil && o.Origin.KeyPoints > 0
	if hadPoints && e.poseNumbers == 0 {
		e.losses.Add("key points left out, as a row of the format yolo cannot hold them beside an outline", o.Origin.KeyPoints)
	}
	b, sameBox := o.Box.Intersect(p.Bounds()), own != nil && o.Box == o.Origin.Box
	switch {
	case e.shape == boxes && (sameBox && o.Origin.Polygons == nil || !b.Empty()):
		row := spell(outline.Point{X: float64(b.Min.X+b.Max.X) / 2, Y: float64(b.Min.Y+b.Max.Y) / 2}, outline.Point{X: float64(b.Dx()), Y: float64(b.Dy())})
		if sameBox && o.Origin.Polygons == nil {
			row = own[:4:4]
		}
		if hadPoints && e.poseNumbers > 0 {
			return strings.Join(append(row, own[4:]...), " ")
		}
		return strings.Join(row, " ") + strings.Repeat(" 0", e.poseNumbers)
	case own != nil && o.Origin.Polygons != nil && (o.Untouched() || e.shape == turnedBoxes && sameBox) && inside(o.Origin.Polygons, w, h):
		return strings.Join(own, " ")
	case o.BoxOnly() && e.shape == polygons:
		e.losses.Add("boxes with no mask written as rectangles, as the format yolo cannot mix the two", 1)
		fallthrough
	case e.shape == turnedBoxes && o.Corners() == nil && !b.Empty():
		return strings.Join(spell(annotation.Corners(b)...), " ")
	}
	return strings.Join(spell(polygon(o, p.Size)...), " ")
}

// inside reports whether polygons lie in a picture. Ultralytics drops one in which they do not.
func inside(polygons [][]outline.Point, w, h float64) bool {
	const slack = 0.005
	lo, hi := outline.Extent(polygons...)
	return lo.X >= -slack*w && lo.Y >= -slack*h && hi.X <= (1+slack)*w && hi.Y <= (1+slack)*h
}

// polygon returns an object's one polygon: from its own vertices where they fill
// the same pixels when they are joined and moved into the picture, and else traced.
func polygon(o *annotation.Object, size image.Point) []outline.Point {
	if own := o.Vertices(); own != nil {
		joined := outline.Join(own)
		for i, p := range joined {
			joined[i] = outline.Point{X: min(max(p.X, 0), float64(size.X)), Y: min(max(p.Y, 0), float64(size.Y))}
		}
		if o.Mask.Empty() || annotation.FromPolygons(size, joined).Equal(annotation.FromPolygons(size, own...)) {
			return joined
		}
	}
	return outline.Join(o.Outlines(size))
}
