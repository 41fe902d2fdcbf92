// Package learned asks a network what the marks mean. The answer is a map of
// log-odds, which the cut takes as one more unary term.
package learned

import (
	"image"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// A Map holds a network's log-odds on a square grid stretched over a window.
type Map struct {
	Window image.Rectangle // in the picture
	Side   int
	// Pretrained says that the network had the encoder's tokens.
	Pretrained bool
	// Odds are by column. A column that has none, as the background of one
	// object, counts as 0 everywhere.
	Odds [][]float32
}

// Marks are what a network is told, in the picture's coordinates.
type Marks struct {
	Box    image.Rectangle // or empty
	Labels []uint8         // by column
	Runs   []bitmap.Run
}

// A Network looks at one picture.
type Network struct {
	Picture    *image.NRGBA
	Look       func(window image.Rectangle) (*model.View, error)
	Pretrained bool
}

// ask runs the network on a window. In a box, or with two labels, it asks for
// all that is not background at once. Otherwise it asks for each marked label
// against the others.
func (n Network) ask(window image.Rectangle, m Marks) (*Map, error) {
	view, err := n.Look(window)
	if err != nil {
		return nil, err
	}
	a := &Map{Window: window, Side: view.Side, Pretrained: n.Pretrained, Odds: make([][]float32, len(m.Labels))}
	if !m.Box.Empty() || len(m.Labels) == 2 {
		object := view.Odds(a.planes(m, func(label uint8) bool { return label != 0 }))
		if len(m.Runs) == 0 && share(m.Box, window) > bareBox {
			a.tellGround(object, model.Stretch(n.Picture, window, a.Side, a.Side))
		}
		for j := 1; j < len(a.Odds); j++ {
			a.Odds[j] = object
		}
		return a, nil
	}
	var marked [256]bool
	for _, r := range m.Runs {
		marked[r.Value] = true
	}
	parallel.For(len(a.Odds), 1, func(j, _ int) {
		if marked[m.Labels[j]] {
			a.Odds[j] = view.Odds(a.planes(m, func(label uint8) bool { return label == m.Labels[j] }))
		}
	})
	if a.Odds[0] != nil { // each difference between two labels would count twice
		for _, odds := range a.Odds {
			for i := range odds {
				odds[i] /= 2
			}
		}
	}
	return a, nil
}

// planes draws the box, the marks for a label and those against it on the grid.
func (a *Map) planes(m Marks, isFor func(label uint8) bool) (planes [3][]float32) {
	side, size := a.Side, a.Window.Size()
	for i := range planes {
		planes[i] = make([]float32, side*side)
	}
	box := m.Box.Sub(a.Window.Min)
	across, down := coverage(box.Min.X, box.Max.X, size.X, side), coverage(box.Min.Y, box.Max.Y, size.Y, side)
	for y, v := range down {
		for x, u := range across {
			planes[0][y*side+x] = u * v
		}
	}
	for _, r := range m.Runs {
		b := r.Bounds().Intersect(a.Window).Sub(a.Window.Min)
		if b.Empty() {
			continue
		}
		plane := planes[2]
		if isFor(r.Value) {
			plane = planes[1]
		}
		x0, x1 := cells(b.Min.X, b.Max.X, size.X, side)
		for y, y1 := cells(b.Min.Y, b.Max.Y, size.Y, side); y < y1; y++ {
			numeric.Fill(plane[y*side:][x0:x1], 1)
		}
	}
	return planes
}

// coverage returns the share of each cell that the pixels from lo to hi cover.
func coverage(lo, hi, pixels, side int) []float32 {
	share := make([]float32, side)
	for i := range share {
		share[i] = float32(max(0, min(hi*side, (i+1)*pixels)-max(lo*side, i*pixels))) / float32(pixels)
	}
	return share
}

// cells returns those whose centres the pixels from lo to hi cover, and at least one.
func cells(lo, hi, pixels, side int) (from, to int) {
	from, to = (2*lo*side+pixels)/(2*pixels), (2*hi*side+pixels)/(2*pixels)
	if from == to {
		from = (lo + hi) * side / (2 * pixels)
		to = from + 1
	}
	return from, to
}

// At sets odds, by column, to their values at a point of the picture, where
// the top left pixel has its centre at ½, ½.
func (a *Map) At(x, y float32, odds []float32) {
	col, s := between(x-float32(a.Window.Min.X), a.Window.Dx(), a.Side)
	row, t := between(y-float32(a.Window.Min.Y), a.Window.Dy(), a.Side)
	for j, plane := range a.Odds {
		if plane == nil {
			odds[j] = 0
			continue
		}
		above, below := plane[row*a.Side+col:][:2], plane[(row+1)*a.Side+col:][:2]
		top := above[0] + s*(above[1]-above[0])
		odds[j] = top + t*(below[0]+s*(below[1]-below[0])-top)
	}
}

// AtPixel is At for a pixel of a window that was halved so many times.
func (a *Map) AtPixel(window image.Rectangle, level int, x, y float32, odds []float32) {
	scale := float32(int(1) << level)
	a.At(float32(window.Min.X)+(x+0.5)*scale, float32(window.Min.Y)+(y+0.5)*scale, odds)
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

// extent returns the bounds, in the picture, of where any object's log-odds
// exceed the background's by more than least.
func (a *Map) extent(least float32) image.Rectangle {
	var in image.Rectangle
	for _, plane := range a.Odds[1:] {
		for i, odds := range plane {
			if a.Odds[0] != nil {
				odds -= a.Odds[0][i]
			}
			if odds > least {
				in = in.Union(image.Rect(i%a.Side, i/a.Side, i%a.Side+1, i/a.Side+1))
			}
		}
	}
	size, up := a.Window.Size(), a.Side-1
	return image.Rect(in.Min.X*size.X/a.Side, in.Min.Y*size.Y/a.Side, (in.Max.X*size.X+up)/a.Side, (in.Max.Y*size.Y+up)/a.Side).Add(a.Window.Min)
}
