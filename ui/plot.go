package ui

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/segment"
)

// A plot's height and the margins around its curves, in Fyne units.
const (
	plotHeight = 132
	plotLeft   = 44
	plotRight  = 12
	plotTop    = 32
	plotBottom = 22
)

var (
	energyColor = rgba(0x8f6be8ff)
	cutColor    = rgba(0x17a398ff)
)

// A scale lays values out along a plot's height.
type scale int

const (
	scaleLinear scale = iota
	scaleShares       // the curves add up to 1, and are stacked
	// scaleSignedLog is linear near 0 and logarithmic far from it. It suits the
	// free energy, which falls like −1/β toward the first stage.
	scaleSignedLog
)

// linearRange is where scaleSignedLog bends, as a share of the plot's range.
const linearRange = 0.01

// A curve has a value for each stage.
type curve struct {
	color  color.NRGBA
	values []float64
}

// A plot draws curves against log β, with the phase transitions marked and a
// cursor at one stage. A click or a drag picks the nearest stage.
type plot struct {
	widget.BaseWidget
	scale  scale
	OnPick func(index int)

	stages    []*segment.Stage
	curves    []curve
	low, high float64
	index     int

	title, reading *text
	raster         *canvas.Raster
	cursor         *canvas.Rectangle
	dot            *canvas.Circle
	axes           *fyne.Container
}

var (
	_ fyne.Tappable      = (*plot)(nil)
	_ fyne.Draggable     = (*plot)(nil)
	_ desktop.Cursorable = (*plot)(nil)
)

func newPlot(title string, onPick func(int)) *plot {
	p := &plot{OnPick: onPick, title: newCaption(title), reading: newCaption("").shrinking().aligned(fyne.TextAlignTrailing)}
	p.title.style.Bold, p.title.color = true, theme.ColorNameForeground
	p.raster, p.cursor, p.dot, p.axes = canvas.NewRaster(p.draw), &canvas.Rectangle{}, &canvas.Circle{StrokeWidth: 1.5}, &fyne.Container{}
	p.ExtendBaseWidget(p)
	return p
}

func (p *plot) setCurves(stages []*segment.Stage, curves ...curve) {
	p.stages, p.curves, p.low, p.high = stages, curves, 0, 1
	if p.scale != scaleShares {
		p.low, p.high = slices.Min(curves[0].values), slices.Max(curves[0].values)
	}
	p.index = min(p.index, len(stages)-1)
	p.Refresh()
}

// point moves the cursor, which draws no curve again.
func (p *plot) point(index int, reading string) {
	p.index = index
	p.reading.set(reading)
	p.placeCursor()
}

func (p *plot) Tapped(e *fyne.PointEvent) { p.pick(e.Position.X) }
func (p *plot) Dragged(e *fyne.DragEvent) { p.pick(e.Position.X) }
func (p *plot) DragEnd()                  {}
func (p *plot) Cursor() desktop.Cursor    { return desktop.PointerCursor }

func (p *plot) pick(x float32) {
	nearest := 0
	for i, s := range p.stages {
		if abs(p.x(s.Beta)-x) < abs(p.x(p.stages[nearest].Beta)-x) {
			nearest = i
		}
	}
	p.OnPick(nearest)
}

func (p *plot) x(beta float64) float32 {
	first, last := p.stages[0].Beta, p.stages[len(p.stages)-1].Beta
	return plotLeft + share(math.Log(beta), math.Log(first), math.Log(last))*(p.Size().Width-plotLeft-plotRight)
}

func (p *plot) y(value float64) float32 {
	return plotTop + (1-share(p.warp(value), p.warp(p.low), p.warp(p.high)))*(p.Size().Height-plotTop-plotBottom)
}

func (p *plot) isWarped() bool { return p.scale == scaleSignedLog && p.high > p.low }

func (p *plot) warp(value float64) float64 {
	if p.isWarped() {
		return math.Asinh(value / (linearRange * (p.high - p.low)))
	}
	return value
}

