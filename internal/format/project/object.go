package project

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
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
	Locked                 bool // no edit changes it
	// Attributes are those that were set in Kerf, by name.
	Attributes map[string]string

	Label int // its value in a label map; 0 for the lowest that is free

	Box   image.Rectangle
	Lasso []image.Point // unless nil, a polygon within Box that holds it
	Marks
	// Size, Avoid and Spared are those of segment.Object.
	Size          int
	Avoid, Spared rle.Mask
	// Outline is the polygons that were last drawn for it. They stand wherever they still fill its mask.
	Outline Outline
	// Given says that it starts from Base: pixels that were imported, merged or propagated.
	Given bool
	Base  rle.Mask
	// Snap and Shared are those of segment.Object. The Box of a given and shared one is its Within.
	Snap, Shared bool
	// Painted and Erased are the pixels that were set exactly.
	Painted, Erased rle.Mask

	// Claim is what its own solve gave, and Mask what it has after the exact
	// pixels and the settling with its neighbours.
	Claim, Mask rle.Mask
	Doubt       float64
	Settings    Settings // of the solve that gave Claim
	// Due says that its marks have changed since, so that it is to be solved.
	Due bool
}

// Marks are loaded scribbles, and the strokes that lie over them.
type Marks struct {
	For, Against rle.Mask
	Strokes      []segment.Stroke
}

// HasMarks reports whether there is any.
func (m Marks) HasMarks() bool { return !m.For.Empty() || !m.Against.Empty() || len(m.Strokes) > 0 }

// Scribbles returns For and Against as segment.Object takes them.
func (m Marks) Scribbles() *image.Gray { return layer(m.Against, m.For) }

// layer paints masks as 1 and 2, or is nil if both are empty.
func layer(one, two rle.Mask) *image.Gray {
	if one.Empty() && two.Empty() {
		return nil
	}
	dst := image.NewGray(one.Bounds().Union(two.Bounds()))
	one.Paint(dst, 1)
	two.Paint(dst, 2)
	return dst
}

// Input returns the object as a solve takes it.
func (o *Object) Input() segment.Object {
	in := segment.Object{
		Box: o.Box, Lasso: o.Lasso, Scribbles: o.Scribbles(), Strokes: o.Strokes, Exact: layer(o.Erased, o.Painted),
		Snap: o.Snap, Shared: o.Shared, Label: o.Label, Size: o.Size, Avoid: o.Avoid.Alpha(), Spared: o.Spared.Alpha(),
	}
	if o.Given {
		in.Base = o.Base.Alpha()
	}
	if o.Given && o.Shared {
		in.Within = o.Box
	}
	return in
}

// SharesCut reports whether it is one of the objects that divide the picture in one cut.
func (o *Object) SharesCut() bool { return o.Shared && !o.Given }

// IsCut reports whether it has marks that a solve reads.
func (o *Object) IsCut() bool {
	return o.HasMarks() || o.Snap || !o.Given && o.Box != image.Rectangle{}
}

// Give makes pixels the object's own, as they are.
func (o *Object) Give(mask rle.Mask) { o.Given, o.Base, o.Claim, o.Mask = true, mask, mask, mask }

// Exactly returns claim with the pixels that were painted and erased.
func (o *Object) Exactly(claim rle.Mask) rle.Mask {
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
func (o *Object) Frame() image.Rectangle {
	if o.Given && !o.Mask.Empty() {
		return o.Mask.Bounds()
	}
	return o.Box.Union(o.Mask.Bounds())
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
	c.Background.Strokes = clone(p.Background.Strokes)
	return &c
}

func clone[S ~[]E, E any](s S) S { return append(S(nil), s...) }

// Edit replaces the object at index i with a copy, which it returns to be changed.
func (p *Project) Edit(i int) *Object {
	o := *p.Objects[i]
	p.Objects[i] = &o
	return &o
}
