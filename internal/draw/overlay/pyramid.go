package overlay

import (
	"encoding/binary"
	"image"
	"image/draw"
	"sync"

	"github.com/kerf-cut/kerf/imagegraph"
)

// A Pyramid is a photo at full, half, quarter size and so on. It is safe for
// concurrent use.
type Pyramid struct {
	full        *image.RGBA
	translucent bool
	// reduced is built when a frame first needs it; an export never does.
	reduced func() []*image.RGBA
}

// NewPyramid returns the pyramid of a photo, which must not change afterwards.
func NewPyramid(photo *image.NRGBA) *Pyramid {
	bounds := image.Rectangle{Max: photo.Rect.Size()}
	p := &Pyramid{full: &image.RGBA{Pix: photo.Pix, Stride: photo.Stride, Rect: bounds}}
	if p.translucent = !photo.Opaque(); p.translucent {
		// Premultiplied, a colour hidden under alpha 0 cannot bleed out.
		p.full = image.NewRGBA(bounds)
		draw.Draw(p.full, bounds, photo, photo.Rect.Min, draw.Src)
	}
	p.reduced = sync.OnceValue(func() (levels []*image.RGBA) {
		for level := p.full; level.Rect.Dx() > 1 || level.Rect.Dy() > 1; {
			level = (*image.RGBA)(imagegraph.Halve((*image.NRGBA)(level))) // it only averages bytes
			levels = append(levels, level)
		}
		return levels
	})
	return p
}

// Size returns the size of the photo.
func (p *Pyramid) Size() image.Point { return p.full.Rect.Max }

// pass draws the photo: as square pixels when enlarged, and when reduced by
// interpolating the smallest level that is still finer than the frame.
func (p *Pyramid) pass(g grid) pass {
	if g.Zoom >= 1 {
		return func(b *band) { drawNearest(b, p.full, g.xs, g.ys) }
	}
	level, v := p.full, g.Viewport
	for i := 0; v.Zoom <= 0.5 && i < len(p.reduced()); i++ {
		level, v = p.reduced()[i], Viewport{X: v.X / 2, Y: v.Y / 2, Zoom: v.Zoom * 2}
	}
	size := level.Rect.Size()
	if size.X == 1 || size.Y == 1 {
		xs, ys := samples(v.X, v.Zoom, 0, len(g.xs), size.X), samples(v.Y, v.Zoom, 0, len(g.ys), size.Y)
		return func(b *band) { drawNearest(b, level, xs, ys) }
	}
	xs, ys := taps(v.X, v.Zoom, len(g.xs), size.X), taps(v.Y, v.Zoom, len(g.ys), size.Y)
	return func(b *band) {
		for y := b.top; y < b.bottom; y++ {
			above := level.Pix[int(ys[y].first)*level.Stride:]
			interpolate(b.row(y), above[:4*size.X], above[level.Stride:], xs, uint64(ys[y].weight))
		}
	}
}

func drawNearest(b *band, src *image.RGBA, xs, ys []int) {
	for y := b.top; y < b.bottom; y++ {
		row, line := b.row(y)[:len(xs)], src.Pix[ys[y]*src.Stride:]
		for i, x := range xs {
			row[i] = load(line[4*x : 4*x+4 : 4*x+4])
		}
	}
}

// interpolate draws a row that lies between two rows of a level, down/full of
// the way. One word holds a pixel and its right neighbour. Its even bytes and
// its odd bytes are each interpolated downwards; then one multiplication leaves
// the weighted sum of the two pixels in the word's upper half.
func interpolate(row []pixel, above, below []uint8, xs []tap, down uint64) {
	row, above, below = row[:len(xs)], above[:len(above):len(above)], below[:len(above):len(above)]
	for i, x := range xs {
		at := 4 * int(x.first)
		a, b := binary.LittleEndian.Uint64(above[at:at+8:at+8]), binary.LittleEndian.Uint64(below[at:at+8:at+8])
		across := uint64(full-x.weight)<<32 | uint64(x.weight)
		redBlue := lerp(a&lanes, b&lanes, down) * across
		greenAlpha := lerp(a>>8&lanes, b>>8&lanes, down) * across
		row[i] = pixel(redBlue>>40)&0x00ff00ff | pixel(greenAlpha>>32)&0xff00ff00
	}
}
