package decoder

import (
	"math"

	"github.com/kerf-cut/kerf/internal/kernel"
)

const (
	contrastFloor = 0.04 // keeps the noise of a flat crop from being stretched

	lightBins, hueBins = 14, 6
	lightBin, hueBin   = 0.35, 0.3
	binFloor           = 2e-3

	// massFloor is added to the sum of a plane, which may be empty, to divide by it.
	massFloor = 1e-3
)

// palette is the colours of a crop.
type palette struct {
	// picture has mean 0 in each channel, and a deviation of about 1 in all together.
	picture [3][]float32
	// bins is each pixel's cell in a histogram of opponent colours.
	bins []uint16
}

func newPalette(rgb []float32) palette {
	n := len(rgb) / 3
	p := palette{bins: make([]uint16, n)}
	var squares float64
	for c := range p.picture {
		plane := rgb[c*n:][:n]
		mean := float32(sum(plane) / float64(n))
		p.picture[c] = make([]float32, n)
		for i, v := range plane {
			p.picture[c][i] = v - mean
			squares += float64(float32((v - mean) * (v - mean)))
		}
	}
	scale := float32(1 / (math.Sqrt(squares/float64(len(rgb))) + contrastFloor))
	red, green, blue := p.picture[0], p.picture[1], p.picture[2]
	for i := range p.bins {
		r, g, b := float32(red[i]*scale), float32(green[i]*scale), float32(blue[i]*scale)
		red[i], green[i], blue[i] = r, g, b
		light := bin((r+g+b)/3/lightBin, lightBins)
		p.bins[i] = uint16((light*hueBins+bin((r-g)/hueBin, hueBins))*hueBins + bin((b-(r+g)/2)/hueBin, hueBins))
	}
	return p
}

func bin(value float32, count int) int { return min(max(int(value+float32(count/2)), 0), count-1) }

func sum(values []float32) (total float64) {
	for _, v := range values {
		total += float64(v)
	}
	return total
}

// odds sets dst to how much commoner each pixel's colour is under the first
// plane than under the second.
func (p palette) odds(dst, first, second []float32) {
	var a, b, table [lightBins * hueBins * hueBins]float32
	for i, bin := range p.bins {
		a[bin] += first[i]
		b[bin] += second[i]
	}
	massA, massB := float32(sum(a[:])+massFloor), float32(sum(b[:])+massFloor)
	for bin := range table {
		table[bin] = kernel.Log((a[bin]/massA+binFloor)/(b[bin]/massB+binFloor)) / 3
	}
	for i, bin := range p.bins {
		dst[i] = table[bin]
	}
}
