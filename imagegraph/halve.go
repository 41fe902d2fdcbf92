package imagegraph

import (
	"image"

	"github.com/kerf-cut/kerf/internal/kernel"
)

// Halve returns the picture at half the size, rounded up. Each pixel is the
// mean of four.
func Halve(src *image.NRGBA) *image.NRGBA { return kernel.Halve(src) }
