package matte

import (
	"context"
	"math"
)

const (
	// The trial band reaches to each side of the edge by this share of the object's
	// size, as blur and hair do, within these limits in the problem's pixels.
	sizesPerReach         = 40
	leastReach, mostReach = 3, 24
	// The final band reaches as far as the trial where that holds this mean of
	// min(α, 1−α), and grows with its power of 1.5, to at most widest times as far.
	usualMix, widest = 0.07, 4
	// stiffness is how strongly the mask holds α at the rim of the trial band. The hold
	// grows with the square of the depth, and is weaker in a wider band.
	stiffness = 0.3
	// From this share of the trial's reach on, an edge is hair. That goes so many times as deep into a rough mask as the reach is longer.
	hairReach, hairDepth = 0.6, 5
)

func trialReach(area int) int { return max(int(math.Sqrt(float64(area))/sizesPerReach), leastReach) }

// band says how far from a mask's edge its pixels may be mixed.
type band struct {
	w, h int
	// depth is the city-block distance to the other side of the edge, up to 127:
	// positive on the object and negative off it.
	depth []int8
}

func newBand(w, h int, object []byte) *band {
	b := &band{w, h, make([]int8, len(object))}
	for i, v := range object {
		if b.depth[i] = math.MaxInt8; v < Unknown {
			b.depth[i] = -math.MaxInt8
		}
	}
	for y := range h {
		for x := range w {
			b.approach(y*w+x, -1, x > 0)
			b.approach(y*w+x, -w, y > 0)
		}
	}
	for y := h - 1; y >= 0; y-- {
		for x := w - 1; x >= 0; x-- {
			b.approach(y*w+x, 1, x < w-1)
			b.approach(y*w+x, w, y < h-1)
		}
	}
	return b
}

// approach shortens pixel i's way to the edge by way of a neighbour, if it exists.
func (b *band) approach(i, offset int, exists bool) {
	if !exists {
		return
	}
	if d, other := int(b.depth[i]), int(b.depth[i+offset]); d > 0 {
		b.depth[i] = int8(min(d, max(other, 0)+1))
	} else {
		b.depth[i] = int8(max(d, min(other, 0)-1))
	}
}

// pose makes unknown the soft pixels, and those within reach of the edge. Where the reach is that of hair, a rough mask says nothing.
func (b *band) pose(photo, hints []byte, trial int, reach func(i int) float32) *problem {
	p := &problem{w: b.w, h: b.h, photo: photo, trimap: make([]byte, len(b.depth)), depth: b.depth}
	for i, d := range b.depth {
		if d > 0 {
			p.trimap[i] = Foreground
		}
		if hints != nil && (hints[i] == Soft || hints[i] == Rough && d > 0 && int(d) <= widest*trial && float32(d) < hairDepth*(reach(i)-hairReach*float32(trial))) {
			p.trimap[i], p.lean = Unknown, append(p.lean, 0)
		} else if far := max(d, -d); int(far) <= widest*trial {
			if r := reach(i); float32(far) <= r {
				scale := float32(trial) / (r * r)
				p.trimap[i], p.lean = Unknown, append(p.lean, stiffness*float32(d)*float32(far)*scale*scale)
			}
		}
	}
	return p
}

// solve tries a band of one width, measures how soft the edge is along it, and
// solves again in a band that is narrow at a crisp edge and wide in hair.
func (b *band) solve(ctx context.Context, photo, hints []byte, reach int) (*problem, error) {
	trial := b.pose(photo, nil, reach, func(int) float32 { return float32(reach) })
	if err := trial.solveAlpha(ctx); err != nil {
		return nil, err
	}
	w, h := b.w/reach+1, b.h/reach+1
	cell := func(i int) int { return i/b.w/reach*w + i%b.w/reach }
	mixed, pixels := make([]float32, w*h), make([]float32, w*h)
	for s, i := range trial.unknown {
		c, alpha := cell(int(i)), trial.mixes[s].alpha
		mixed[c] += min(alpha, 1-alpha)
		pixels[c]++
	}
	for range widest - 1 { // as far as the band can grow
		blur(mixed, w, h)
		blur(pixels, w, h)
	}
	p := b.pose(photo, hints, reach, func(i int) float32 {
		softness := mixed[cell(i)] / max(pixels[cell(i)], 1) / usualMix
		return clamp(float32(reach)*softness*sqrt(softness), leastReach, widest*float32(reach))
	})
	return p, p.solve(ctx)
}

// blur sums each cell with the eight around it.
func blur(cells []float32, w, h int) {
	across := make([]float32, len(cells))
	for i := range cells {
		x := i % w
		across[i] = cells[i-min(x, 1)] + cells[i] + cells[i+min(w-1-x, 1)]
	}
	for i := range cells {
		y := i / w
		cells[i] = across[i-w*min(y, 1)] + across[i] + across[i+w*min(h-1-y, 1)]
	}
}
