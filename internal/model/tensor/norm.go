package tensor

import "slices"

// LayerNorm sets each column of out to that of in, brought to mean 0 and
// variance 1, and then scaled by gain and shifted by bias row by row. If gain is
// nil, that last step is left out. Epsilon is added to the variance.
func LayerNorm(out, in Matrix, gain, bias []float32, epsilon float32) {
	if gain == nil {
		gain, bias = slices.Repeat([]float32{1}, in.Rows), make([]float32, in.Rows)
	}
	in.must(len(gain), out.Cols)
	out.must(len(bias), in.Cols)
	require(in.Rows == out.Rows)
	eachPanel(in, func(panel int) {
		normalize(&columns{
			in: in.from(0, panel), out: out.from(0, panel), inRow: in.RowStride, outRow: out.RowStride,
			gain: gain, bias: bias, share: 1 / float32(in.Rows), epsilon: epsilon,
		})
	})
}

// columns is one panel of a layer norm, as the vector loops read it. Share is
// one over the number of rows.
type columns struct {
	in, out, gain, bias []float32
	inRow, outRow       int
	share, epsilon      float32
}
