package project

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/rle"
)

// An Outline is polygons, with the rule by which they are filled.
type Outline struct {
	Polygons [][]outline.Point `json:"polygons"`
	Rule     outline.Rule      `json:"rule,omitzero"`
}

// Mask returns their pixels in a picture.
func (l Outline) Mask(size image.Point) rle.Mask { return annotation.Fill(size, l.Rule, l.Polygons...) }

func (l Outline) valid() bool {
	for _, polygon := range l.Polygons {
		if lo, hi := outline.Extent(polygon); len(polygon) < 3 || math.Max(max(-lo.X, -lo.Y), max(hi.X, hi.Y)) > maxCoordinate {
			return false
		}
	}
	return l.Rule == outline.Centres || l.Rule == outline.Edges
}

// OutlineOf returns the polygons of an object's mask. They have the vertices that were drawn, or that it has in
// its data set, wherever those still hold. Source is the picture's annotations there, and may be nil.
func (p *Project) OutlineOf(o *Object, source *annotation.Picture) Outline {
	l := o.Outline
	if from := o.In(source); l.Polygons == nil && from != nil && from.Origin != nil && from.Origin.Corners == nil && from.Origin.Polygons != nil {
		if l.Polygons = from.Origin.Polygons; !l.Mask(p.Size).Equal(from.Origin.Mask) {
			l.Rule = outline.Edges
		}
	}
	if l.Polygons == nil || !l.Mask(p.Size).Equal(o.Mask) {
		l.Polygons = annotation.Polygons(annotation.Outlines(o.Mask, p.Size, l.Rule, l.Polygons))
	}
	return l
}

// In returns the annotation that an object came from, or nil.
func (o *Object) In(source *annotation.Picture) *annotation.Object {
	if source == nil || o.Source < 1 || o.Source > len(source.Objects) {
		return nil
	}
	return &source.Objects[o.Source-1]
}
