package raster

import (
	"math"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// Range is a display range: the samples that become black and white.
type Range struct{ Black, White float64 }

const (
	// The bulk of the samples is what remains without the least and the greatest
	// value, which are often a border or saturation, and without this share at
	// each end, which may be hot pixels.
	tail = 0.001
	// headroom is how far the range may reach past the bulk, in the bulk's spans.
	headroom = 0.5
	// A picture is exposed for its file's full range if its bulk spans this share of
	// it. A stretch changes colours, so they get the benefit of the doubt.
	exposedGrey, exposedColour = 1.0 / 3, 1.0 / 16

	surveyed = 1 << 16 // pixels that the bulk is estimated from, at least
	gapMark  = 1e30    // maps mark gaps with ±3.4e38, often without saying so
	bandRows = 32      // how many rows a core takes at a time
)

// levels chooses the display range that the bands share.
func (r *Raster) levels(bands []int) Range {
	if r.Width == 1 && r.Full > 0 {
		return Range{0, r.Full}
	}
	least, most, samples := r.sampleLevels(bands)
	if !(least < most) {
		return Range{0, max(r.Full, 1)}
	}
	samples = slices.DeleteFunc(samples, func(v float64) bool { return v == least || v == most })
	slices.Sort(samples)
	low, high := least, most
	if cut := int(tail * float64(len(samples))); len(samples) > 0 && samples[cut] < samples[len(samples)-1-cut] {
		low, high = samples[cut], samples[len(samples)-1-cut]
	}
	span, exposed := high-low, exposedGrey
	if len(bands) > 1 {
		exposed = exposedColour
	}
	if least >= 0 && most <= r.Full && most > r.Full/2 && span >= exposed*r.Full {
		return Range{0, r.Full}
	}
	return Range{max(least, low-headroom*span), min(most, high+headroom*span)}
}

// sampleLevels returns the extremes of the samples that show, and an even selection of them.
func (r *Raster) sampleLevels(bands []int) (least, most float64, samples []float64) {
	var mu sync.Mutex
	least, most = math.Inf(1), math.Inf(-1)
	every := max(r.Size.X*r.Size.Y/surveyed, 1)
	parallel.For(r.Size.Y, bandRows, func(lo, hi int) {
		row, alpha := make([]float64, r.Size.X), make([]float64, r.Size.X)
		darkest, brightest := math.Inf(1), math.Inf(-1)
		var picked []float64
		for y := lo; y < hi; y++ {
			r.opacity(alpha, y)
			for _, band := range bands {
				r.colour(row, alpha, y, band)
				next := y % every // a diagonal lattice, which meets every column
				for x, v := range row {
					if alpha[x] == 0 || math.IsNaN(v) {
						continue
					}
					if v < darkest {
						darkest = v
					}
					if v > brightest {
						brightest = v
					}
					if x >= next {
						picked, next = append(picked, v), x+every
					}
				}
			}
		}
		mu.Lock()
		defer mu.Unlock()
		least, most, samples = min(least, darkest), max(most, brightest), append(samples, picked...)
	})
	return least, most, samples
}

// opacity writes row y's alpha, from 0 to 1.
func (r *Raster) opacity(dst []float64, y int) {
	if r.Alpha == 0 {
		for x := range dst {
			dst[x] = 1
		}
		return
	}
	r.Row(dst, y, r.Alpha)
	for x, a := range dst {
		if dst[x] = 0; a > 0 {
			dst[x] = min(a/max(r.Full, 1), 1)
		}
	}
}

// colour is Row with alpha divided out, and NaN for gaps.
func (r *Raster) colour(dst, alpha []float64, y, band int) {
	r.Row(dst, y, band)
	if r.Kind != Float && r.NoData == nil && !r.Premultiplied {
		return
	}
	for x, v := range dst {
		switch {
		case r.IsGap(v):
			dst[x] = math.NaN()
		case r.Premultiplied && alpha[x] > 0 && alpha[x] < 1:
			dst[x] = min(v/alpha[x], max(r.Full, v))
		}
	}
}
