package matte

import (
	"context"
	"image"
)

// problem is a photo with some pixels of unknown alpha.
type problem struct {
	w, h   int
	photo  []byte // RGBA
	trimap []byte

	// These two are nil unless the trimap comes from a mask.
	depth []int8    // the band's
	lean  []float32 // of the unknown pixels: towards the object if positive, and free if 0

	unknown []int32 // in the order of the rows
	slot    []int32 // 1 + each pixel's place in unknown, or 0
	mixes   []mix   // of the unknown pixels
}

// grain is how many unknown pixels a core takes at a time.
const grain = 1 << 13

func (p *problem) solve(ctx context.Context) error {
	err := p.solveAlpha(ctx)
	if err == nil {
		p.unmix()
	}
	return err
}

func (p *problem) solveAlpha(ctx context.Context) error {
	p.slot = make([]int32, len(p.trimap))
	for i, t := range p.trimap {
		if t == Unknown {
			p.unknown = append(p.unknown, int32(i))
			p.slot[i] = int32(len(p.unknown))
		}
	}
	p.mixes = make([]mix, len(p.unknown))
	fronts, backs := p.rim(Foreground), p.rim(Background)
	if len(fronts.samples) == 0 || len(backs.samples) == 0 { // nothing can be mixed
		for s, i := range p.unknown {
			seen := colourAt(p.photo, int(i))
			p.mixes[s] = mix{seen, seen, float32(min(len(fronts.samples), 1))}
		}
		return nil
	}
	trust, err := p.sample(ctx, fronts, backs)
	if err != nil {
		return err
	}
	return p.smooth(ctx, trust)
}

func (p *problem) at(i int32) image.Point {
	return image.Pt(int(uint32(i)%uint32(p.w)), int(uint32(i)/uint32(p.w)))
}

// neighbours returns the pixels left of, above, right of and below one, and itself
// for those outside the picture.
func (p *problem) neighbours(i int32) [4]int32 {
	at, w := p.at(i), int32(p.w)
	return [4]int32{
		i - int32(min(at.X, 1)), i - w*int32(min(at.Y, 1)),
		i + int32(min(p.w-1-at.X, 1)), i + w*int32(min(p.h-1-at.Y, 1)),
	}
}

// mixAt also serves known pixels, which have one colour for both.
func (p *problem) mixAt(i int32) mix {
	if s := p.slot[i]; s > 0 {
		return p.mixes[s-1]
	}
	c := colourAt(p.photo, int(i))
	return mix{c, c, float32(p.trimap[i] / Foreground)}
}

// limits returns the range of α that the mask allows an unknown pixel.
func (p *problem) limits(s int) (low, high float32) {
	switch {
	case p.lean == nil || p.lean[s] == 0:
		return 0, 1
	case p.lean[s] > 0:
		return 0.5, 1
	}
	return 0, 0.5
}
