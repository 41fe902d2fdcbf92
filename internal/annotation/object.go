package annotation

import (
	"fmt"
	"image"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/rle"
)

// Object is one instance in a picture. To edit one, set its fields and leave
// Origin alone: writers compare the two, and keep whatever still agrees.
type Object struct {
	ID    int             // no other in its picture has it; the annotation's id in a COCO file
	Class int             // the ID of its class
	Box   image.Rectangle // as drawn, or else around the mask
	Mask  rle.Mask        // empty while there is only a box; objects may overlap

	Crowd bool     // it covers many things of its class
	Score *float64 // a model's confidence, or nil
	Group string   // labelme's group_id as JSON text, or ""
	Doubt float64  // how unsure Kerf's cut was, from 0 to 1; 0 if Kerf did not cut it
	Track int      // from 1, the same in every frame of a sequence; 0 if it has none
	Label int      // its value in a label map; 0 means the next one that is free
	Value int      // that in the map which it was read from, where it may be larger; or 0

	// Drawn, unless nil, is the polygons that a person has drawn, from which Mask was filled.
	Drawn [][]outline.Point
	// Attributes are those that a person has set. Any others are in the Origin's records.
	Attributes map[string]string

	Origin *Origin // nil unless it was read from a file
}

// An Attribute is a field of an object that Kerf keeps, and does not use itself.
type Attribute struct{ Name, Value string }

// Occluded is the attribute, "true" or "false", that any object may be given.
const Occluded = "occluded"

// LeastDoubt keeps a sure cut apart from an object that Kerf did not cut.
const LeastDoubt = 1e-6

// Origin is an object as its file had it. It is never changed.
type Origin struct {
	Format    string
	Records   []Record // its annotation, row or element, or each of its shapes
	Extra     bool     // they have fields which only their own format can hold
	KeyPoints int      // how many of those are key points

	Box  image.Rectangle
	Mask rle.Mask
	// Polygons are the vertices that Mask was filled from, if it was. They are united.
	Polygons [][]outline.Point
	// Corners, unless nil, say that the one polygon is no outline but a box, which may be turned.
	Corners []outline.Point
}

// Record is a piece of an annotation file.
type Record struct {
	Place int // from 0, among the file's records
	Text  []byte
}

// Untouched reports whether the object still has the pixels that it was read
// with, or the box if it has no pixels.
func (o *Object) Untouched() bool {
	return o.Origin != nil && o.Drawn == nil && o.Mask.Equal(o.Origin.Mask) && (!o.Mask.Empty() || o.Box == o.Origin.Box)
}

// From reports whether the object was read from a file of the given format.
func (o *Object) From(format string) bool { return o.Origin != nil && o.Origin.Format == format }

// Picture is the annotations of one picture.
type Picture struct {
	Size    image.Point // after EXIF rotation
	Objects []Object
	Ignore  rle.Mask // pixels that training and scoring leave out

	// Losses are what reading or cutting left out or doubts.
	Losses []Loss
}

// Loss counts things of one kind that were changed or left out.
type Loss struct {
	What  string // a plural, with what became of them
	Count int
}

func (l Loss) String() string { return l.What + ": " + strconv.Itoa(l.Count) }

// Lose adds to the Losses, unless count is 0.
func (p *Picture) Lose(what string, count int) {
	if i := slices.IndexFunc(p.Losses, func(l Loss) bool { return l.What == what }); i >= 0 {
		p.Losses[i].Count += count
	} else if count > 0 {
		p.Losses = append(p.Losses, Loss{what, count})
	}
}

// Threshold removes the objects that have a score below least, unless that is nil.
func (p *Picture) Threshold(least *float64) {
	if least == nil {
		return
	}
	before := len(p.Objects)
	p.Objects = slices.DeleteFunc(p.Objects, func(o Object) bool { return o.Score != nil && *o.Score < *least })
	p.Lose(fmt.Sprintf("objects left out for a score under %g", *least), before-len(p.Objects))
}

// Bounds returns the rectangle of the whole picture.
func (p *Picture) Bounds() image.Rectangle { return image.Rectangle{Max: p.Size} }

// NextID returns an ID that no object of the picture has.
func (p *Picture) NextID() int {
	id := 1
	for _, o := range p.Objects {
		id = max(id, o.ID+1)
	}
	return id
}

// BoxOverlap returns the IoU of two boxes.
func BoxOverlap(a, b image.Rectangle) float64 {
	area := func(r image.Rectangle) float64 { return float64(r.Dx()) * float64(r.Dy()) }
	both := area(a.Intersect(b))
	return both / max(area(a)+area(b)-both, 1)
}

// NewBoxIndex finds objects by their boxes.
func NewBoxIndex(objects []Object) *rle.Index {
	boxes := make([]image.Rectangle, len(objects))
	for i := range objects {
		boxes[i] = objects[i].Box
	}
	return rle.NewIndex(boxes)
}
