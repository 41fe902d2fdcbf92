package model

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/rle"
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
	// Score is the IoU that the network expects of its answer, or 0 if it does not say.
	Score float32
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

// On returns the log-odds on another grid. Outside its own window there is no object.
func (o *Odds) On(window image.Rectangle, side int) []float32 {
	if window == o.Window && side == o.Side {
		return slices.Clone(o.Values)
	}
	closed, values := *o, make([]float32, side*side)
	closed.Closed = true
	width, height := float32(window.Dx())/float32(side), float32(window.Dy())/float32(side)
	for y := range side {
		for x := range side {
			values[y*side+x] = closed.At(float32(window.Min.X)+float32((float32(x)+0.5)*width), float32(window.Min.Y)+float32((float32(y)+0.5)*height))
		}
	}
	return values
}

// Above returns the cells whose log-odds exceed least.
func (o *Odds) Above(least float32) rle.Mask {
	cells := image.NewAlpha(image.Rect(0, 0, o.Side, o.Side))
	for i, odds := range o.Values {
		if odds > least {
			cells.Pix[i] = 255
		}
	}
	return rle.FromAlpha(cells)
}

// Extent returns the bounds, in the picture, of where the log-odds exceed least.
func (o *Odds) Extent(least float32) image.Rectangle { return o.InPicture(o.Above(least).Bounds()) }

// InPicture returns the pixels under some cells.
func (o *Odds) InPicture(in image.Rectangle) image.Rectangle {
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
