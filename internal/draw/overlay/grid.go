package overlay

import (
	"image"
	"math"
	"sort"
)

// A grid maps the part of a frame that the picture covers to picture pixels.
// Its coordinates, and its Viewport, count from that part's top left corner.
type grid struct {
	Viewport
	visible image.Rectangle // in the frame
	xs, ys  []int           // the picture's column or row under each pixel's centre
}

func newGrid(frame, picture image.Point, v Viewport) grid {
	if !(v.Zoom > 0) {
		return grid{}
	}
	x0, x1 := covered(v.X, v.Zoom, frame.X, picture.X)
	y0, y1 := covered(v.Y, v.Zoom, frame.Y, picture.Y)
	g := grid{visible: image.Rect(x0, y0, x1, y1)}
	g.Viewport = Viewport{X: v.X + float64(x0)/v.Zoom, Y: v.Y + float64(y0)/v.Zoom, Zoom: v.Zoom}
	g.xs = samples(g.X, g.Zoom, 0, x1-x0, picture.X)
	g.ys = samples(g.Y, g.Zoom, 0, y1-y0, picture.Y)
	return g
}

// centre returns the picture coordinate of the centre of frame pixel i.
func centre(origin, zoom float64, i int) float64 { return origin + (float64(i)+0.5)/zoom }

// covered returns the range of frame pixels whose centres lie in the picture.
func covered(origin, zoom float64, frame, picture int) (lo, hi int) {
	lo = sort.Search(frame, func(i int) bool { return centre(origin, zoom, i) >= 0 })
	hi = sort.Search(frame, func(i int) bool { return centre(origin, zoom, i) >= float64(picture) })
	return lo, hi
}

// samples returns the picture pixel nearest to each frame pixel in [lo, hi).
func samples(origin, zoom float64, lo, hi, picture int) []int {
	s := make([]int, hi-lo)
	for i := range s {
		s[i] = int(min(max(centre(origin, zoom, lo+i), 0), float64(picture-1)))
	}
	return s
}

// A tap is where linear interpolation reads along one axis: at first and first+1.
type tap struct {
	first  uint32
	weight uint32 // of first+1
}

// taps needs a picture of two pixels or more along the axis.
func taps(origin, zoom float64, n, picture int) []tap {
	t := make([]tap, n)
	for i := range t {
		at := max(centre(origin, zoom, i)-0.5, 0)
		first := min(math.Floor(at), float64(picture-2))
		t[i] = tap{first: uint32(first), weight: weight(at - first)}
	}
	return t
}
