// Package overlay draws a part of a photo with its mask, marks or soft
// assignments. A frame costs time in proportion to its own size, whatever the
// size of the photo.
package overlay

import (
	"encoding/binary"
	"image"
	"image/color"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment"
)

// A View is one way to show a result. One that lacks its Stage or Result falls
// back on Overlay.
type View int

// The views.
const (
	Overlay  View = iota // objects tinted and outlined
	Outline              // objects outlined
	Cutout               // objects alone, on a chequerboard
	Mask                 // the labels' colours on black
	Photo                // the bare photo, without marks
	Blend                // a stage: the labels' colours mixed by p
	Heat                 // a stage: p of one label, on the Ramp
	Entropy              // a stage: the entropy of p as a share of log k, on the Ramp
	Unsure               // the regions that hardened last, glowing
	Evidence             // what one source of evidence believes of one label, on the Ramp
)

// Style is how a user wants a result shown.
type Style struct {
	View                 View
	Backing              color.NRGBA // behind a Cutout; zero for a chequerboard
	Opacity              float64     // of the colours over the photo, 0 to 1
	Brightness, Contrast float64     // of the photo as it is shown, from -1 to 1
	HeatLabel            uint8       // the label that Heat and Evidence show
	Source               int         // which of the result's sources Evidence shows; it wraps around
}

// DefaultStyle returns a translucent Overlay.
func DefaultStyle() Style {
	return Style{View: Overlay, Opacity: 0.45, HeatLabel: 1}
}

// A Scene is what to draw. Any pointer may be nil.
type Scene struct {
	Photo    *Pyramid
	Mask     *image.Gray     // value = label
	Sheet    *Sheet          // is drawn in place of Mask
	Stage    *segment.Stage  // for Blend, Heat and Entropy
	Result   *segment.Result // for Unsure and Evidence
	Marks    []Marks         // are drawn on top
	Labels   label.Set
	Style    Style
	Backdrop color.NRGBA // around the picture
}

// A Viewport places the picture in a frame.
type Viewport struct {
	X, Y float64 // picture coordinates of the frame's top left corner
	Zoom float64 // frame pixels per picture pixel
}

// bandHeight is the number of rows that one core draws at a time: few enough
// to stay in its cache from one pass to the next.
const bandHeight = 40

// A band is some rows of the frame's visible part, while they are drawn.
type band struct {
	top, bottom int     // rows of the grid
	width       int     // of the grid
	pix         []pixel // row by row

	// Scratch for a labelLayer.
	values []uint8
	runs   []uint32
}

func (b *band) row(y int) []pixel { return b.pix[(y-b.top)*b.width:][:b.width] }

var bands = sync.Pool{New: func() any { return new(band) }}

// A pass draws over a band. It may run on several bands at once.
type pass func(*band)

// Compose draws the scene over the whole of dst.
func Compose(dst *image.RGBA, s Scene, v Viewport) {
	var g grid
	if s.Photo != nil {
		g = newGrid(dst.Rect.Size(), s.Photo.Size(), v)
	}
	drawBackdrop(dst, g.visible, s.Backdrop)
	if g.visible.Empty() {
		return
	}
	passes := s.passes(g)
	origin := dst.Rect.Min.Add(g.visible.Min)
	parallel.For(g.visible.Dy(), bandHeight, func(top, bottom int) {
		b := bands.Get().(*band)
		defer bands.Put(b)
		b.top, b.bottom, b.width = top, bottom, g.visible.Dx()
		b.pix = resize(b.pix, b.width*(bottom-top))
		for _, draw := range passes {
			draw(b)
		}
		for y := top; y < bottom; y++ {
			store(dst.Pix[dst.PixOffset(origin.X, origin.Y+y):], b.row(y))
		}
	})
}

// drawBackdrop fills dst but for the part that the picture covers.
func drawBackdrop(dst *image.RGBA, picture image.Rectangle, c color.NRGBA) {
	row := make([]uint8, 0, 4*dst.Rect.Dx())
	for range dst.Rect.Dx() {
		row = binary.LittleEndian.AppendUint32(row, uint32(premultiplied(c)))
	}
	for y := range dst.Rect.Dy() {
		out := dst.Pix[y*dst.Stride:][:len(row)]
		if y < picture.Min.Y || y >= picture.Max.Y {
			copy(out, row)
			continue
		}
		copy(out[:4*picture.Min.X], row)
		copy(out[4*picture.Max.X:], row)
	}
}

func store(out []uint8, row []pixel) {
	for ; len(row) >= 4 && len(out) >= 16; row, out = row[4:], out[16:] {
		binary.LittleEndian.PutUint64(out, uint64(row[0])|uint64(row[1])<<32)
		binary.LittleEndian.PutUint64(out[8:], uint64(row[2])|uint64(row[3])<<32)
	}
	for x, p := range row {
		binary.LittleEndian.PutUint32(out[4*x:], uint32(p))
	}
}

// resize returns a slice of length n, in the memory of s if that is enough.
func resize[T pixel | uint8 | uint32](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
