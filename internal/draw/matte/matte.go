// Package matte cuts an object out of its photo with a soft edge that holds
// nothing of the old background.
//
// A pixel near the edge is taken for a mix I = αF + (1−α)B of an object colour F
// and a background colour B. A trimap says which pixels may be mixed; for a mask,
// band.go makes one. Each such pixel looks for a pair of known colours that explains
// it (sample.go), α is made to follow the colours around it (smooth.go), and F and B
// are fitted to that α (unmix.go). A large problem is solved on a smaller copy of
// the photo, and refined pixel by pixel (scale.go).
//
// Photos, masks and trimaps have the same bounds, their origin at 0,0 and no gap
// between rows.
package matte

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"math"
	"slices"
)

// The values of a trimap.
const (
	Background = 0
	Unknown    = 128
	Foreground = 255
)

// The values of a plane of hints. Where it is 0, alpha stays on the mask's side of a half.
const (
	Erased = 1   // nothing shows here
	Rough  = 2   // the mask here is a cut's, which holds hair with all that shows through it
	Soft   = 255 // the user has marked hair or glass, and the photo alone decides
)

// mostUnknown is about the most pixels that are solved for. It bounds time and memory.
const mostUnknown = 500_000

// Cutout returns the photo with everything but the object transparent. isObject
// says which labels are the object. With no hints, which may be nil, alpha is 128 or more
// just on the object, so the mask can be had back from it.
func Cutout(ctx context.Context, photo *image.NRGBA, mask *image.Gray, isObject func(uint8) bool, hints *image.Gray) (*image.NRGBA, error) {
	var side [256]uint8
	for v := range side {
		if isObject(uint8(v)) {
			side[v] = Foreground
		}
	}
	hard := image.NewGray(mask.Rect)
	area, edge, marked := 0, 0, 0
	for i, v := range mask.Pix {
		if hard.Pix[i] = side[v]; side[v] == Foreground {
			area++
		}
		if i >= mask.Stride && (hard.Pix[i] != hard.Pix[i-1] || hard.Pix[i] != hard.Pix[i-mask.Stride]) {
			edge++
		}
	}
	region := bounds(hard.Pix, hard.Stride, 1)
	if hints == nil {
		hints = image.NewGray(mask.Rect)
	}
	region, marked = region.Union(bounds(hints.Pix, hints.Stride, 1)), bytes.Count(hints.Pix, []byte{Soft})
	if area == 0 {
		return image.NewNRGBA(photo.Rect), nil
	}
	reach := trialReach(area)
	factor := max(factorFor(min(2*reach*edge, len(mask.Pix))+marked), (reach+mostReach-1)/mostReach)
	g := newGrid(region.Inset(-widest*reach-2*factor).Intersect(photo.Rect), factor)
	b := newBand(g.w, g.h, g.shrink(hard, func(sum, n int, _, _ uint8) uint8 { return uint8(sum / n) }))
	p, err := b.solve(ctx, g.shrinkPhoto(photo), g.shrink(hints, func(_, _ int, _, most uint8) uint8 { return most }), max(reach/factor, leastReach))
	if err != nil {
		return nil, err
	}
	return g.render(photo, p, func(i int) (low, high, usual uint8) {
		switch v := hard.Pix[i]; {
		case hints.Pix[i] == Erased:
			return 0, 0, 0
		case hints.Pix[i] >= Rough:
			return 0, 255, v
		case v == Foreground:
			return 128, 255, v
		}
		return 0, 127, 0
	}), nil
}

// FromTrimap returns the photo with the trimap's Background transparent, its
// Foreground as it is, and its Unknown pixels taken apart.
func FromTrimap(ctx context.Context, photo *image.NRGBA, trimap *image.Gray) (*image.NRGBA, error) {
	region := bounds(trimap.Pix, trimap.Stride, 1)
	if region.Empty() {
		return image.NewNRGBA(photo.Rect), nil
	}
	factor := factorFor(bytes.Count(trimap.Pix, []byte{Unknown}))
	g := newGrid(region.Inset(-2*factor).Intersect(photo.Rect), factor)
	p := &problem{w: g.w, h: g.h, photo: g.shrinkPhoto(photo)}
	// A known pixel speaks for its cell, so that thin strokes survive.
	p.trimap = g.shrink(trimap, func(_, _ int, least, most uint8) uint8 {
		if least == Background && most != Foreground {
			return Background
		} else if least != Background && most == Foreground {
			return Foreground
		}
		return Unknown
	})
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	return g.render(photo, p, func(i int) (low, high, usual uint8) {
		if v := trimap.Pix[i]; v != Unknown {
			return v, v, v
		}
		return 0, 255, Unknown
	}), nil
}

// factorFor returns how many times smaller a photo with so many unknown pixels is solved.
func factorFor(unknown int) int {
	return max(int(math.Ceil(math.Sqrt(float64(unknown)/mostUnknown))), 1)
}

// Flatten puts a cut-out on a plain colour, in place.
func Flatten(cutout *image.NRGBA, background color.NRGBA) {
	back := colour{float32(background.R), float32(background.G), float32(background.B)}
	for p := range slices.Chunk(cutout.Pix, 4) {
		back.plus(float32(p[3])/255, colourAt(p, 0).minus(back)).put(p)
		p[3] = 255
	}
}

// Bounds returns the smallest rectangle that holds all of a cut-out that shows.
func Bounds(cutout *image.NRGBA) image.Rectangle { return bounds(cutout.Pix, cutout.Stride, 4) }

// bounds encloses the pixels, of step bytes each, whose last byte is not zero.
func bounds(pix []byte, stride, step int) image.Rectangle {
	var r image.Rectangle
	y := 0
	for row := range slices.Chunk(pix, stride) {
		left, right := 0, stride/step
		for left < right && row[step*left+step-1] == 0 {
			left++
		}
		for left < right && row[step*right-1] == 0 {
			right--
		}
		r = r.Union(image.Rect(left, y, right, y+1))
		y++
	}
	return r
}
