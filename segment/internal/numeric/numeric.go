// Package numeric holds the small arithmetic that the steps of a solve share.
// It gives the same bits on every processor.
package numeric

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/kernel"
)

// Sqrt returns √x.
func Sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// Pow returns xʸ for a positive x.
func Pow(x, y float32) float32 { return kernel.Exp(y * kernel.Log(x)) }

// Sigmoid turns log-odds into a probability.
func Sigmoid(x float32) float32 {
	if x < -20 {
		return 0
	}
	return 1 / (1 + kernel.Exp(-x))
}

// Clamp bounds x, faster than min and max, which must look out for NaN.
func Clamp(x, lo, hi float32) float32 {
	if x < lo {
		return lo
	}
	if x > hi {
		return hi
	}
	return x
}

// Fill sets every element of s to v.
func Fill[T uint8 | int32 | float32](s []T, v T) {
	for i := range s {
		s[i] = v
	}
}

// Filled returns n copies of v.
func Filled(n int, v float32) []float32 {
	s := make([]float32, n)
	Fill(s, v)
	return s
}

// Add adds terms to sum, element by element.
func Add(sum, terms []float32) {
	for i, v := range terms {
		sum[i] += v
	}
}

// Argmax returns the first column with the largest value.
func Argmax(p []float32) uint8 {
	best := 0
	for j, q := range p {
		if q > p[best] {
			best = j
		}
	}
	return uint8(best)
}

// Normalised scales mass to a sum of 1. With no mass, all goes to the first.
func Normalised(mass []float64) []float64 {
	var sum float64
	for _, m := range mass {
		sum += m
	}
	if sum == 0 {
		mass[0], sum = 1, 1
	}
	for j := range mass {
		mass[j] /= sum
	}
	return mass
}

// Area counts the pixels of r.
func Area(r image.Rectangle) int { return r.Dx() * r.Dy() }
