package inspector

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
	"github.com/kerf-cut/kerf/ui/internal/control"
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
	energyColor  = control.RGBA(0x8f6be8ff)
	entropyColor = control.RGBA(0xd9822bff)
	cutColor     = control.RGBA(0x17a398ff)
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

// A Curve has a value for each stage.
type Curve struct {
	color  color.NRGBA
	values []float64
}

// A Plot draws curves against log β, with the phase transitions marked and a
// cursor at one stage. A click or a drag picks the nearest stage.
type Plot struct {
	widget.BaseWidget
	scale  scale
	OnPick func(index int)

	stages    []*segment.Stage
	Curves    []Curve
	low, high float64
	index     int

	title, reading *control.Text
	raster         *canvas.Raster
	cursor         *canvas.Rectangle
	dot            *canvas.Circle
	axes           *fyne.Container
}

var (
	_ fyne.Tappable      = (*Plot)(nil)
	_ fyne.Draggable     = (*Plot)(nil)
	_ desktop.Cursorable = (*Plot)(nil)
)

func newPlot(title string, onPick func(int)) *Plot {
	p := &Plot{OnPick: onPick, title: control.NewCaption(title), reading: control.NewCaption("").Shrinking().Aligned(fyne.TextAlignTrailing)}
	p.title.Style.Bold, p.title.ColorName = true, theme.ColorNameForeground
	p.raster, p.cursor, p.dot, p.axes = canvas.NewRaster(p.draw), &canvas.Rectangle{}, &canvas.Circle{StrokeWidth: 1.5}, &fyne.Container{}
	p.ExtendBaseWidget(p)
	return p
}

func (p *Plot) setCurves(stages []*segment.Stage, curves ...Curve) {
	p.stages, p.Curves, p.low, p.high = stages, curves, 0, 1
	if p.scale != scaleShares {
		p.low, p.high = slices.Min(curves[0].values), slices.Max(curves[0].values)
	}
	p.index = min(p.index, len(stages)-1)
	p.Refresh()
}

// point moves the cursor, which draws no curve again.
func (p *Plot) point(index int, reading string) {
	p.index = index
	p.reading.Set(reading)
	p.placeCursor()
}

func (p *Plot) Tapped(e *fyne.PointEvent) { p.pick(e.Position.X) }
func (p *Plot) Dragged(e *fyne.DragEvent) { p.pick(e.Position.X) }
func (p *Plot) DragEnd()                  {}
func (p *Plot) Cursor() desktop.Cursor    { return desktop.PointerCursor }

func (p *Plot) pick(x float32) {
	distance := func(s *segment.Stage) float64 { return math.Abs(float64(p.X(s.Beta) - x)) }
	nearest := 0
	for i, s := range p.stages {
		if distance(s) < distance(p.stages[nearest]) {
			nearest = i
		}
	}
	p.OnPick(nearest)
}

func (p *Plot) X(beta float64) float32 {
	first, last := p.stages[0].Beta, p.stages[len(p.stages)-1].Beta
	return plotLeft + share(math.Log(beta), math.Log(first), math.Log(last))*(p.Size().Width-plotLeft-plotRight)
}

func (p *Plot) y(value float64) float32 {
	return plotTop + (1-share(p.warp(value), p.warp(p.low), p.warp(p.high)))*(p.Size().Height-plotTop-plotBottom)
}

func (p *Plot) isWarped() bool { return p.scale == scaleSignedLog && p.high > p.low }

func (p *Plot) warp(value float64) float64 {
	if p.isWarped() {
		return math.Asinh(value / (linearRange * (p.high - p.low)))
	}
	return value
}

// middle returns the value at half the plot's height.
func (p *Plot) middle() float64 {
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

func (p *Plot) CreateRenderer() fyne.WidgetRenderer {
	objects := []fyne.CanvasObject{p.raster, p.axes, p.title, p.reading, p.cursor, p.dot}
	return control.NewRenderer(p, objects, func() fyne.Size { return fyne.NewSize(110, plotHeight) }, func(size fyne.Size) {
		titleWidth := p.title.MinSize().Width
		control.Place(p.title, 10, 4, titleWidth, 16)
		control.Place(p.reading, 16+titleWidth, 4, size.Width-titleWidth-16-plotRight, 16)
		p.raster.Resize(size)
		p.cursor.FillColor = theme.Color(theme.ColorNameForeground)
		p.dot.FillColor, p.dot.StrokeColor = p.cursor.FillColor, theme.Color(control.ColorCard)
		if len(p.stages) > 0 {
			p.labelAxes(size)
			p.placeCursor()
		}
	})
}

func (p *Plot) placeCursor() {
	const radius = 4.5
	x := p.X(p.stages[p.index].Beta)
	control.Place(p.cursor, x-0.75, plotTop-2, 1.5, p.Size().Height-plotTop-plotBottom+4)
	if p.scale != scaleShares {
		control.Place(p.dot, x-radius, p.y(p.Curves[0].values[p.index])-radius, 2*radius, 2*radius)
	}
}

func (p *Plot) labelAxes(size fyne.Size) {
	p.axes.Objects = nil
	p.axes.Resize(size)
	put := func(s string, align fyne.TextAlign, x, y, width float32) {
		t := &canvas.Text{Text: s, Color: theme.Color(theme.ColorNamePlaceHolder), TextSize: 10, Alignment: align}
		control.Place(t, x, y-7, width, 14)
		p.axes.Objects = append(p.axes.Objects, t)
	}
	for _, v := range []float64{p.low, p.middle(), p.high} {
		s := compact(v, 3)
		if p.scale == scaleShares {
			s = fmt.Sprintf("%.0f%%", 100*v)
		}
		put(s, fyne.TextAlignTrailing, 0, p.y(v), plotLeft-6)
	}
	if x, ok := p.pixelsBegin(); ok {
		put("pixels", fyne.TextAlignLeading, x+4, plotTop-8, 40)
	}
	const tickWidth = 30
	baseline, free := size.Height-plotBottom/2, float32(0)
	put("β", fyne.TextAlignLeading, 10, baseline, 10)
	for _, beta := range p.ticks() {
		if x := p.X(beta) - tickWidth/2; x >= free {
			put(compact(beta, 2), fyne.TextAlignCenter, x, baseline, tickWidth)
			free = x + tickWidth
		}
	}
}

// pixelsBegin returns where the stages on the regions give way to those on the pixels, if they do.
func (p *Plot) pixelsBegin() (x float32, ok bool) {
	i := firstOnPixels(p.stages)
	if i == len(p.stages) {
		return 0, false
	}
	return (p.X(p.stages[i-1].Beta) + p.X(p.stages[i].Beta)) / 2, true
}

// ticks returns round values of β within the plot: 1, 2 and 5 times the powers of ten.
func (p *Plot) ticks() (betas []float64) {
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
