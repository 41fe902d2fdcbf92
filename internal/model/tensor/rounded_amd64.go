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

func (r *rounded) release() {
	if r != nil {
		roundedPool.Put(r)
	}
}

// resized returns n values, in the memory of s if they fit.
func resized(s []float32, n int) []float32 {
	if cap(s) < n {
		return make([]float32, n)
	}
	return s[:n]
}

// round returns m in panels of pairs of rows, or nil if it must keep to floats.
func round(m Matrix) *rounded {
	depth := m.Rows
	if !vector || m.RowStride != Panel || depth%roundedStep != 0 {
		return nil
	}
	r := newRounded(panels(m.Cols)*Panel, depth)
	r.offsets = Matrix{Rows: depth / 2, RowStride: Panel}.rowOffsets()
	eachPanel(m, func(panel int) {
		roundPanel(&r.pairs[panel*Panel*depth/2], &r.units[panel*Panel], &m.from(0, panel)[0], depth)
	})
	return r
}

// weights rounds those of a task, unless its input r is nil. That costs little
// beside reading them, and spares the memory of a second copy.
func (r *rounded) weights(t task) *rounded {
	if r == nil {
		return nil
	}
	depth := t.product.In.Rows
	w := newRounded(t.rows, depth)
	roundRows(&w.pairs[0], &w.units[0], &t.product.Weights[t.row*depth], t.rows, depth)
	return w
}

// asInput makes a strip's b the panels of r from one on.
func (r *rounded) asInput(s *strip, panel int) {
	s.bNext = Panel * len(r.offsets)
	s.b, s.offsets, s.bUnits = r.pairs[panel*s.bNext:], r.offsets, r.units[panel*Panel:]
}

// asRows makes a strip's a the rounded weights r, once b is set.
func (r *rounded) asRows(s *strip) { s.a, s.aRow, s.aUnits = r.pairs, len(s.offsets), r.units }

// asColumns makes the rows of a strip's a the columns of one panel of r.
func (r *rounded) asColumns(s *strip, panel int) {
	s.a, s.aUnits = r.pairs[panel*Panel*len(r.offsets):], r.units[panel*Panel:]
}

//go:noescape
func roundPanel(pairs, units, panel *float32, rows int)

//go:noescape
func roundRows(pairs, units, weights *float32, rows, depth int)
