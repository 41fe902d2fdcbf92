package annotation

import (
	"image"

	"github.com/kerf-cut/kerf/internal/annotation/outline"
)

// Object is one instance in a picture. To edit one, set its fields and leave
// Origin alone: writers compare the two, and keep whatever still agrees.
type Object struct {
	ID    int             // no other in its picture has it; the annotation's id in a COCO file
	Class int             // the ID of its class
	Box   image.Rectangle // as drawn, or else around the mask
	Mask  Region          // empty while there is only a box; objects may overlap

	Crowd bool     // it covers many things of its class
	Score *float64 // a model's confidence, or nil
	Group string   // labelme's group_id as JSON text, or ""
	Doubt float64  // how unsure Kerf's cut was, from 0 to 1; 0 if Kerf did not cut it
	Label int      // its value in a label map; 0 means the next one that is free

	Origin *Origin // nil unless it was read from a file
}

// Origin is an object as its file had it. It is never changed.
type Origin struct {
	Format string
	// Places count from 0 among the file's annotations, shapes or rows. A writer
	// of the same format finds the object's own text there.
	Places []int
	Extra  bool // that text has fields which only its own format can hold

	Box  image.Rectangle
	Mask Region
	// Polygons are the vertices that Mask was filled from, if it was. They are united.
	Polygons [][]outline.Point
}

// Untouched reports whether the object still has the pixels that it was read
// with, or the box if it has no pixels.
func (o *Object) Untouched() bool {
	return o.Origin != nil && o.Mask.Equal(o.Origin.Mask) && (!o.Mask.Empty() || o.Box == o.Origin.Box)
}

// From reports whether the object was read from a file of the given format.
func (o *Object) From(format string) bool { return o.Origin != nil && o.Origin.Format == format }

// Picture is the annotations of one picture.
type Picture struct {
	Size    image.Point // after EXIF rotation
	Objects []Object
	Ignore  Region // pixels that training and scoring leave out
}

// NextID returns an ID that no object of the picture has.
func (p *Picture) NextID() int {
	id := 1
	for _, o := range p.Objects {
		id = max(id, o.ID+1)
	}
	return id
}
