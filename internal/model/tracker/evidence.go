package tracker

import (
	"image"
	"math"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model"
)

// Planes is how many the evidence has. Their values lie between −1 and 1.
const Planes = 30

// A plane has a value for each cell of the grid.
type plane []float32

func newPlane() plane { return make(plane, Side*Side) }

// at interpolates between the cells, whose centres are at whole numbers.
func (p plane) at(x, y float32) float32 {
	x, y = min(max(x, 0), Side-1.001), min(max(y, 0), Side-1.001)
	i, s, t := int(y)*Side+int(x), x-float32(int(x)), y-float32(int(y))
	above, below := p[i]+s*(p[i+1]-p[i]), p[i+Side]+s*(p[i+Side+1]-p[i+Side])
	return above + t*(below-above)
}

// logRatio brings a ratio within the planes' range. The floor is added to both sides.
func logRatio(a, b, floor float32) float32 { return kernel.Log((a+floor)/(b+floor)) / 5 }

// gather returns the evidence in a window. Now and before are crops of it and of the
// earlier window in the frame before, and cells is the former on the grid.
func gather(t model.Target, window, earlier image.Rectangle, now, cells, before *image.NRGBA) []float32 {
	latest := slices.Concat(t.Recent, t.Keys)
	key, keyMask := recall(t.Keys[0])
	_, lastMask := recall(latest[0])
	var step, fromKey *motion
	var votes []plane
	var all sync.WaitGroup
	all.Go(func() { votes = vote(cells, t.Keys, latest[0], latest[max(len(t.Recent)-1, 0)]) })
	all.Go(func() { fromKey = newMotion(cells, key) })
	step = newMotion(now, before)
	still := plane(model.Cover(t.Mask, earlier, Side))
	moved := step.moved(still)
	fits := step.fits(moved, now, before)
	all.Wait()

	planes := slices.Concat(
		standardised(cells),
		[]plane{moved, still, step.moved(model.Cover(t.Taken.Clip(earlier).Subtract(t.Mask), earlier, Side)), step.trust, step.gap},
		[]plane{lastMask, fromKey.moved(keyMask), fromKey.trust, fromKey.gap},
		[]plane{newColours(key, keyMask).odds(cells), newColours(cells, moved).odds(cells)},
		votes, fits,
	)
	for _, cue := range []plane{votes[0], votes[2], votes[6], fits[0]} {
		planes = append(planes, calibrated(cue, moved))
	}
	// The rest is one number each: for how long the object has been hidden, and how far this is from where it was expected.
	away := centre(window).Sub(centre(t.Box))
	jump := float32(max(away.X, -away.X)+max(away.Y, -away.Y)) / float32(t.Box.Dx()+t.Box.Dy()+leastMargin)
	evidence := make([]float32, 0, Planes*Side*Side)
	for _, p := range planes {
		for _, v := range p {
			evidence = append(evidence, min(max(v, -1), 1))
		}
	}
	for _, v := range []float32{float32(t.Hidden), jump} {
		evidence = append(evidence, slices.Repeat([]float32{v / (v + 1)}, Side*Side)...)
	}
	return evidence
}

// standardised returns the colours less their means, in units of three deviations.
func standardised(cells *image.NRGBA) []plane {
	const contrastFloor = 10 // keeps the noise of a flat window from being stretched
	planes := []plane{newPlane(), newPlane(), newPlane()}
	var squares float32
	for c, p := range planes {
		var sum float32
		for i := range p {
			p[i] = float32(cells.Pix[4*i+c])
			sum += p[i]
		}
		for i := range p {
			p[i] -= sum / (Side * Side)
			squares += p[i] * p[i]
		}
	}
	scale := 1 / (3 * (float32(math.Sqrt(float64(squares)/(3*Side*Side))) + contrastFloor))
	for _, p := range planes {
		for i := range p {
			p[i] *= scale
		}
	}
	return planes
}

// calibrated returns the log-odds that a cue gives, if it is normal inside and outside a mask. Colour
// tells a swan from the water but not one cell from the next, and this is how the network learns which holds.
func calibrated(cue, mask plane) plane {
	var count, sum [2]float32
	var squares float32
	for i, v := range cue {
		count[0], count[1], sum[0], sum[1], squares = count[0]+1-mask[i], count[1]+mask[i], sum[0]+(1-mask[i])*v, sum[1]+mask[i]*v, squares+v*v
	}
	odds := newPlane()
	if min(count[0], count[1]) < 1 {
		return odds
	}
	outside, inside := sum[0]/count[0], sum[1]/count[1]
	slope := max(inside-outside, 0) / ((squares-outside*sum[0]-inside*sum[1])/(Side*Side) + 0.01) / 10
	for i, v := range cue {
		odds[i] = slope * (v - (inside+outside)/2)
	}
	return odds
}
