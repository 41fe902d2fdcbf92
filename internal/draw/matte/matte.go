// Package matte cuts an object out of its photo with a soft edge that holds
// nothing of the old background.
//
// Near the mask's edge each pixel is taken for a mix I = αF + (1−α)B of an
// object colour F and a background colour B. Both are carried to the edge from
// where they are pure, α follows from where I lies between them, and the pixel
// is given F.
package matte

import (
	"image"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
)

const (
	// The band of mixed pixels reaches this far to each side of the edge. It
	// grows with the picture, as blur measured in pixels does.
	leastReach, mostReach = 3, 12
	pixelsPerReach        = 400 // of the picture's mean side

	// noise is the squared distance in RGB below which F and B are too alike to
	// give α, so that the mask's shape decides.
	noise = 20 * 20
	// misfitWeight is how much a pixel that is no mix of F and B is distrusted.
	misfitWeight = 8
	// haze is the α near 0 and 1 that is put down to grain, and removed.
	haze = 0.06
)

// Cutout returns the photo with everything but the object transparent. isObject
// says which labels are the object. Alpha is 128 or more just on the object, so
// the mask can be had back from it. Photo and mask have the same bounds, their
// origin at 0,0 and no gap between rows.
func Cutout(photo *image.NRGBA, mask *image.Gray, isObject func(uint8) bool) *image.NRGBA {
	side := math.Sqrt(float64(len(mask.Pix)))
	b := newBand(mask, isObject, min(max(int(side/pixelsPerReach), leastReach), mostReach))
	out := &image.NRGBA{Pix: b.carry(photo.Pix, +1), Stride: photo.Stride, Rect: photo.Rect}
	back := b.carry(photo.Pix, -1)
	parallel.For(len(b.depth), 1<<16, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if p := out.Pix[4*i:][:4]; b.holds(i) {
				b.unmix(i, p, colourAt(photo.Pix, i), colourAt(back, i))
			} else if b.depth[i] < 0 {
				clear(p)
			}
		}
	})
	return out
}

// unmix finishes pixel i of the band. On entry p holds F and the photo's alpha.
func (b *band) unmix(i int, p []byte, seen, back colour) {
	front := colourAt(p, 0)
	axis, offset := front.plus(-1, back), seen.plus(-1, back)
	// estimate is the least-squares α, pulled towards prior with the given weight.
	estimate := func(prior, weight float32) float32 {
		return min(max((axis.dot(offset)+weight*prior)/(axis.dot(axis)+weight), 0), 1)
	}
	shape := b.smoothMask(i)
	share := estimate(shape, noise)
	misfit := offset.plus(-share, axis)
	alpha := estimate(shape, noise+misfitWeight*misfit.dot(misfit))
	alpha = (alpha - haze) / (1 - 2*haze)

	// Texture can pass for a mix, so α has less freedom farther from the edge.
	depth := float32(b.depth[i])
	freedom := 127 * (float32(b.reach) + 1 - max(depth, -depth)) / float32(b.reach)
	if alpha *= 255; depth > 0 {
		alpha = min(max(alpha, 255-freedom), 255)
	} else {
		alpha = min(alpha, freedom)
	}
	if p[3] = toByte(alpha * float32(p[3]) / 255); p[3] == 0 {
		clear(p)
		return
	}
	// What the mix does not explain is the object's own detail, as far as the
	// pixel is the object's.
	for c, v := range front.plus(share, misfit) {
		p[c] = toByte(v)
	}
}

type colour [3]float32

func colourAt(pix []byte, i int) colour {
	return colour{float32(pix[4*i]), float32(pix[4*i+1]), float32(pix[4*i+2])}
}

// plus returns c + k·d.
func (c colour) plus(k float32, d colour) colour {
	return colour{c[0] + k*d[0], c[1] + k*d[1], c[2] + k*d[2]}
}

func (c colour) dot(d colour) float32 { return c[0]*d[0] + c[1]*d[1] + c[2]*d[2] }

func toByte(v float32) uint8 { return uint8(min(max(v+0.5, 0), 255)) }

// Bounds returns the smallest rectangle that holds all of a cut-out that shows.
func Bounds(cutout *image.NRGBA) image.Rectangle {
	var bounds image.Rectangle
	y := 0
	for row := range slices.Chunk(cutout.Pix, cutout.Stride) {
		left, right := 0, cutout.Rect.Dx()
		for left < right && row[4*left+3] == 0 {
			left++
		}
		for left < right && row[4*right-1] == 0 {
			right--
		}
		bounds = bounds.Union(image.Rect(left, y, right, y+1))
		y++
	}
	return bounds
}
