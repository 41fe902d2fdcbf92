package overlay

import (
	"image/color"
	"sync"
)

// levels is the number of colours in the ramp.
const levels = 256

// rampStops run from night blue through magenta and amber to a pale yellow.
// Lightness rises all the way, so the scale reads without colour vision too.
var rampStops = [...]pixel{0x1c0805, 0x5c1230, 0x7c1c70, 0x6e32b4, 0x4658e6, 0x2896fa, 0x5ad2fc, 0xc0fafd}

var ramp = sync.OnceValue(func() *[levels]color.NRGBA {
	var colours [levels]color.NRGBA
	const last = len(rampStops) - 1
	for i := range colours {
		at := i * last * full / (levels - 1)
		stop := min(at/full, last-1)
		p := gather(lerp(rampStops[stop].spread(), rampStops[stop+1].spread(), uint64(at-stop*full)))
		colours[i] = color.NRGBA{R: uint8(p), G: uint8(p >> 8), B: uint8(p >> 16), A: 255}
	}
	return &colours
})

// Ramp returns the colour for t, from 0 to 1, in the Heat, Entropy and Unsure views.
func Ramp(t float32) color.NRGBA { return ramp()[level(t, levels)] }

// level returns the nearest of n even steps from 0 to 1. NaN counts as 0.
func level(t float32, n int) int {
	switch {
	case t >= 1:
		return n - 1
	case t > 0:
		return int(t*float32(n-1) + 0.5)
	}
	return 0
}
