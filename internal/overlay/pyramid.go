package overlay

import (
	"encoding/binary"
	"image"
	"image/draw"
	"sync"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// A Pyramid is a photo at full, half, quarter size and so on. It is safe for
// concurrent use.
type Pyramid struct {
	full *image.RGBA
	// reduced is built when a frame first needs it; an export never does.
	reduced func() []*image.RGBA
}

// NewPyramid returns the pyramid of a photo, which must not change afterwards.
func NewPyramid(photo *image.NRGBA) *Pyramid {
	bounds := image.Rectangle{Max: photo.Rect.Size()}
	p := &Pyramid{full: &image.RGBA{Pix: photo.Pix, Stride: photo.Stride, Rect: bounds}}
	if !photo.Opaque() {
		// Premultiplied, a colour hidden under alpha 0 cannot bleed out.
		p.full = image.NewRGBA(bounds)
		draw.Draw(p.full, bounds, photo, photo.Rect.Min, draw.Src)
	}
	p.reduced = sync.OnceValue(func() (levels []*image.RGBA) {
		for level := p.full; level.Rect.Dx() > 1 || level.Rect.Dy() > 1; {
			level = halve(level)
			levels = append(levels, level)
		}
		return levels
	})
	return p
}

// Size returns the size of the photo.
func (p *Pyramid) Size() image.Point { return p.full.Rect.Max }

// halve averages blocks of 2×2 pixels. An odd last row or column counts twice.
func halve(src *image.RGBA) *image.RGBA {
	w, h := src.Rect.Dx(), src.Rect.Dy()
	dst := image.NewRGBA(image.Rect(0, 0, (w+1)/2, (h+1)/2))
	parallel.For(dst.Rect.Dy(), bandHeight, func(lo, hi int) {
		for y := lo; y < hi; y++ {
			above, below := src.Pix[2*y*src.Stride:], src.Pix[min(2*y+1, h-1)*src.Stride:]
			out := dst.Pix[y*dst.Stride:]
			for x := range dst.Rect.Dx() {
				a, b := 8*x, 4*min(2*x+1, w-1)
				sum := load(above[a:]).spread() + load(above[b:]).spread() + load(below[a:]).spread() + load(below[b:]).spread()
				const half = 0x0002000200020002
				binary.LittleEndian.PutUint32(out[4*x:], uint32(gather((sum+half)>>2)))
			}
		}
	})
	return dst
}

// pass draws the photo: as square pixels when enlarged, and when reduced by
// interpolating the smallest level that is still finer than the frame.
func (p *Pyramid) pass(g grid) pass {
	if g.Zoom >= 1 {
		return func(b *band) { drawNearest(b, p.full, g) }
	}
	level, v := p.full, g.Viewport
	for i := 0; v.Zoom <= 0.5 && i < len(p.reduced()); i++ {
		level, v = p.reduced()[i], Viewport{X: v.X / 2, Y: v.Y / 2, Zoom: v.Zoom * 2}
	}
	xs := taps(v.X, v.Zoom, len(g.xs), level.Rect.Dx())
	ys := taps(v.Y, v.Zoom, len(g.ys), level.Rect.Dy())
	return func(b *band) { drawBilinear(b, level, xs, ys) }
}

func drawNearest(b *band, src *image.RGBA, g grid) {
	for y := b.top; y < b.bottom; y++ {
		row, line := b.row(y), src.Pix[g.ys[y]*src.Stride:]
		for i, x := range g.xs {
			row[i] = load(line[4*x : 4*x+4])
		}
	}
}

func drawBilinear(b *band, src *image.RGBA, xs, ys []tap) {
	for y := b.top; y < b.bottom; y++ {
		row, down := b.row(y)[:len(xs)], uint64(ys[y].weight)
		above, below := src.Pix[int(ys[y].a)*src.Stride:], src.Pix[int(ys[y].b)*src.Stride:]
		below = below[:min(len(below), src.Stride)]
		above = above[:len(below)] // one bounds check then serves both rows
		for i, x := range xs {
			l, r := 4*int(x.a), 4*int(x.b)
			left := lerp(load(above[l:l+4]).spread(), load(below[l:l+4]).spread(), down)
			right := lerp(load(above[r:r+4]).spread(), load(below[r:r+4]).spread(), down)
			row[i] = gather(lerp(left, right, uint64(x.weight)))
		}
	}
}
