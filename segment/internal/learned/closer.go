package learned

import (
	"image"
	"math/bits"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// A network sees a window at one size, so a small object in a wide window gets
// few cells. Then it is asked again, round its first answer.
const (
	faint     = -1   // the log-odds from which a cell may belong to the object
	slack     = 0.1  // round what was found, as a share of its mean side
	looseBox  = 0.45 // a box is loose if the object's would have this share of its area
	wideView  = 0.6  // and a window is wide likewise
	gridLines = 8    // across a snapped window, at most
	mostLooks = 2    // after the first
)

// InBox returns the answer for marks with a box, and the box, which is smaller
// than theirs if that was loose.
func (n Network) InBox(m Marks) (*Map, image.Rectangle, error) {
	for looks := 0; ; looks++ {
		answer, err := n.ask(model.WindowRound(m.Box, n.Picture.Rect), m)
		if err != nil {
			return nil, m.Box, err
		}
		found := answer.found(m)
		closer := padded(found, slack).Intersect(m.Box)
		if looks == mostLooks || found.Empty() || closer.Empty() || share(closer, m.Box) > looseBox {
			return answer, m.Box, nil
		}
		m.Box = closer
	}
}

// Glance is InBox without a second look.
func (n Network) Glance(m Marks) (*Map, error) {
	return n.ask(model.WindowRound(m.Box, n.Picture.Rect), m)
}

// Around returns the answer for marks with no box, in as much of a window as the objects need.
func (n Network) Around(m Marks, whole image.Rectangle) (*Map, error) {
	wide, err := n.ask(whole, m)
	if err != nil {
		return nil, err
	}
	found := wide.found(m)
	for range mostLooks {
		window := snapped(model.WindowRound(padded(found, slack/2), whole)).Intersect(whole)
		if found.Empty() || share(window, whole) > wideView {
			break
		}
		answer, err := n.ask(window, m)
		if err != nil {
			return nil, err
		}
		now := answer.found(m)
		if padded(now, 0).Intersect(whole).In(window) {
			return answer, nil
		}
		found = found.Union(padded(now, 2*slack)) // the object runs on past the window
	}
	return wide, nil
}

// found returns the bounds of the objects and of their marks.
func (a *Map) found(m Marks) image.Rectangle {
	return a.extent(faint).Union(bitmap.Extent(m.Runs))
}

func share(part, whole image.Rectangle) float32 {
	return float32(numeric.Area(part)) / float32(numeric.Area(whole))
}

func padded(r image.Rectangle, share float32) image.Rectangle {
	return r.Inset(-2 - int(share*float32(r.Dx()+r.Dy())/2))
}

// snapped rounds a window outwards to a coarse grid, so that a further click
// usually leads to the same window, whose tokens are kept.
func snapped(r image.Rectangle) image.Rectangle {
	pitch := 1 << bits.Len(uint((r.Dx()+r.Dy())/2/gridLines))
	return image.Rectangle{r.Min.Div(pitch).Mul(pitch), r.Max.Add(image.Pt(pitch-1, pitch-1)).Div(pitch).Mul(pitch)}
}
