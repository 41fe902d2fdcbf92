package kernel

import "math"

const (
	// expFloor is where Exp gives 0: e⁻²⁰ is lost beside 1 in a float32.
	expFloor = -20
	// rounder has a unit in the last place of 1, so adding it rounds to an integer.
	rounder = 3 << 22
)

// expSeries approximates 2^f on [-½, ½], highest power first.
var expSeries = [6]float32{1.3400432e-3, 9.6760365e-3, 5.5503272e-2, 2.4022107e-1, 6.9314718e-1, 1}

// Exp returns eˣ for x ≤ 80 within 2·10⁻⁶, and 0 for x ≤ -20. Unlike
// math.Exp it gives the same bits on every processor.
func Exp(x float32) float32 {
	if !(x > expFloor) {
		return 0
	}
	t := float32(x * math.Log2E)
	n := t + rounder
	f := t - (n - rounder)
	y := expSeries[0]
	for _, c := range expSeries[1:] {
		y = float32(y*f) + c
	}
	return math.Float32frombits(math.Float32bits(y) + math.Float32bits(n)<<23)
}

// Sigmoid turns log-odds into a probability.
func Sigmoid(odds float32) float32 { return 1 / (1 + Exp(min(-odds, 80))) }

// Log returns the natural logarithm of a positive x within 10⁻⁶ or so, and
// about -88 for 0.
func Log(x float32) float32 {
	const sqrtHalf = 0x3f3504f3
	bits := math.Float32bits(x)
	e := int32(bits-sqrtHalf) >> 23
	m := math.Float32frombits(bits - uint32(e)<<23)
	s := (m - 1) / (m + 1)
	z := float32(s * s)
	series := float32(z*(float32(z*0.41)+0.66656)) + 2
	return float32(s*series) + float32(float32(e)*math.Ln2)
}
