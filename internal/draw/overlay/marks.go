package overlay

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

const (
	markOpacity = 0.92
	// A pale halo sets a mark off from the tint of its own label.
	haloOpacity = 0.7
	// minRadius keeps thin strokes visible in a reduced picture, in frame pixels.
	minRadius = 1.2
)

// Marks are those on one object: loaded scribbles, and the strokes over them.
type Marks struct {
	For, Against rle.Mask
	Strokes      []segment.Stroke
	Color        color.NRGBA // of those for it
}

// marksPass draws the objects' marks. Enlarged, they are the very pixels that the solver gets.
// Reduced, they are painted in the grid's coordinates, which costs a frame's pixels and not the photo's.
func marksPass(g grid, all []Marks, background color.NRGBA) pass {
	layer := &labelLayer{}
	layer.paints[0] = paint{fill: untinted, edge: wash(white, haloOpacity)}
	ink := func(value uint8, c color.NRGBA) uint8 {
		layer.paints[value] = paint{fill: wash(solid(c), markOpacity), edge: wash(solid(c), markOpacity)}
		return value
	}
	seen, zoom := image.Rect(g.xs[0], g.ys[0], g.xs[len(g.xs)-1]+1, g.ys[len(g.ys)-1]+1), min(g.Zoom, 1)
	view, size := Viewport{X: g.X - float64(seen.Min.X), Y: g.Y - float64(seen.Min.Y), Zoom: g.Zoom}, seen.Size()
	left, top := float64(seen.Min.X), float64(seen.Min.Y)
	if g.Zoom < 1 {
		view, size, left, top = Viewport{Zoom: 1}, g.visible.Size(), g.X, g.Y
	}
	place := func(p image.Point) image.Point {
		return image.Pt(int(math.Floor((float64(p.X)+0.5-left)*zoom)), int(math.Floor((float64(p.Y)+0.5-top)*zoom)))
	}
	layer.src = image.NewGray(image.Rectangle{Max: size})
	for i, marks := range all {
		painted := rle.Split(marks.paint(layer.src.Rect, seen, zoom, place))
		painted[segment.MarkAgainst].Paint(layer.src, ink(1, background))
		painted[segment.MarkFor].Paint(layer.src, ink(uint8(2+i%250), marks.Color))
	}
	return layer.pass(g, view)
}

// paint returns the marks on the seen part of the picture, moved to their places within bounds.
func (marks Marks) paint(bounds, seen image.Rectangle, zoom float64, place func(image.Point) image.Point) *image.Gray {
	var placed segment.Marks
	for side, scribbled := range []rle.Mask{marks.Against, marks.For} {
		for _, r := range scribbled.Clip(seen).Runs() {
			b := r.Bounds()
			placed.Strokes = append(placed.Strokes, segment.Stroke{Label: uint8(side), Points: []image.Point{place(b.Min), place(b.Max.Sub(image.Pt(1, 1)))}})
		}
	}
	for _, s := range marks.Strokes {
		points := make([]image.Point, len(s.Points))
		for i, p := range s.Points {
			points[i] = place(p)
		}
		if s.Label, s.Points = min(s.Label, 1), slices.Compact(points); zoom < 1 {
			s.Radius = max(s.Radius*zoom, minRadius)
		}
		placed.Strokes = append(placed.Strokes, s)
	}
	var reach image.Rectangle
	for _, s := range placed.Strokes {
		reach = reach.Union(s.Bounds())
	}
	return placed.Paint(reach.Intersect(bounds))
}
