package overlay

import "math"

// tonePass changes how light the photo looks. Brightness bends the tones, so that dark ones open up and none is clipped.
// Contrast stretches them about the middle.
func tonePass(brightness, contrast float64) pass {
	var tone [256]pixel
	for v := range tone {
		bent := math.Pow(float64(v)/255, math.Exp2(-2*brightness))
		tone[v] = pixel(255*min(max(0.5+(bent-0.5)*math.Exp2(2*contrast), 0), 1) + 0.5)
	}
	return func(b *band) {
		for i, p := range b.pix {
			if p.alpha() == 255 {
				b.pix[i] = opaque | tone[uint8(p>>16)]<<16 | tone[uint8(p>>8)]<<8 | tone[uint8(p)]
			}
		}
	}
}
