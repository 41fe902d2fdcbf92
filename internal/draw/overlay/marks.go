package overlay

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment"
)

const (
	markOpacity = 0.92
	// A pale halo sets a mark off from the tint of its own label.
	haloOpacity = 0.7
	// minRadius keeps thin strokes visible in a reduced picture, in frame pixels.
	minRadius = 1.2
)

// marksPass draws strokes and scribbles. Enlarged, they are the very pixels
// that the solver gets.
func marksPass(g grid, marks segment.Marks, labels label.Set) pass {
	layer := &labelLayer{}
	layer.paints[0] = paint{fill: untinted, edge: wash(white, haloOpacity)}
	for id, l := range lookUp(labels)[:255] {
		ink := wash(l.colour, markOpacity)
		layer.paints[id+1], layer.hidden[id+1] = paint{fill: ink, edge: ink}, l.hidden
	}
	if g.Zoom < 1 {
		layer.src = reduceMarks(marks, g).Paint(image.Rectangle{Max: g.visible.Size()})
		return layer.pass(g, Viewport{Zoom: 1})
	}
	seen := image.Rect(g.xs[0], g.ys[0], g.xs[len(g.xs)-1]+1, g.ys[len(g.ys)-1]+1)
	layer.src = marks.Paint(seen)
	return layer.pass(g, Viewport{X: g.X - float64(seen.Min.X), Y: g.Y - float64(seen.Min.Y), Zoom: g.Zoom})
}

// reduceMarks returns the marks in the grid's coordinates, so that painting
// them costs a frame's pixels and not the photo's.
func reduceMarks(marks segment.Marks, g grid) segment.Marks {
	place := func(v int, origin float64) int { return int(math.Floor((float64(v) + 0.5 - origin) * g.Zoom)) }
	var reduced segment.Marks
	for _, s := range marks.Strokes {
		var points []image.Point
		for _, p := range s.Points {
			p = image.Pt(place(p.X, g.X), place(p.Y, g.Y))
			if len(points) == 0 || p != points[len(points)-1] {
				points = append(points, p)
			}
		}
		s.Points, s.Radius = points, max(s.Radius*g.Zoom, minRadius)
		reduced.Strokes = append(reduced.Strokes, s)
	}
	if src := marks.Scribbles; src != nil {
		dst := image.NewGray(image.Rectangle{Max: g.visible.Size()})
		parallel.For(len(g.ys), bandHeight, func(lo, hi int) {
			for y := lo; y < hi; y++ {
				pick(dst.Pix[y*dst.Stride:], src.Pix[g.ys[y]*src.Stride:], g.xs)
			}
		})
		reduced.Scribbles = dst
	}
	return reduced
}