// middle returns the value at half the plot's height.
func (p *plot) middle() float64 {
	half := (p.warp(p.low) + p.warp(p.high)) / 2
	if p.isWarped() {
		return math.Sinh(half) * linearRange * (p.high - p.low)
	}
	return half
}

// share returns how far v lies from low to high, or ½ if they are equal.
func share(v, low, high float64) float32 {
	if !(high > low) {
		return 0.5
	}
	return float32((v - low) / (high - low))
}

func (p *plot) CreateRenderer() fyne.WidgetRenderer {
	objects := []fyne.CanvasObject{p.raster, p.axes, p.title, p.reading, p.cursor, p.dot}
	return newRenderer(p, objects, func() fyne.Size { return fyne.NewSize(150, plotHeight) }, func(size fyne.Size) {
		titleWidth := p.title.MinSize().Width
		place(p.title, 10, 4, titleWidth, 16)
		place(p.reading, 16+titleWidth, 4, size.Width-titleWidth-16-plotRight, 16)
		p.raster.Resize(size)
		p.cursor.FillColor = theme.Color(theme.ColorNameForeground)
		p.dot.FillColor, p.dot.StrokeColor = p.cursor.FillColor, theme.Color(colorCard)
		if len(p.stages) > 0 {
			p.labelAxes(size)
			p.placeCursor()
		}
	})
}

func (p *plot) placeCursor() {
	const radius = 4.5
	x := p.x(p.stages[p.index].Beta)
	place(p.cursor, x-0.75, plotTop-2, 1.5, p.Size().Height-plotTop-plotBottom+4)
	if p.scale != scaleShares {
		place(p.dot, x-radius, p.y(p.curves[0].values[p.index])-radius, 2*radius, 2*radius)
	}
}

func (p *plot) labelAxes(size fyne.Size) {
	p.axes.Objects = nil
	p.axes.Resize(size)
	put := func(s string, align fyne.TextAlign, x, y, width float32) {
		t := &canvas.Text{Text: s, Color: theme.Color(theme.ColorNamePlaceHolder), TextSize: 10, Alignment: align}
		place(t, x, y-7, width, 14)
		p.axes.Objects = append(p.axes.Objects, t)
	}
	for _, v := range []float64{p.low, p.middle(), p.high} {
		s := compact(v, 3)
		if p.scale == scaleShares {
			s = fmt.Sprintf("%.0f%%", 100*v)
		}
		put(s, fyne.TextAlignTrailing, 0, p.y(v), plotLeft-6)
	}
	const tickWidth = 30
	baseline, free := size.Height-plotBottom/2, float32(0)
	put("β", fyne.TextAlignLeading, 10, baseline, 10)
	for _, beta := range p.ticks() {
		if x := p.x(beta) - tickWidth/2; x >= free {
			put(compact(beta, 2), fyne.TextAlignCenter, x, baseline, tickWidth)
			free = x + tickWidth
		}
	}
}

// ticks returns round values of β within the plot: 1, 2 and 5 times the powers of ten.
func (p *plot) ticks() (betas []float64) {
	first, last := p.stages[0].Beta, p.stages[len(p.stages)-1].Beta
	for exponent := math.Floor(math.Log10(first)); exponent <= math.Log10(last); exponent++ {
		for _, digit := range []float64{1, 2, 5} {
			if beta := digit * math.Pow(10, exponent); beta >= first && beta <= last {
				betas = append(betas, beta)
			}
		}
	}
	return betas
}

// compact writes v to so many significant digits, as in "12.3k".
func compact(v float64, digits int) string {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	suffix := ""
	for _, next := range []string{"k", "M", "G"} {
		if math.Abs(v) >= 1000 {
			v, suffix = v/1000, next
		}
	}
	return strconv.FormatFloat(v, 'g', max(digits, 3), 64) + suffix
}
