//go:build !purego

package tensor

import "sync"

// AVX2 multiplies twice as many int16 at once as float32. A product may therefore
// scale each row of its weights and each column of its input to one length, and
// round them. By Cauchy and Schwarz, no sum can then overflow 32 bits. Eight bits
// gain little more, and cost accuracy. NEON gains nothing, and keeps to floats.
const (
	roundedLength = 32000 //nolint:unused // the assembly reads it
	// roundedStep is the number of weights that are rounded at once.
	roundedStep = 16
)

// rounded holds vectors of int16, two in each element of pairs, and what a step
// of 1 stands for in each vector.
type rounded struct {
	pairs, units []float32
	offsets      []int32 // of the rows of pairs in a panel
}

var roundedPool = sync.Pool{New: func() any { return new(rounded) }}

func newRounded(vectors, depth int) *rounded {
	r := roundedPool.Get().(*rounded)
	r.pairs, r.units = resized(r.pairs, vectors*depth/2), resized(r.units, vectors)
	return r
}

func (r *rounded) release() { roundedPool.Put(r) }

// resized returns n values, in the memory of s if they fit.
func resized(s []float32, n int) []float32 {
	if cap(s) < n {
		return make([]float32, n)
	}
	return s[:n]
}

// round returns p's input in panels of pairs of rows, or nil if p must keep to floats.
func (p *Product) round() *rounded {
	depth, n := p.In.Rows, panels(p.In.Cols)
	if !vector || p.In.RowStride != Panel || depth%roundedStep != 0 || p.Out.Rows%tileRows != 0 {
		return nil
	}
	r := newRounded(n*Panel, depth)
	r.offsets = Matrix{Rows: depth / 2, RowStride: Panel}.rowOffsets()
	Each(n, func(panel int) {
		roundPanel(&r.pairs[panel*Panel*depth/2], &r.units[panel*Panel], &p.In.from(0, panel)[0], depth)
	})
	return r
}

// runRounded rounds the task's weights as it goes. That costs little beside
// reading them, and spares the memory of a second copy.
func (t task) runRounded() {
	p, depth := t.product, t.product.In.Rows
	weights := newRounded(t.rows, depth)
	defer weights.release()
	roundRows(&weights.pairs[0], &weights.units[0], &p.Weights[t.row*depth], t.rows, depth)
	for panel := t.panel; panel < t.panel+t.panels; panel++ {
		s := p.strip(t.row, panel)
		s.a, s.aRow, s.aUnits = weights.pairs, depth/2, weights.units
		s.b, s.offsets, s.bUnits = p.rounded.pairs[panel*Panel*depth/2:], p.rounded.offsets, p.rounded.units[panel*Panel:]
		s.compute(t.rows)
		p.activate(&s, t.rows)
	}
}

//go:noescape
func roundPanel(pairs, units, panel *float32, rows int)

//go:noescape
func roundRows(pairs, units, weights *float32, rows, depth int)
