package track

import (
	"image"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/flow"
	"github.com/kerf-cut/kerf/internal/rle"
)

const (
	shrinking  = 0.96 // the most that an object's remembered size falls in a frame
	damping    = 0.7  // the share of its speed that a hidden object keeps
	wholeShare = 0.5  // of its remembered area

	// Its speed is measured within so many of its sizes and pixels round it, on at most so many pixels.
	searchMargin, leastMargin, searchPixels = 1.2, 10, 16_000

	// memoryStride is the frames from one lasting memory to the next.
	memoryStride = 3
)

// An Object is what is known of one label.
type Object struct {
	Label int
	// Box says where it is, or is expected, and Motion how far it goes in a frame.
	Box    image.Rectangle
	Motion image.Point
	// Area falls slowly, since an object that shrinks may only be half hidden.
	Area   float32
	Seen   int // counts the frames that showed it whole
	Hidden int // counts those since it last showed at all
	// Passing says that one of the key frames round it lacks it, so that its absence is no surprise.
	Passing bool
	// Drift is the share of it that went wrong since the key frame. Doubt adds this frame's.
	Drift, Doubt float32
	Memories     []Memories // by tracker
}

// Memories are those of one tracker. Latest has one at most, and Lasting the latest first.
type Memories struct{ Keys, Latest, Lasting []model.Memory }

func (o *Object) place(m rle.Mask) {
	o.Box, o.Area = m.Bounds(), max(float32(m.Area()), shrinking*shrinking*o.Area)
}

func (o *Object) isWhole(m rle.Mask) bool { return float32(m.Area()) > wholeShare*o.Area }

// follow moves the object to what a cut found of it. If that is a remnant, the rest is taken to be where it was expected.
func (o *Object) follow(found, before rle.Mask) {
	if found.Empty() {
		o.Hidden++
		return
	}
	expected := o.Box
	o.Hidden = 0
	if o.place(found); !o.isWhole(found) && o.Box.Overlaps(expected) {
		o.Box = o.Box.Union(expected.Inset(int((1 - shrinking) * meanSide(expected) / 2)))
	} else if o.isWhole(before) {
		o.Motion = centre(o.Box).Sub(centre(before.Bounds()))
	}
}

// remember adds a tracker's memory of this frame. It changes no slice in place, since earlier states share them.
func (o *Object) remember(tracker int, m model.Memory, lasting bool) {
	o.Memories = slices.Clone(o.Memories)
	own := &o.Memories[tracker]
	if own.Latest = []model.Memory{m}; lasting {
		own.Latest, own.Lasting = nil, slices.Concat(own.Latest, own.Lasting[:min(len(own.Lasting), model.RecentMemories-2)])
	}
}

func meanSide(box image.Rectangle) float32 { return float32(box.Dx()+box.Dy()) / 2 }

func centre(r image.Rectangle) image.Point { return r.Min.Add(r.Max).Div(2) }

// predict moves the object by the median of a coarse flow under its mask, or else as it moved last.
func (o *Object) predict(mask rle.Mask, step Step) {
	bounds := step.To.Rect
	if o.Hidden > 0 {
		o.Motion = image.Pt(int(damping*float32(o.Motion.X)), int(damping*float32(o.Motion.Y)))
	} else {
		window := o.Box.Union(o.Box.Add(o.Motion)).Inset(-leastMargin - int(searchMargin*meanSide(o.Box)))
		o.measureMotion(flow.Between(step.From, step.To, window.Intersect(bounds), searchPixels), mask)
	}
	// Its middle stays in the picture, so that an object that left is awaited at the edge.
	middle := image.Rectangle{centre(o.Box), centre(o.Box).Add(image.Pt(1, 1))}
	o.Box = o.Box.Add(model.Within(middle.Add(o.Motion), bounds).Min.Sub(middle.Min))
}

func (o *Object) measureMotion(field *flow.Field, mask rle.Mask) {
	var across, down []float64
	pitch, asked := 1+int(math.Sqrt(float64(mask.Area())))/16, 0
	for _, r := range mask.Runs() {
		for x := int(r.X0); x < int(r.X1) && int(r.Y)%pitch == 0; x += pitch {
			asked++
			if m := field.At(float32(x)+0.5, float32(r.Y)+0.5); m.Trust > 0.2 {
				across, down = append(across, float64(m.DX)), append(down, float64(m.DY))
			}
		}
	}
	if 8*len(across) > asked {
		slices.Sort(across)
		slices.Sort(down)
		o.Motion = image.Pt(int(math.Round(across[len(across)/2])), int(math.Round(down[len(down)/2])))
	}
}
