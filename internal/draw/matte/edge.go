package matte

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// MostEdge bounds both figures of an Edge.
const MostEdge = 50

// An Edge is how a cut-out's edge is finished, in pixels.
type Edge struct {
	Shift   int // outwards, or inwards if negative
	Feather int // the radius of a blur
}

// Apply returns a cut-out with its edge finished. What was transparent takes the photo's colours. The cut-out is not changed.
func (e Edge) Apply(cutout, photo *image.NRGBA) *image.NRGBA {
	if e == (Edge{}) {
		return cutout
	}
	reach := max(e.Shift, -e.Shift)
	area := Bounds(cutout).Inset(-reach - e.Feather - 2).Intersect(cutout.Rect)
	w, h, out := area.Dx(), area.Dy(), &image.NRGBA{Pix: slices.Clone(cutout.Pix), Stride: cutout.Stride, Rect: cutout.Rect}
	pixel := func(i int) int { return cutout.PixOffset(area.Min.X+i%w, area.Min.Y+i/w) }
	alpha := make([]uint8, w*h)
	for i := range alpha {
		alpha[i] = cutout.Pix[pixel(i)+3]
	}
	for step := range reach { // crosses and squares in turn make an octagon, which is nearly a disc
		alpha = spread(alpha, w, h, e.Shift > 0, step%2 == 1)
	}
	for _, radius := range []int{e.Feather / 2, (e.Feather + 1) / 2} {
		alpha = meanAcross(meanAcross(alpha, w, h, radius), h, w, radius)
	}
	for i, a := range alpha {
		at := pixel(i)
		if out.Pix[at+3] == 0 && a > 0 {
			copy(out.Pix[at:at+3], photo.Pix[at:])
		}
		if out.Pix[at+3] = min(a, photo.Pix[at+3]); out.Pix[at+3] == 0 {
			clear(out.Pix[at : at+4])
		}
	}
	return out
}

// spread gives each pixel the most alpha of itself and its neighbours, or the least.
func spread(alpha []uint8, w, h int, most, corners bool) []uint8 {
	out, flip := make([]uint8, len(alpha)), uint8(255)
	if most {
		flip = 0
	}
	parallel.For(h, 64, func(lo, hi int) {
		for y := lo; y < hi; y++ {
			above, here, below := alpha[max(y-1, 0)*w:][:w], alpha[y*w:][:w], alpha[min(y+1, h-1)*w:][:w]
			for x := range here {
				left, right := max(x-1, 0), min(x+1, w-1)
				v := max(above[x]^flip, below[x]^flip, here[left]^flip, here[x]^flip, here[right]^flip)
				if corners {
					v = max(v, above[left]^flip, above[right]^flip, below[left]^flip, below[right]^flip)
				}
				out[y*w+x] = v ^ flip
			}
		}
	})
	return out
}

// meanAcross returns the mean along each row, transposed.
func meanAcross(alpha []uint8, w, h, radius int) []uint8 {
	out := make([]uint8, len(alpha))
	parallel.For(h, 64, func(lo, hi int) {
		for y := lo; y < hi; y++ {
			at := func(x int) int { return int(alpha[y*w+min(max(x, 0), w-1)]) }
			sum := radius
			for x := -radius; x < radius; x++ {
				sum += at(x)
			}
			for x := range w {
				sum += at(x + radius)
				out[x*h+y] = uint8(sum / (2*radius + 1))
				sum -= at(x - radius)
			}
		}
	})
	return out
}
