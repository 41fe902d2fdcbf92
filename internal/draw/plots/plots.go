// Package plots draws partitioned graphs, the course of an annealing, and runs
// of moving graphs, as SVG or PNG.
package plots

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
)

const (
	fontVariant = "Sans"
	dpi         = 144
	margin      = vg.Length(10)
	maxLegend   = 16 // entries
	maxName     = 24 // characters
	lineWidth   = vg.Length(1.6)
	legendRoom  = 0.2 // of a panel's width, kept free of curves
)

var (
	grey      = color.Gray{Y: 120}
	lightGrey = color.Gray{Y: 228}
	red       = color.NRGBA{R: 200, G: 30, B: 30, A: 255}
	dashes    = []vg.Length{4, 3}
)

// Color returns the colour of a part or a curve: those of a photo's objects.
func Color(i int) color.NRGBA { return label.Default(uint8(1 + i%254)).Color }

// CheckPath reports whether a figure can be saved under that name.
func CheckPath(path string) error {
	if ext := strings.ToLower(filepath.Ext(path)); ext != ".svg" && ext != ".png" {
		return fmt.Errorf("%s: a plot's name must end in .svg or .png", path)
	}
	return nil
}

// Figure is a grid of panels, by row and column.
type Figure struct {
	panels        [][]*plot.Plot
	width, height vg.Length
	names         []string // the user's, where it shows them
}

// Save writes the figure as SVG or PNG, according to the path's extension.
func (f *Figure) Save(path string) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	var canvas vg.CanvasWriterTo = vgsvg.New(f.width, f.height)
	if isPNG(path) {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(f.width, f.height), vgimg.UseDPI(dpi))}
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	tiles := draw.Tiles{
		Rows: len(f.panels), Cols: len(f.panels[0]),
		PadTop: margin, PadBottom: margin, PadLeft: margin, PadRight: margin, PadX: 2 * margin, PadY: margin,
	}
	for i, row := range plot.Align(f.panels, tiles, page) {
		for j, tile := range row {
			f.panels[i][j].Draw(tile)
		}
	}
	return files.Write(path, func(w io.Writer) error {
		_, err := canvas.WriteTo(w)
		return err
	})
}

func newPanel(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	for _, style := range []*draw.TextStyle{
		&p.Title.TextStyle, &p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label, &p.Legend.TextStyle,
	} {
		style.Font.Variant = fontVariant
	}
	p.Title.Padding, p.Legend.Top, p.Legend.TextStyle.Font.Size = margin/2, true, 9
	p.Legend.Padding = 2
	return p
}

func newChart(title, x, y string) *plot.Plot {
	p, grid := newPanel(title, x, y), plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, lightGrey
	p.Add(grid)
	return p
}

// addCurve draws y against x, and lists it in the legend if it has a name.
func addCurve(p *plot.Plot, name string, c color.Color, x, y []float64) *plotter.Line {
	line := &plotter.Line{LineStyle: draw.LineStyle{Color: c, Width: lineWidth}}
	for i := range x {
		if !math.IsInf(x[i]+y[i], 0) && !math.IsNaN(x[i]+y[i]) {
			line.XYs = append(line.XYs, plotter.XY{X: x[i], Y: y[i]})
		}
	}
	p.Add(line)
	if name != "" {
		p.Legend.Add(shorten(name), line)
	}
	return line
}

func shorten(name string) string {
	if letters := []rune(name); len(letters) > maxName {
		return string(letters[:maxName-1]) + "…"
	}
	return name
}

// marks are dashed vertical lines across a panel.
type marks struct {
	at    []float64
	color color.Color
}

func (m marks) style() draw.LineStyle {
	return draw.LineStyle{Color: m.color, Width: 0.8, Dashes: dashes}
}

func (m marks) Plot(c draw.Canvas, p *plot.Plot) {
	place, _ := p.Transforms(&c)
	for _, x := range m.at {
		c.StrokeLine2(m.style(), place(x), c.Min.Y, place(x), c.Max.Y)
	}
}

func (m marks) Thumbnail(c *draw.Canvas) {
	c.StrokeLine2(m.style(), c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
}

// addTo draws the marks, and lists them in the legend if they have a name.
func (m marks) addTo(p *plot.Plot, name string) {
	if p.Add(m); name != "" && len(m.at) > 0 {
		p.Legend.Add(name, m)
	}
}
