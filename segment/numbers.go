package segment

import (
	"math"

	"github.com/kerf-cut/kerf/internal/kernel"
)

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func pow(x, y float32) float32 { return kernel.Exp(y * kernel.Log(x)) }

func sigmoid(x float32) float32 {
	if x < -20 {
		return 0
	}
	return 1 / (1 + kernel.Exp(-x))
}

// fill sets every element of s to v.
func fill[T uint8 | int32 | float32](s []T, v T) {
	for i := range s {
		s[i] = v
	}
}

func filled(n int, v float32) []float32 {
	s := make([]float32, n)
	fill(s, v)
	return s
}

func add(sum, terms []float32) {
	for i, v := range terms {
		sum[i] += v
	}
}

// likeliest returns the first column with the largest value.
func likeliest(p []float32) uint8 {
	best := 0
	for j, q := range p {
		if q > p[best] {
			best = j
		}
	}
	return uint8(best)
}
