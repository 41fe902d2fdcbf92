package model

import (
	"image"

	"github.com/kerf-cut/kerf/internal/kernel"
)

// Never is the log-odds of an object where it cannot be.
const Never = -10

// Odds are the log-odds of an object, on a square grid that is stretched over a window.
type Odds struct {
	Window image.Rectangle // in the picture
	Side   int
	Values []float32
	// Closed says that the object ends at the window.
	Closed bool
}

// At returns the log-odds at a point of the picture, whose top left pixel has its centre at ½, ½.
// Beyond the window they are those of its edge, or Never.
func (o *Odds) At(x, y float32) float32 {
	if o.Closed && !image.Pt(int(x), int(y)).In(o.Window) {
		return Never
	}
	col, s := between(x-float32(o.Window.Min.X), o.Window.Dx(), o.Side)
	row, t := between(y-float32(o.Window.Min.Y), o.Window.Dy(), o.Side)
	above, below := o.Values[row*o.Side+col:][:2], o.Values[(row+1)*o.Side+col:][:2]
	top := above[0] + s*(above[1]-above[0])
	return top + t*(below[0]+s*(below[1]-below[0])-top)
}

// between returns the cell before a position, and the share of the way to the next.
func between(at float32, pixels, side int) (cell int, share float32) {
	at = at*float32(side)/float32(pixels) - 0.5
	switch {
	case at <= 0:
		return 0, 0
	case at >= float32(side-1):
		return side - 2, 1
	}
	return int(at), at - float32(int(at))
}

// Extent returns the bounds, in the picture, of where the log-odds exceed least.
func (o *Odds) Extent(least float32) image.Rectangle {
	var in image.Rectangle
	for i, odds := range o.Values {
		if odds > least {
			in = in.Union(image.Rect(i%o.Side, i/o.Side, i%o.Side+1, i/o.Side+1))
		}
	}
	size, up := o.Window.Size(), o.Side-1
	return image.Rect(in.Min.X*size.X/o.Side, in.Min.Y*size.Y/o.Side, (in.Max.X*size.X+up)/o.Side, (in.Max.Y*size.Y+up)/o.Side).Add(o.Window.Min)
}

// Sureness returns the IoU that the cells with positive odds would be expected to have with the object,
// if the odds were true. It is 0 if there are none.
func (o *Odds) Sureness() float32 {
	var both, either float32
	for _, odds := range o.Values {
		if p := 1 / (1 + kernel.Exp(min(-odds, -Never))); odds > 0 {
			both, either = both+p, either+1
		} else {
			either += p
		}
	}
	return both / max(either, 1)
}
