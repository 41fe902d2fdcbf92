package imagegraph

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/kernel"
)

const (
	// weightFloor is the weight across the sharpest edge, ε.
	weightFloor = 0.02
	// weightSteps is the table's resolution per unit of ‖ΔRGB‖²/2σ².
	weightSteps = 32
)

var weightTable = func() (t [8 * weightSteps]float32) {
	for i := range t {
		t[i] = weightFloor + kernel.Exp(-float32(i)/weightSteps)
	}
	return t
}()

// Grid is the pixel graph of a picture. It stores no edges: a weight is
// ε + exp(−‖ΔRGB‖²/2σ²), divided by the distance between the two pixels, where
// σ² is the mean of ‖ΔRGB‖² between neighbours.
type Grid struct {
	img   *image.NRGBA
	scale float32 // table steps per unit of ‖ΔRGB‖²
}

// NewGrid returns the pixel graph of img, whose pixels it shares.
func NewGrid(img *image.NRGBA) *Grid {
	const sampledRows = 64
	w, h := img.Rect.Dx(), img.Rect.Dy()
	sum, n := 1, 1
	for y := 0; y < h; y += 1 + h/sampledRows {
		for x := 0; x+1 < w; x++ {
			i := y*img.Stride + 4*x
			sum += int(difference(img.Pix, i, i+4) + difference(img.Pix, i, min(y+1, h-1)*img.Stride+4*x))
			n += 2
		}
	}
	return &Grid{img, weightSteps / 2 * float32(n) / float32(sum)}
}

// Steps returns the offsets of a pixel's neighbours, in the order of Weights.
func Steps() [8]image.Point {
	return [8]image.Point{{-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}}
}

// Weights returns the weights of the edges from a pixel to its neighbours, 0
// for those beyond the picture.
func (g *Grid) Weights(x, y int) (weights [8]float32) {
	const diagonal = math.Sqrt2 / 2
	pix, stride := g.img.Pix, g.img.Stride
	w, h := g.img.Rect.Dx(), g.img.Rect.Dy()
	i := y*stride + 4*x
	for d, step := range Steps() {
		if uint(x+step.X) < uint(w) && uint(y+step.Y) < uint(h) {
			weights[d] = g.weight(difference(pix, i, i+step.Y*stride+4*step.X))
		}
	}
	weights[0] *= diagonal
	weights[2] *= diagonal
	weights[5] *= diagonal
	weights[7] *= diagonal
	return weights
}

func (g *Grid) weight(difference int32) float32 {
	return weightTable[min(int64(float32(difference)*g.scale), int64(len(weightTable)-1))]
}

// difference is ‖ΔRGB‖² between the pixels at two offsets.
func difference(pix []uint8, i, j int) int32 {
	a, b := pix[i:i+3], pix[j:j+3]
	r, g, l := int32(a[0])-int32(b[0]), int32(a[1])-int32(b[1]), int32(a[2])-int32(b[2])
	return r*r + g*g + l*l
}
