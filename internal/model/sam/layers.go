package sam

import (
	"math"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/model/weights"
)

// reader takes layers from a file, under a prefix.
type reader struct {
	*weights.Set
	prefix string
	// copies says that what it returns must outlast a fault in the file.
	copies bool
}

func (r reader) in(format string, numbers ...int) reader {
	for _, n := range numbers {
		format += "." + strconv.Itoa(n)
	}
	r.prefix += format + "."
	return r
}

func (r reader) floats(name string, shape ...int) []float32 {
	values := r.Floats(r.prefix+name, shape...)
	if values == nil { // the error is kept, and reading goes on
		size := 1
		for _, n := range shape {
			size *= n
		}
		return make([]float32, size)
	} else if r.copies {
		return slices.Clone(values)
	}
	return values
}

// layer is the parameters of a linear layer, a convolution or a layer norm.
type layer struct{ weight, bias []float32 }

func (r reader) layer(name string, shape ...int) layer {
	return layer{r.floats(name+".weight", shape...), r.floats(name+".bias", shape[0])}
}

// part returns the ith of so many equal shares of a layer's outputs.
func (l layer) part(i, parts int) layer {
	rows, size := len(l.bias)/parts, len(l.weight)/parts
	return layer{l.weight[i*size:][:size], l.bias[i*rows:][:rows]}
}

// after returns the one layer that stands for l applied to the answer of first.
func (l layer) after(first layer) layer {
	between := len(first.bias)
	inputs := len(first.weight) / between
	both := layer{make([]float32, len(l.bias)*inputs), slices.Clone(l.bias)}
	for i := range l.bias {
		row := both.weight[i*inputs:][:inputs]
		for k, w := range l.weight[i*between:][:between] {
			both.bias[i] += float32(w * first.bias[k])
			for j, v := range first.weight[k*inputs:][:inputs] {
				row[j] += float32(w * v)
			}
		}
	}
	return both
}

func (l layer) product(out, in tensor.Matrix, a tensor.Activation) tensor.Product {
	return tensor.Product{Weights: l.weight, Bias: l.bias, In: in, Out: out, Activation: a, Round: true}
}

// into sets out to the layer's answer, and returns it.
func (l layer) into(out, in tensor.Matrix) tensor.Matrix {
	tensor.Multiply(l.product(out, in, tensor.Identity))
	return out
}

// plus is into, with add, which is laid out like out, joined to the answer before the activation.
func (l layer) plus(out, in, add tensor.Matrix, a tensor.Activation) tensor.Matrix {
	p := l.product(out, in, a)
	p.Add = add.Data
	tensor.Multiply(p)
	return out
}

// addTo adds the layer's answer to sum.
func (l layer) addTo(sum, in tensor.Matrix) { l.plus(sum, in, sum, tensor.Identity) }

// The layer norms of the convolutional parts and of Hiera, and those of the transformers.
const fineEpsilon, epsilon = 1e-6, 1e-5

func (l layer) norm(out, in tensor.Matrix, epsilon float32) tensor.Matrix {
	tensor.LayerNorm(out, in, l.weight, l.bias, epsilon)
	return out
}

// feedForward is two layers with an activation between them.
type feedForward struct {
	widen, narrow layer
	activation    tensor.Activation
	scale         []float32 // of its answer, or nil
}

// addTo adds its answer to sum. It takes a few columns at a time, so that the wide matrix stays in the cache.
func (f feedForward) addTo(sum, in tensor.Matrix) {
	inChunks(sum.Cols, func(s *scratch, lo, hi int) {
		part := sum.Columns(lo, hi)
		p := f.narrow.product(part, s.apply(f.widen, in.Columns(lo, hi), f.activation), tensor.Identity)
		p.Add, p.Scale = part.Data, f.scale
		tensor.Multiply(p)
	})
}

// perceptron is three layers with rectifiers between them.
type perceptron [3]layer

func (r reader) perceptron(outputs int) perceptron {
	return perceptron{r.layer("proj_in", width, width), r.layer("layers.0", width, width), r.layer("proj_out", outputs, width)}
}

func (p perceptron) of(s *scratch, vector []float32) []float32 {
	return column(s.apply(p[2], s.apply(p[1], s.apply(p[0], s.columns(vector), tensor.ReLU), tensor.ReLU), tensor.Identity), 0)
}

// A downsampler is a strided convolution, a layer norm and GELU.
type downsampler struct {
	convolution, norm layer
	size              int // of the kernel. The stride is 2
}

// apply takes and returns square planes, which are laid out ByRow.
func (d downsampler) apply(s *scratch, planes tensor.Matrix) tensor.Matrix {
	in := s.byPanel(planes.Rows*d.size*d.size, planes.Cols/4)
	unfold(in, planes, 0, d.size, 2)
	out := d.convolution.into(s.byRow(len(d.norm.bias), in.Cols), in)
	tensor.ApplyGELU(d.norm.norm(out, out, fineEpsilon))
	return out
}

// unfold sets each column of dst to what a kernel sees of square planes, at the places from first on.
// A kernel of odd size is centred, and sees zeros past the edges.
func unfold(dst, planes tensor.Matrix, first, size, stride int) {
	side, pad := sideOf(planes), size/2*(size%2)
	across := side / stride
	tensor.Each(planes.Rows*size, func(i int) {
		plane, dy, line := planes.Row(i/size), i%size, make([]float32, dst.Cols)
		for dx := range size {
			clear(line)
			for at := 0; at < len(line); {
				x, y := (first+at)%across, (first+at)/across*stride+dy-pad
				run := line[at:min(len(line), at+across-x)]
				if at += len(run); y < 0 || y >= side {
					continue
				}
				row := plane[y*side:][:side]
				for j := range run {
					if from := (x+j)*stride + dx - pad; uint(from) < uint(len(row)) {
						run[j] = row[from]
					}
				}
			}
			dst.SetRow(i*size+dx, line)
		}
	})
}

// sideOf returns the side of the square grid whose cells are a matrix's columns.
func sideOf(m tensor.Matrix) int { return int(math.Round(math.Sqrt(float64(m.Cols)))) }
