package session

import (
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
)

// Shapes tells the polygons and the attributes of objects, which may be those that they have in their data set.
type Shapes struct {
	s      *Session
	source *annotation.Picture // nil unless the picture is one of a data set

	traced  *project.Object
	outline project.Outline
}

// Outline returns the polygons of an object.
func (h *Shapes) Outline(o *project.Object) project.Outline {
	if o != h.traced {
		h.traced, h.outline = o, h.s.Doc.Current().OutlineOf(o, h.source)
	}
	return h.outline
}

// Simplified returns the change that drops those of the selected object's vertices which lie within some pixels of the rest.
func (h *Shapes) Simplified(tolerance float64) document.Change {
	if tolerance == 0 {
		return document.NoChange()
	}
	o := h.s.Doc.Committed().Object(h.s.Object().ID)
	simple := h.Outline(o)
	simple.Polygons = slices.Clone(simple.Polygons)
	for i, polygon := range simple.Polygons {
		if fewer := outline.Simplify(polygon, tolerance); len(fewer) >= 3 {
			simple.Polygons[i] = fewer
		}
	}
	return document.SetOutline(o.ID, simple)
}

// Attributes returns those of an object as they now stand. It always has one that says whether it is occluded.
func (h *Shapes) Attributes(o *project.Object) []annotation.Attribute {
	all := format.Attributes(o.In(h.source))
	for _, name := range slices.Concat([]string{annotation.Occluded}, slices.Sorted(maps.Keys(o.Attributes))) {
		i := slices.IndexFunc(all, func(a annotation.Attribute) bool { return a.Name == name })
		if i < 0 {
			i, all = len(all), append(all, annotation.Attribute{Name: name, Value: "false"})
		}
		if value, set := o.Attributes[name]; set {
			all[i].Value = value
		}
	}
	return all
}
