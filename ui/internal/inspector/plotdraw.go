package inspector

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/image/vector"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// draw paints the plot's grid, curves and transitions.
func (p *Plot) draw(width, height int) image.Image {
	size := p.Size()
	pen := pen{dst: image.NewRGBA(image.Rect(0, 0, width, height)), density: float32(width) / max(size.Width, 1)}
	if len(p.stages) == 0 {
		return pen.dst
	}
	left, right := float32(plotLeft), size.Width-plotRight
	top, bottom := float32(plotTop), size.Height-plotBottom
	for _, y := range []float32{top, (top + bottom) / 2, bottom} {
		pen.stroke(theme.Color(theme.ColorNameSeparator), 1, fyne.NewPos(left, y), fyne.NewPos(right, y))
	}
	if p.scale == scaleShares {
		p.drawStack(&pen)
	} else {
		// Sums over regions and over pixels are no one curve.
		c, split := p.Curves[0], firstOnPixels(p.stages)
		all := p.points(c.values)
		for _, line := range [][]fyne.Position{all[:split], all[split:]} {
			if len(line) > 1 {
				floor := []fyne.Position{{X: line[len(line)-1].X, Y: bottom}, {X: line[0].X, Y: bottom}}
				pen.fill(control.Faded(c.color, 40), slices.Concat(line, floor))
				pen.stroke(c.color, 1.5, line...)
			}
		}
		pen.dots(c.color, 2.2, all)
	}
	ink := control.ThemeColor(theme.ColorNameForeground)
	if x, ok := p.pixelsBegin(); ok {
		pen.stroke(control.Faded(ink, 90), 1, fyne.NewPos(x, top-12), fyne.NewPos(x, bottom))
	}
	for _, s := range p.stages {
		if x := p.X(s.Beta); s.Transition {
			pen.fill(ink, []fyne.Position{{X: x - 4, Y: top - 9}, {X: x + 4, Y: top - 9}, {X: x, Y: top - 2}})
			var dashes [][]fyne.Position
			for y := top; y < bottom; y += 6 {
				dashes = append(dashes, bar(fyne.NewPos(x, y), fyne.NewPos(x, min(y+3, bottom)), 1))
			}
			pen.fill(control.Faded(ink, 130), dashes...)
		}
	}
	return pen.dst
}

// drawStack draws each part's mass as a band, with the background's on top.
func (p *Plot) drawStack(pen *pen) {
	sums := make([]float64, len(p.stages))
	below := p.points(sums)
	for _, c := range slices.Concat(p.Curves[1:], p.Curves[:1]) {
		for i, v := range c.values {
			sums[i] += v
		}
		above := p.points(sums)
		slices.Reverse(below)
		pen.fill(control.Faded(c.color, 215), slices.Concat(above, below))
		below = above
	}
}

func (p *Plot) points(values []float64) []fyne.Position {
	points := make([]fyne.Position, len(values))
	for i, v := range values {
		points[i] = fyne.NewPos(p.X(p.stages[i].Beta), p.y(v))
	}
	return points
}

// A pen draws smooth shapes, given in Fyne units.
type pen struct {
	dst     *image.RGBA
	density float32
	shapes  vector.Rasterizer
}

// fill paints the union of polygons that all turn the same way.
func (p *pen) fill(c color.Color, polygons ...[]fyne.Position) {
	p.shapes.Reset(p.dst.Rect.Dx(), p.dst.Rect.Dy())
	p.shapes.DrawOp = draw.Over
	for _, polygon := range polygons {
		p.shapes.MoveTo(polygon[0].X*p.density, polygon[0].Y*p.density)
		for _, v := range polygon[1:] {
			p.shapes.LineTo(v.X*p.density, v.Y*p.density)
		}
		p.shapes.ClosePath()
	}
	p.shapes.Draw(p.dst, p.dst.Rect, image.NewUniform(c), image.Point{})
}

func (p *pen) stroke(c color.Color, width float32, points ...fyne.Position) {
	var bars [][]fyne.Position
	for i := 1; i < len(points); i++ {
		bars = append(bars, bar(points[i-1], points[i], width))
	}
	p.fill(c, bars...)
}

func (p *pen) dots(c color.Color, radius float64, centres []fyne.Position) {
	const corners = 12
	discs := make([][]fyne.Position, len(centres))
	for i, centre := range centres {
		for corner := range corners {
			sin, cos := math.Sincos(2 * math.Pi * float64(corner) / corners)
			discs[i] = append(discs[i], centre.AddXY(float32(radius*cos), float32(radius*sin)))
		}
	}
	p.fill(c, discs...)
}

// bar returns the rectangle of a given width around the line from a to b.
func bar(a, b fyne.Position, width float32) []fyne.Position {
	sin, cos := math.Sincos(math.Atan2(float64(b.Y-a.Y), float64(b.X-a.X)))
	side := fyne.NewDelta(float32(-sin)*width/2, float32(cos)*width/2)
	return []fyne.Position{a.Add(side), b.Add(side), b.Subtract(side), a.Subtract(side)}
}
