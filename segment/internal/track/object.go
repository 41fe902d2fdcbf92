package track

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/track/flow"
)

const (
	margin       = 0.35 // round an object's box, as a share of its mean side
	hiddenMargin = 0.5  // more for each frame in which it was not seen
	shrinking    = 0.96 // the most that an object's remembered size falls in a frame
	damping      = 0.7  // the share of its speed that a hidden object keeps
	wholeShare   = 0.5  // of its remembered area
	remnantPull  = 0.2  // on the centroid, of what shows of a half hidden object

	leastMargin  = 10     // in pixels
	searchMargin = 1.2    // like margin, for finding where the object went
	searchPixels = 16_000 // at most, in that search
)

// An Object is what is known of one label.
type Object struct {
	Label uint8
	// Box and the centroid X, Y say where it is, or is expected.
	Box  image.Rectangle
	X, Y float32
	// Side is the root of its area, and Size its box's mean side. They fall
	// slowly, since an object that shrinks may only be half hidden.
	Side, Size float32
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
	Reliability       [cueCount]Reliability

	// also is where the pass from the other side found it.
	also image.Rectangle
}

func side(m rle.Mask) float32 { return numeric.Sqrt(float32(m.Area())) }

func (o *Object) place(m rle.Mask) {
	var x, y float64
	for _, r := range m.Runs() {
		x, y = x+float64(r.X1-r.X0)*float64(r.X0+r.X1)/2, y+float64(r.X1-r.X0)*(float64(r.Y)+0.5)
	}
	o.Box, o.X, o.Y = m.Bounds(), float32(x/float64(m.Area())), float32(y/float64(m.Area()))
	o.Side = max(side(m), shrinking*o.Side)
	o.Size = max(meanSide(o.Box), shrinking*o.Size)
	o.Whole = float32(m.Area()) > wholeShare*o.Side*o.Side
}

func meanSide(box image.Rectangle) float32 { return float32(box.Dx()+box.Dy()) / 2 }

// follow moves the object to what a cut found of it. If that is a remnant, the
// rest is taken to be where it was expected.
func (o *Object) follow(found rle.Mask) {
	if found.Empty() {
		o.Hidden++
		return
	}
	was := *o
	o.Hidden = 0
	if o.place(found); !o.Whole && found.Bounds().Overlaps(was.Box) {
		o.Box = o.Box.Union(was.Box.Inset(int((1 - shrinking) * was.Size / 2)))
		o.X, o.Y = was.X+remnantPull*(o.X-was.X), was.Y+remnantPull*(o.Y-was.Y)
	}
}

// overlaps reports whether the box of another label meets its own.
func (o *Object) overlaps(found *[256]rle.Mask) bool {
	for label := 1; label < len(found); label++ {
		if label != int(o.Label) && found[label].Bounds().Overlaps(o.Box) {
			return true
		}
	}
	return false
}

// around returns the box with a margin of so many sizes, and with what the box
// has lost of its size.
func (o *Object) around(sizes float32) image.Rectangle {
	lost := max(0, o.Size-meanSide(o.Box)) / 2
	centre := image.Rect(int(o.X), int(o.Y), int(o.X)+1, int(o.Y)+1) // always at the picture, where the box may not be
	return o.Box.Union(centre).Inset(-leastMargin - int(min(sizes*o.Size+lost, 1<<20)))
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
		window = window.Union(o.also.Inset(-leastMargin - int(margin*o.Size)))
	}
	return window.Intersect(bounds)
}

// predict moves each object by the median of a coarse flow under its mask.
func predict(objects []Object, mask *image.Gray, step Step) {
	bounds := mask.Rect

	for i := range objects {
		o := &objects[i]
		if o.Hidden > 0 {
			o.VX, o.VY = damping*o.VX, damping*o.VY
		} else {
			o.measureSpeed(flow.Between(step.From.Picture, step.To.Picture, o.around(searchMargin).Intersect(bounds), searchPixels), mask)
		}
		// The centroid stays in the picture, so that an object that left is awaited at the edge.
		x, y := numeric.Clamp(o.X+o.VX, 0, float32(bounds.Max.X)), numeric.Clamp(o.Y+o.VY, 0, float32(bounds.Max.Y))
		o.Box, o.X, o.Y = o.Box.Add(image.Pt(int(x)-int(o.X), int(y)-int(o.Y))), x, y
		if o.also = (image.Rectangle{}); step.Other != nil {
			o.also = rle.New(slices.Clone(step.Other.Masks[o.Label])).Bounds()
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
