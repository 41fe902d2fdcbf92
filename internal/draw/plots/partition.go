package plots

import (
	"context"
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/kerf-cut/kerf/solver"
)

const (
	maxDrawnNodes = 20_000
	maxDrawnEdges = 200_000
	// maxNamed is the most nodes that all get their names; each part's first seed always does.
	maxNamed   = 80
	nodeRadius = vg.Length(10)
)

// CheckSize reports whether g is small enough to draw.
func CheckSize(g *solver.Graph) error {
	if g.Nodes > maxDrawnNodes || len(g.Edges) > maxDrawnEdges {
		return fmt.Errorf("a drawing is limited to %d nodes and %d edges", maxDrawnNodes, maxDrawnEdges)
	}
	return nil
}

// Partition draws g with each node in the colour of its part, the seeds
// ringed and the cut edges in red.
func Partition(ctx context.Context, g *solver.Graph, seeds [][]int, r *solver.Result, name func(node int) string) (*Figure, error) {
	at, err := layout(ctx, g)
	if err != nil {
		return nil, err
	}
	p := newPanel(fmt.Sprintf("Cut of weight %.6g between %d terminals", r.Cut, len(seeds)), "", "")
	p.HideAxes()
	d := &drawing{g, r.Part, make([]bool, g.Nodes), nil, at, name}
	for _, set := range seeds {
		for _, v := range set {
			d.fixed[v] = true
		}
	}
	if g.Nodes <= maxNamed {
		for v := range g.Nodes {
			if !d.fixed[v] {
				d.named = append(d.named, v)
			}
		}
	}
	for _, set := range seeds {
		if g.Nodes > maxNamed {
			set = set[:1]
		}
		d.named = append(d.named, set...)
	}
	p.Add(d)
	figure := &Figure{[][]*plot.Plot{{p}}, 560, 580, nil}
	for _, v := range d.named {
		figure.names = append(figure.names, name(v))
	}
	return figure, nil
}

type drawing struct {
	*solver.Graph
	part  []int
	fixed []bool
	named []int // the nodes that are drawn large, with the seeds last and so on top
	at    []r2.Vec
	name  func(node int) string
}

func (d *drawing) Plot(c draw.Canvas, p *plot.Plot) {
	points := fit(d.at, draw.Crop(c, 3*nodeRadius, -3*nodeRadius, 2*nodeRadius, -2*nodeRadius))
	detail := vg.Length(min(1, math.Sqrt(maxNamed/float64(d.Nodes))))
	inner := draw.LineStyle{Color: color.Gray{Y: 175}, Width: max(0.25, detail)}
	cut := draw.LineStyle{Color: red, Width: max(0.5, 1.6*detail)}
	if d.Nodes <= maxNamed {
		cut.Dashes = dashes
	}
	for layer, style := range []draw.LineStyle{inner, cut} {
		for _, e := range d.Edges {
			if (d.part[e.From] != d.part[e.To]) == (layer == 1) {
				c.StrokeLines(style, []vg.Point{points[e.From], points[e.To]})
			}
		}
	}

	text := p.Legend.TextStyle
	text.XAlign, text.YAlign = draw.XCenter, draw.YCenter
	disc := func(at vg.Point, radius vg.Length, fill color.Color) {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: fill, Radius: radius, Shape: draw.CircleGlyph{}}, at)
	}
	if d.Nodes > maxNamed {
		radius := max(1, 0.6*detail*nodeRadius)
		for v, at := range points {
			if d.fixed[v] {
				disc(at, 1.4*radius, color.Black)
			}
			disc(at, radius, Color(d.part[v]))
		}
	}
	for _, v := range d.named {
		radius := nodeRadius
		if d.fixed[v] {
			radius += 2
			disc(points[v], radius+2, color.Black)
		}
		disc(points[v], radius, Color(d.part[v]))
		c.FillText(text, points[v], shorten(d.name(v)))
	}
}

// fit centres the positions on the canvas, as large as they go undistorted.
func fit(at []r2.Vec, c draw.Canvas) []vg.Point {
	lo, hi := at[0], at[0]
	for _, v := range at {
		lo, hi = r2.Vec{X: min(lo.X, v.X), Y: min(lo.Y, v.Y)}, r2.Vec{X: max(hi.X, v.X), Y: max(hi.Y, v.Y)}
	}
	scale := min(float64(c.Size().X)/(hi.X-lo.X), float64(c.Size().Y)/(hi.Y-lo.Y))
	points := make([]vg.Point, len(at))
	for i, v := range at {
		offset := r2.Scale(scale, r2.Sub(v, r2.Scale(0.5, r2.Add(lo, hi))))
		points[i] = c.Center().Add(vg.Point{X: vg.Length(offset.X), Y: vg.Length(offset.Y)})
	}
	return points
}
