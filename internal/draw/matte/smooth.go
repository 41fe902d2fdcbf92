package matte

import (
	"context"

	"github.com/kerf-cut/kerf/internal/parallel"
)

const (
	// steps of conjugate gradients. The sampled α is a good start, so few are needed.
	steps = 50
	// haze is the α near 0 and 1 that is put down to grain, and removed.
	haze = 0.05
)

// smooth finds the α that best agrees with the Laplacian, with the sampled α as far
// as that is trusted, and with the mask.
func (p *problem) smooth(ctx context.Context, trust []float32) error {
	const anchor = 1e-6 // keeps the system regular
	sys := &system{rows: p.laplacian(), stride: p.w + 4, place: make([]int32, len(trust))}
	sys.plane = make([]float32, sys.stride*(p.h+4))
	for y := range p.h {
		for x, t := range p.trimap[y*p.w:][:p.w] {
			sys.plane[(y+2)*sys.stride+x+2] = float32(t / Foreground)
		}
	}
	alpha, target := make([]float32, len(trust)), make([]float32, len(trust))
	for s, i := range p.unknown {
		at, weight := p.at(i), trust[s]+anchor
		sys.place[s], alpha[s] = int32((at.Y+2)*sys.stride+at.X+2), p.mixes[s].alpha
		if target[s] = weight * alpha[s]; p.lean != nil {
			weight, target[s] = weight+max(p.lean[s], -p.lean[s]), target[s]+max(p.lean[s], 0)
		}
		sys.rows[s][centre] += weight
	}
	if err := sys.solve(ctx, alpha, target); err != nil {
		return err
	}
	for s, a := range alpha {
		low, high := p.limits(s)
		p.mixes[s].alpha = clamp((a-haze)/(1-2*haze), low, high)
	}
	return nil
}

// system is linear equations for the unknown pixels. The vector that it multiplies
// lies in a plane with a margin of two, so that a stencil needs no indices.
type system struct {
	rows   []stencil
	place  []int32 // of each unknown pixel in the plane
	plane  []float32
	stride int
}

// sum adds up the results of body on pieces of the unknown pixels, in a fixed order.
func (sys *system) sum(body func(lo, hi int) float64) (total float64) {
	sums := make([]float64, len(sys.rows)/grain+1)
	parallel.For(len(sys.rows), grain, func(lo, hi int) { sums[lo/grain] = body(lo, hi) })
	for _, s := range sums {
		total += s
	}
	return total
}

// multiply sets product to the matrix times the plane, and returns their dot product.
func (sys *system) multiply(product []float32) float64 {
	return sys.sum(func(lo, hi int) (dot float64) {
		plane, stride := sys.plane, sys.stride
		for s := lo; s < hi; s++ {
			w, at := &sys.rows[s], int(sys.place[s])-2
			a, b, c := (*[5]float32)(plane[at-2*stride:]), (*[5]float32)(plane[at-stride:]), (*[5]float32)(plane[at:])
			d, e := (*[5]float32)(plane[at+stride:]), (*[5]float32)(plane[at+2*stride:])
			product[s] = (w[0]*a[0] + w[1]*a[1] + w[2]*a[2] + w[3]*a[3] + w[4]*a[4]) +
				(w[5]*b[0] + w[6]*b[1] + w[7]*b[2] + w[8]*b[3] + w[9]*b[4]) +
				(w[10]*c[0] + w[11]*c[1] + w[12]*c[2] + w[13]*c[3] + w[14]*c[4]) +
				(w[15]*d[0] + w[16]*d[1] + w[17]*d[2] + w[18]*d[3] + w[19]*d[4]) +
				(w[20]*e[0] + w[21]*e[1] + w[22]*e[2] + w[23]*e[3] + w[24]*e[4])
			dot += float64(product[s] * c[2])
		}
		return dot
	})
}

// solve improves x by conjugate gradients, preconditioned with the diagonal. On
// entry the plane holds the known pixels' α; then it holds the direction of search.
func (sys *system) solve(ctx context.Context, x, target []float32) error {
	residual, product, inverse := target, make([]float32, len(x)), make([]float32, len(x))
	for s, at := range sys.place {
		sys.plane[at], inverse[s] = x[s], 1/sys.rows[s][centre]
	}
	sys.multiply(product)
	clear(sys.plane)
	step, last := float32(1), 0.0
	for range steps {
		size := sys.sum(func(lo, hi int) (sum float64) {
			for s := lo; s < hi; s++ {
				x[s] += step * sys.plane[sys.place[s]]
				residual[s] -= step * product[s]
				sum += float64(residual[s] * residual[s] * inverse[s])
			}
			return sum
		})
		if size < 1e-10*float64(len(x)) || ctx.Err() != nil {
			break
		}
		keep := float32(0)
		if last > 0 {
			keep = float32(size / last)
		}
		for s, at := range sys.place {
			sys.plane[at] = residual[s]*inverse[s] + keep*sys.plane[at]
		}
		curvature := sys.multiply(product)
		if curvature <= 0 { // only rounding is left
			break
		}
		step, last = float32(size/curvature), size
	}
	return ctx.Err()
}
