package track

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// points are places in a picture, each with a row of features.
type points struct {
	Dims     int
	Features []float32
	X, Y     []float32
}

func (p *points) row(i int) []float32 { return p.Features[i*p.Dims:][:p.Dims] }

// within lists the points in a window.
func (p *points) within(window image.Rectangle) (list []int) {
	for i, x := range p.X {
		if image.Pt(int(x), int(p.Y[i])).In(window) {
			list = append(list, i)
		}
	}
	return list
}

// Exemplars are points of known label round one object. Their places count from
// its centroid in its sides, and their weights in its area.
type Exemplars struct {
	Points      points
	Own, Ground []float32
}

// A ballot is how exemplars vote: by a Gaussian kernel on features and place.
type ballot struct {
	look  float32 // the kernel's deviation in the features
	place float32 // and in the object's sides
	floor float32 // a density that counts as none
}

// densities estimates, at the listed points, how dense the object's exemplars
// and the background's are, as a mean over the sets.
func (b ballot) densities(p *points, list []int, o *Object, sets ...*Exemplars) (own, ground []float32) {
	own, ground = make([]float32, len(p.X)), make([]float32, len(p.X))
	if len(list) == 0 {
		return own, ground
	}
	// With both sides scaled, the kernel is 2 to the power of 2ab − a² − b².
	unit := numeric.Sqrt(math.Log2E / 2)
	look, place, dims := unit/b.look, unit/b.place, p.Dims+3
	scaled := func(dst []float32, p *points, i int, x, y float32) (square float32) {
		for d, v := range p.row(i) {
			dst[d] = look * v
		}
		dst[p.Dims], dst[p.Dims+1] = place*x, place*y
		for _, v := range dst[:p.Dims+2] {
			square += v * v
		}
		return square
	}
	in, column := matrix(dims, len(list)), make([]float32, dims)
	for c, i := range list {
		column[dims-1] = -scaled(column, p, i, (p.X[i]-o.X)/o.Side, (p.Y[i]-o.Y)/o.Side) / 2
		at := in.Index(0, c)
		for d, v := range column {
			in.Data[at+d*in.RowStride] = 2 * v
		}
	}

	const chunk = 128 // exemplars at a time, so that their kernels stay in the cache
	kernels, sums := matrix(chunk, len(list)), matrix(2, len(list))
	weights, bias, votes := make([]float32, chunk*dims), make([]float32, chunk), make([]float32, 2*chunk)
	for _, set := range sets {
		for first := 0; first < len(set.Own); first += chunk {
			n := min(chunk, len(set.Own)-first)
			for r := range n {
				i, row := first+r, weights[r*dims:][:dims]
				bias[r], row[dims-1] = -scaled(row, &set.Points, i, set.Points.X[i], set.Points.Y[i]), 1
				votes[r], votes[n+r] = set.Own[i], set.Ground[i]
			}
			tensor.Multiply(tensor.Product{Weights: weights[:n*dims], Bias: bias[:n], In: in, Out: kernels.Slice(0, n), Activation: tensor.Exp2})
			tensor.Multiply(tensor.Product{Weights: votes[:2*n], In: kernels.Slice(0, n), Out: sums, Add: sums.Data})
		}
	}
	for c, i := range list {
		own[i], ground[i] = sums.Data[sums.Index(0, c)]/float32(len(sets)), sums.Data[sums.Index(1, c)]/float32(len(sets))
	}
	return own, ground
}

// odds returns the logarithm of the densities' ratio at an object's regions.
// Where there is neither, the odds are even.
func (b ballot) odds(p *points, o subject, sets ...*Exemplars) []float32 {
	own, ground := b.densities(p, o.regions, o.Object, sets...)
	for i := range own {
		own[i] = kernel.Log((own[i] + b.floor) / (ground[i] + b.floor))
	}
	return own
}

func matrix(rows, cols int) tensor.Matrix {
	return tensor.ByPanel(make([]float32, tensor.Size(rows, cols)), rows, cols)
}
