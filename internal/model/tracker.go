package model

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/rle"
)

// A Tracker is a network that finds an object again, from its memories of other frames.
// It is safe for concurrent use.
type Tracker interface {
	Traits() Traits
	// See returns a view of a frame, and of the one before, which is nil for a key frame.
	// Both have one size, and their corner at the origin.
	See(before, frame *image.NRGBA) View
}

// A View keeps what the objects of one frame share. It is safe for concurrent use.
type View interface {
	// Remember returns a memory of an object whose mask is given, and not empty.
	Remember(ctx context.Context, mask rle.Mask) (Memory, error)
	Find(ctx context.Context, t Target) (Sighting, error)
}

// A Memory is one object in one frame, in a form that only its tracker reads.
type Memory struct {
	Window image.Rectangle
	Data   []byte
}

// A Target is what is known of an object on the way from a key frame.
type Target struct {
	Label int
	// Box is where it is expected, and Motion how far that is from where it was.
	Box    image.Rectangle
	Motion image.Point
	// Mask is its pixels in the frame before, and Taken those of all objects.
	Mask, Taken rle.Mask
	// Hidden counts the frames since it was last seen.
	Hidden int
	// Keys are its memories of one or two key frames, the nearer first. Recent
	// are those of up to RecentMemories other frames, the latest first.
	Keys, Recent []Memory
}

// RecentMemories is the most that a Target has.
const RecentMemories = 5

// A Sighting is where a tracker finds an object. Its odds are Closed.
type Sighting struct {
	*Odds
	// Score is the IoU that it expects of its answer, and 0 if it does not see the object.
	Score float32
	// Remember returns the memory of this frame, given the object's mask, which is not empty.
	Remember func(ctx context.Context, mask rle.Mask) (Memory, error)
}

// Cover returns the share of each cell of a square grid over a window that a mask covers.
func Cover(mask rle.Mask, window image.Rectangle, side int) []float32 {
	plane, w, h := make([]float32, side*side), window.Dx(), window.Dy()
	// Lengths are in pixels times side, so that a cell is w by h.
	for _, r := range mask.Clip(window).Runs() {
		b := r.Bounds().Sub(window.Min)
		x0, x1, y0, y1 := b.Min.X*side, b.Max.X*side, b.Min.Y*side, b.Max.Y*side
		for y := y0 / h; y*h < y1; y++ {
			tall := float32(min(y1, (y+1)*h)-max(y0, y*h)) / float32(h) / float32(w)
			for x := x0 / w; x*w < x1; x++ {
				plane[y*side+x] += float32(tall * float32(min(x1, (x+1)*w)-max(x0, x*w)))
			}
		}
	}
	return plane
}

// Within moves a window as little as it must to lie within bounds, and cuts off what still does not.
func Within(window, bounds image.Rectangle) image.Rectangle {
	window = window.Sub(image.Pt(max(window.Max.X-bounds.Max.X, 0), max(window.Max.Y-bounds.Max.Y, 0)))
	return window.Add(image.Pt(max(bounds.Min.X-window.Min.X, 0), max(bounds.Min.Y-window.Min.Y, 0))).Intersect(bounds)
}
