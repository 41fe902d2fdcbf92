package project

import (
	"image"
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/segment"
)

// An Object is one thing in a picture, with its marks and its finished mask.
// Versions of a project share their objects, so one is replaced, never changed.
type Object struct {
	ID    int // from 1; no other in its picture has it
	Class int
	// Source is its place, from 1, among the picture's objects in Project.DataSet,
	// or 0 if it was made in Kerf.
	Source                 int
	Crowd, Hidden, Checked bool

	// Label, unless 0, makes it that label of the cut that Project.Marks share.
	// It then has no Box, Strokes or Base.
	Label   uint8
	Box     image.Rectangle
	Strokes []segment.Stroke
	// Given says that its pixels were imported or merged rather than cut. It
	// neither takes pixels from other objects nor loses any.
	Given bool
	Base  annotation.Region // the given pixels, once strokes correct them
	// Painted and Erased are the pixels that were set exactly.
	Painted, Erased annotation.Region

	// Claim is what its own solve gave, and Mask what it has after the exact
	// pixels and the settling with its neighbours.
	Claim, Mask annotation.Region
	Doubt       float64
	// Due says that its marks have changed since, so that it is to be solved.
	Due bool
}

// IsShared reports whether o is a label of the cut over the whole picture.
func (o *Object) IsShared() bool { return o.Label != 0 }

// Exactly returns claim with the pixels that were painted and erased.
func (o *Object) Exactly(claim annotation.Region) annotation.Region {
	if claim = claim.Subtract(o.Erased); o.Painted.Empty() {
		return claim
	}
	return claim.Union(o.Painted)
}

// Reach returns the bounds of all pixels that o has or claims.
func (o *Object) Reach() image.Rectangle {
	return o.Claim.Bounds().Union(o.Painted.Bounds()).Union(o.Mask.Bounds())
}

// Index returns the place of the object with an ID, or -1.
func (p *Project) Index(id int) int {
	return slices.IndexFunc(p.Objects, func(o *Object) bool { return o.ID == id })
}

// Object returns the object with an ID, or nil.
func (p *Project) Object(id int) *Object {
	if i := p.Index(id); i >= 0 {
		return p.Objects[i]
	}
	return nil
}

// NextID returns an ID above that of every object.
func (p *Project) NextID() int {
	id := 1
	for _, o := range p.Objects {
		id = max(id, o.ID+1)
	}
	return id
}

// Bounds returns the rectangle of the whole picture.
func (p *Project) Bounds() image.Rectangle { return image.Rectangle{Max: p.Size} }

// Frame returns the box that is shown around o.
func (p *Project) Frame(o *Object) image.Rectangle {
	switch {
	case o.IsShared() && p.Marks.Box != nil:
		return *p.Marks.Box
	case o.Given && !o.Mask.Empty():
		return o.Mask.Bounds()
	}
	return o.Box.Union(o.Mask.Bounds())
}

// Look returns the name and colour of o: its label's, if that has its own, or
// else its class's.
func (p *Project) Look(o *Object) (string, color.NRGBA) {
	if i := indexOf(p.Labels, o.Label); i >= 0 && o.IsShared() {
		return p.Labels[i].Name, p.Labels[i].Color
	}
	class := p.Classes.Get(o.Class)
	return class.Name, class.Color
}

// SharedLabels returns all labels of the shared cut.
func (p *Project) SharedLabels() label.Set {
	labels := label.Set{p.Labels.Get(0)}
	for _, o := range p.Objects {
		if o.IsShared() {
			l := label.Label{ID: o.Label, Hidden: o.Hidden}
			if l.Name, l.Color = p.Look(o); l.Name != p.Classes.Get(o.Class).Name {
				l.Class = p.Classes.Get(o.Class).Name
			}
			labels = append(labels, l)
		}
	}
	if !p.Ignore.Empty() {
		labels = append(labels, p.Labels.Get(segment.Ignore))
	}
	return labels
}

// Finished reports whether every mask is that of the present marks.
func (p *Project) Finished() bool {
	return p.Unsettled.Empty() && !slices.ContainsFunc(p.Objects, func(o *Object) bool { return o.Due })
}

// Clone returns a project whose lists can be changed without changing p. Those
// that are empty are nil in it, so that equal projects have deeply equal clones.
func (p *Project) Clone() *Project {
	c := *p
	c.Classes, c.Objects, c.Labels = clone(p.Classes), clone(p.Objects), clone(p.Labels)
	c.Marks.Strokes = clone(p.Marks.Strokes)
	return &c
}

func clone[S ~[]E, E any](s S) S { return append(S(nil), s...) }

// Edit replaces the object at index i with a copy, which it returns to be changed.
func (p *Project) Edit(i int) *Object {
	o := *p.Objects[i]
	p.Objects[i] = &o
	return &o
}
