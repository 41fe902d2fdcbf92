package carry

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/carry/flow"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

const (
	margin       = 0.35 // round an object's box, as a share of its mean side
	hiddenMargin = 0.5  // more for each frame in which it was not seen
	shrinking    = 0.96 // the most that an object's remembered size falls in a frame
	coasting     = 0.7  // the share of its speed that a hidden object keeps
	wholeShare   = 0.5  // of its remembered area
	remnantPull  = 0.2  // on the centroid, of what shows of a half hidden object

	leastMargin = 10     // in pixels
	scoutMargin = 1.2    // like margin, for finding where the object went
	scoutPixels = 16_000 // at most, in that search
)

// An Object is what is known of one label.
type Object struct {
	Label uint8
	// Box and the centroid X, Y say where it is, or is expected.
	Box  image.Rectangle
	X, Y float32
	// Side is the root of its area, and Span its box's mean side. They fall
	// slowly, since an object that shrinks may only be half hidden.
	Side, Span float32
	VX, VY     float32 // in pixels a frame
	Seen       int     // counts the frames that it was found in
	Hidden     int     // counts those since the last
	// Drift is the share of it that went wrong since the key frame. Doubt adds this frame's.
	Drift, Doubt float32
	// Scattered says that its key frame has it in pieces far apart.
	Scattered bool
	// Whole says that it showed a good share of its area when it was last seen.
	Whole bool
	// Covered says that it did not, and that another object was in its box.
	Covered bool

	Keys, Recent, Old []Memory
	Merit             [cueCount]Merit

	// also is where the front from the other side found it.
	also image.Rectangle
}

// A shape is one label's part of a mask.
type shape struct {
	box        image.Rectangle
	area, x, y float64 // x and y are sums over its pixels
}

func (s *shape) add(r bitmap.Run) {
	length := float64(r.X1 - r.X0)
	s.box, s.area = s.box.Union(r.Bounds()), s.area+length
	s.x, s.y = s.x+length*float64(r.X0+r.X1)/2, s.y+length*(float64(r.Y)+0.5)
}

func (s *shape) side() float32 { return numeric.Sqrt(float32(s.area)) }

func shapes(runs []bitmap.Run) *[256]shape {
	var all [256]shape
	for _, r := range runs {
		all[r.Value].add(r)
	}
	return &all
}

func (o *Object) place(s shape) {
	o.Box, o.X, o.Y = s.box, float32(s.x/s.area), float32(s.y/s.area)
	o.Side = max(s.side(), shrinking*o.Side)
	o.Span = max(span(s.box), shrinking*o.Span)
	o.Whole = float32(s.area) > wholeShare*o.Side*o.Side
}

func span(box image.Rectangle) float32 { return float32(box.Dx()+box.Dy()) / 2 }

// follow moves the object to what a cut found of it. If that is a remnant, the
// rest is taken to be where it was expected.
func (o *Object) follow(found shape) {
	if found.area == 0 {
		o.Hidden++
		return
	}
	was := *o
	o.Hidden = 0
	if o.place(found); !o.Whole && found.box.Overlaps(was.Box) {
		o.Box = o.Box.Union(was.Box.Inset(int((1 - shrinking) * was.Span / 2)))
		o.X, o.Y = was.X+remnantPull*(o.X-was.X), was.Y+remnantPull*(o.Y-was.Y)
	}
}

// overlaps reports whether the box of another label meets its own.
func (o *Object) overlaps(found *[256]shape) bool {
	for label := 1; label < len(found); label++ {
		if label != int(o.Label) && found[label].box.Overlaps(o.Box) {
			return true
		}
	}
	return false
}

// around returns the box with a margin of so many spans, and with what the box
// has lost of its span.
func (o *Object) around(spans float32) image.Rectangle {
	lost := max(0, o.Span-span(o.Box)) / 2
	centre := image.Rect(int(o.X), int(o.Y), int(o.X)+1, int(o.Y)+1) // always at the picture, where the box may not be
	return o.Box.Union(centre).Inset(-leastMargin - int(min(spans*o.Span+lost, 1<<20)))
}

// window returns where the object is sought.
func (o *Object) window(bounds image.Rectangle) image.Rectangle {
	unseen := min(o.Hidden, 6)
	if o.Covered { // a remnant's flow may be that of what hides it
		unseen = max(unseen, 1)
	}
	window := o.around(margin + hiddenMargin*float32(unseen))
	window = window.Union(window.Sub(image.Pt(int(o.VX), int(o.VY))))
	if !o.also.Empty() {
		window = window.Union(o.also.Inset(-leastMargin - int(margin*o.Span)))
	}
	return window.Intersect(bounds)
}

// predict moves each object by the median of a coarse flow under its mask.
func predict(objects []Object, mask *image.Gray, step Step) {
	bounds := mask.Rect
	var other *[256]shape
	if step.Other != nil {
		other = shapes(step.Other.Runs)
	}
	for i := range objects {
		o := &objects[i]
		if o.Hidden > 0 {
			o.VX, o.VY = coasting*o.VX, coasting*o.VY
		} else {
			o.measureSpeed(flow.Between(step.From.Picture, step.To.Picture, o.around(scoutMargin).Intersect(bounds), scoutPixels), mask)
		}
		// The centroid stays in the picture, so that an object that left is awaited at the edge.
		x, y := numeric.Clamp(o.X+o.VX, 0, float32(bounds.Max.X)), numeric.Clamp(o.Y+o.VY, 0, float32(bounds.Max.Y))
		o.Box, o.X, o.Y = o.Box.Add(image.Pt(int(x)-int(o.X), int(y)-int(o.Y))), x, y
		if o.also = (image.Rectangle{}); other != nil {
			o.also = other[o.Label].box
		}
	}
}

func (o *Object) measureSpeed(field *flow.Field, mask *image.Gray) {
	var across, down []float32
	pitch := 1 + int(o.Side)/16
	for y := o.Box.Min.Y; y < o.Box.Max.Y; y += pitch {
		for x := o.Box.Min.X; x < o.Box.Max.X; x += pitch {
			if mask.GrayAt(x, y).Y == o.Label {
				if m := field.At(float32(x)+0.5, float32(y)+0.5); m.Trust > 0.2 {
					across, down = append(across, m.DX), append(down, m.DY)
				}
			}
		}
	}
	if len(across) > 0 {
		slices.Sort(across)
		slices.Sort(down)
		o.VX, o.VY = across[len(across)/2], down[len(down)/2]
	}
}
