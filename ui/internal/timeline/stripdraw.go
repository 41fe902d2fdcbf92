package timeline

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"fyne.io/fyne/v2/theme"

	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// fullDoubt fills the track's height, unless a frame has more.
const fullDoubt = 0.4

// A pen draws in Fyne units on a picture in device pixels.
type pen struct {
	img     *image.RGBA
	density float32
}

func (p pen) pixel(v float32) int { return int(math.Round(float64(v * p.density))) }

func (p pen) fill(r image.Rectangle, c color.NRGBA) {
	draw.Draw(p.img, r, image.NewUniform(c), image.Point{}, draw.Over)
}

func (p pen) box(x0, y0, x1, y1 float32, c color.NRGBA) {
	p.fill(image.Rect(p.pixel(x0), p.pixel(y0), max(p.pixel(x1), p.pixel(x0)+1), p.pixel(y1)), c)
}

// diamond draws the rows of one from top to bottom, which count from its middle in radii.
func (p pen) diamond(x, y, radius, top, bottom float32, c color.NRGBA) {
	cx, cy, r := p.pixel(x), p.pixel(y), p.pixel(radius)
	for row := int(top * float32(r)); row <= int(bottom*float32(r)); row++ {
		half := r - max(row, -row)
		p.fill(image.Rect(cx-half, cy+row, cx+half+1, cy+row+1), c)
	}
}

func (s *Strip) draw(width, height int) image.Image {
	p := pen{image.NewRGBA(image.Rect(0, 0, width, height)), float32(width) / max(s.Size().Width, 1)}
	ground, primary := control.ThemeColor(theme.ColorNameBackground), control.ThemeColor(theme.ColorNamePrimary)
	p.fill(p.img.Rect, ground)
	v, r := s.state.Overview, s.state.Range
	if v == nil {
		return p.img
	}
	const top, bottom = rulerHeight, rulerHeight + trackHeight
	left, right, from, to := s.edge(0), s.edge(s.len()), s.edge(r.First), s.edge(r.Last+1)
	p.box(left, top, right, bottom, control.ThemeColor(theme.ColorNameInputBackground))
	s.drawFrames(p, image.Rect(p.pixel(left), p.pixel(top), p.pixel(right), p.pixel(bottom)))
	s.drawLanes(p, image.Rect(p.pixel(left), p.pixel(bottom+2), p.pixel(right), p.pixel(bottom+2+lanesHeight)))

	for frame, step := 0, s.numberStep(); frame < s.len(); frame += step {
		p.box(s.edge(frame), 4, s.edge(frame)+1, top, control.ThemeColor(theme.ColorNameInputBorder))
	}
	if r.First > 0 {
		p.box(left, top, from, bottom, control.Faded(ground, 150))
	}
	if r.Last < s.len()-1 {
		p.box(to, top, right, bottom, control.Faded(ground, 150))
	}
	p.box(from, 1, to, top-1, control.Faded(primary, 40))
	p.box(from-2, 1, from+1, top-1, primary)
	p.box(to-1, 1, to+2, top-1, primary)

	for _, k := range v.Of.Keys {
		p.diamond(s.Middle(k.Frame), top+trackHeight/2, 7, -1, 1, ground)
		p.diamond(s.Middle(k.Frame), top+trackHeight/2, 5, -1, 1, control.ThemeColor(theme.ColorNameForeground))
	}
	if v.Worth >= 0 {
		p.diamond(s.Middle(v.Worth), top-4, 6, 0, 1, control.ThemeColor(theme.ColorNameError))
	}
	return p.img
}

// drawFrames gives each column of pixels the worst of its frames, so that none is overlooked.
func (s *Strip) drawFrames(p pen, track image.Rectangle) {
	v, n := s.state.Overview, s.len()
	done, doubt := control.Faded(control.ThemeColor(theme.ColorNamePrimary), 110), control.RGBA(0xeea63aff)
	hatch, full := control.ThemeColor(theme.ColorNameInputBorder), max(slices.Max(v.Doubts), fullDoubt)
	for i := range track.Dx() {
		first := i * n / track.Dx()
		end := max((i+1)*n/track.Dx(), first+1)
		column := image.Rect(track.Min.X+i, track.Min.Y, track.Min.X+i+1, track.Max.Y)
		if states := v.States[first:end]; slices.Contains(states, live.Stale) {
			for y := column.Min.Y; y < column.Max.Y; y++ {
				if (i+y)%max(p.pixel(6), 1) < p.pixel(2) {
					p.img.Set(column.Min.X, y, hatch)
				}
			}
		} else if !slices.Contains(states, live.Blank) {
			p.fill(column, done)
		}
		column.Min.Y = column.Max.Y - int(math.Round(slices.Max(v.Doubts[first:end])/full*float64(track.Dy()-3)))
		p.fill(column, doubt)
	}
}
