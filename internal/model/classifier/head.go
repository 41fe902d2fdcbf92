package classifier

import (
	"github.com/kerf-cut/kerf/internal/model/tensor"
)

// The widths of the layers are whole panels of package tensor, so that a matrix has no gaps.
const (
	tokenChannels = 3 * 384
	projected     = tensor.Panel     // what a token is reduced to
	hidden        = 2 * tensor.Panel // units in each of two layers
	inputs        = responses + 1 + projected
)

// A matrix has a row for each pixel, or for each input of a layer.
type matrix struct {
	rows, cols int
	v          []float32
}

func newMatrix(rows, cols int) matrix { return matrix{rows, cols, make([]float32, rows*cols)} }

func (m matrix) row(i int) []float32 { return m.v[i*m.cols:][:m.cols] }

func (m matrix) slice(lo, hi int) matrix { return matrix{hi - lo, m.cols, m.v[lo*m.cols : hi*m.cols]} }

func (m matrix) transposed() matrix {
	t := newMatrix(m.cols, m.rows)
	for i := range m.rows {
		for j, v := range m.row(i) {
			t.v[j*m.rows+i] = v
		}
	}
	return t
}

func (m matrix) product(a, b matrix) tensor.Product {
	return tensor.Product{Weights: a.v, In: tensor.ByRow(b.v, b.rows, b.cols), Out: tensor.ByRow(m.v, m.rows, m.cols)}
}

// mul sets m to f(a×b).
func (m matrix) mul(a, b matrix, f tensor.Activation) {
	p := m.product(a, b)
	p.Activation = f
	tensor.Multiply(p)
}

// mulTransposed sets m to aᵀ×b.
func (m matrix) mulTransposed(a, b matrix) {
	p := m.product(a, b)
	p.Transposed = true
	tensor.Multiply(p)
}

// A head is a perceptron on each pixel's responses, a constant 1, and its projected token. Its outputs are the log-odds
// of the background and of each class, and then the logit of the pixel's depth in its object.
type head struct {
	all                         []float32
	first, second, last, tokens matrix
}

// newHead has no tokens' projection unless it is wanted.
func newHead(classes int, withTokens bool) head {
	outputs, channels := tensor.Size(1, classes+2), 0
	if withTokens {
		channels = tokenChannels
	}
	h := head{all: make([]float32, (inputs+hidden+outputs)*hidden+channels*projected)}
	rest := h.all
	take := func(rows, cols int) (m matrix) {
		m, rest = matrix{rows, cols, rest[:rows*cols]}, rest[rows*cols:]
		return m
	}
	h.first, h.second, h.last, h.tokens = take(inputs, hidden), take(hidden, hidden), take(hidden, outputs), take(channels, projected)
	return h
}

// A pass holds the values of each layer, for some pixels.
type pass struct{ in, first, second, out matrix }

func (h head) newPass(pixels int) pass {
	return pass{newMatrix(pixels, inputs), newMatrix(pixels, hidden), newMatrix(pixels, hidden), newMatrix(pixels, h.last.cols)}
}

func (h head) forward(p pass) {
	p.first.mul(p.in, h.first, tensor.ReLU)
	p.second.mul(p.first, h.second, tensor.ReLU)
	p.out.mul(p.second, h.last, tensor.Identity)
}

// backward sets the gradient of the layers, given that of the outputs in slopes.out, and that of the first layer's
// sums in slopes.first. Back is the head with its second and last layers transposed.
func (gradient head) backward(back head, p, slopes pass) {
	rectified := func(slopes, values matrix) {
		for i, v := range values.v {
			slopes.v[i] *= min(v*0x1p100, 1)
		}
	}
	gradient.last.mulTransposed(p.second, slopes.out)
	slopes.second.mul(slopes.out, back.last, tensor.Identity)
	rectified(slopes.second, p.second)
	gradient.second.mulTransposed(p.first, slopes.second)
	slopes.first.mul(slopes.second, back.second, tensor.Identity)
	rectified(slopes.first, p.first)
	gradient.first.mulTransposed(p.in, slopes.first)
}

// project returns the tokens as the first layer reads them.
func project(tokens grid, by matrix) grid {
	out := newMatrix(tokens.X*tokens.Y, projected)
	out.mul(matrix{out.rows, tokenChannels, tokens.v}, by, tensor.Identity)
	return grid{tokens.Point, projected, out.v}
}
