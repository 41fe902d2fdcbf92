package sam

import (
	"math/bits"
	"sync"

	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/parallel"
)

// chunk is about how many columns one core takes through several layers at a time.
const chunk = 12 * tensor.Panel

// pools holds buffers by the logarithm of their length.
var pools [48]sync.Pool

// scratch lends matrices until it is released. They are not cleared.
type scratch struct{ taken []*[]float32 }

func (s *scratch) take(n int) []float32 {
	class := bits.Len(uint(n - 1))
	buffer, _ := pools[class].Get().(*[]float32)
	if buffer == nil {
		buffer = new(make([]float32, 1<<class))
	}
	s.taken = append(s.taken, buffer)
	return (*buffer)[:n]
}

func (s *scratch) release() {
	for _, buffer := range s.taken {
		pools[bits.Len(uint(len(*buffer)-1))].Put(buffer)
	}
	s.taken = nil
}

// inChunks calls body on all cores, for even shares of so many columns.
func inChunks(cols int, body func(s *scratch, lo, hi int)) {
	count := ceiling(cols, chunk)
	count += count % 2 * min(count-1, 1)
	size := ceiling(cols, count*2*tensor.Panel) * 2 * tensor.Panel
	tensor.Each(ceiling(cols, size), func(i int) {
		var s scratch
		defer s.release()
		body(&s, i*size, min(cols, (i+1)*size))
	})
}

func ceiling(n, size int) int { return (n + size - 1) / size }

func (s *scratch) byPanel(rows, cols int) tensor.Matrix {
	return tensor.ByPanel(s.take(tensor.Size(rows, cols)), rows, cols)
}

// byRow leaves room for a further panel in each row.
func (s *scratch) byRow(rows, cols int) tensor.Matrix {
	return tensor.ByRow(s.take(tensor.Size(rows, cols+tensor.Panel)), rows, cols+tensor.Panel).Columns(0, cols)
}

// kept returns a matrix of zeros that outlasts any scratch.
func kept(rows, cols int) tensor.Matrix {
	return tensor.ByPanel(make([]float32, tensor.Size(rows, cols)), rows, cols)
}

// planes returns so many equal shares of values as the rows of a matrix.
func (s *scratch) planes(values []float32, count int) tensor.Matrix {
	m := s.byRow(count, len(values)/count)
	for i := range count {
		copy(m.Row(i), values[i*m.Cols:])
	}
	return m
}

// columns returns the matrix whose columns are the vectors.
func (s *scratch) columns(vectors ...[]float32) tensor.Matrix {
	m := s.byPanel(len(vectors[0]), len(vectors))
	clear(m.Data)
	for j, vector := range vectors {
		for i, v := range vector {
			m.Data[m.Index(i, j)] = v
		}
	}
	return m
}

func column(m tensor.Matrix, j int) []float32 {
	vector := make([]float32, m.Rows)
	for i := range vector {
		vector[i] = m.Data[m.Index(i, j)]
	}
	return vector
}

func (s *scratch) apply(l layer, in tensor.Matrix, a tensor.Activation) tensor.Matrix {
	out := s.byPanel(len(l.bias), in.Cols)
	tensor.Multiply(l.product(out, in, a))
	return out
}

// add sets out to a + b. All three are laid out ByPanel.
func add(out, a, b tensor.Matrix) tensor.Matrix {
	parallel.For(len(out.Data), 1<<16, func(lo, hi int) {
		sum, first, second := out.Data[lo:hi], a.Data[lo:hi], b.Data[lo:hi]
		for i := range sum {
			sum[i] = first[i] + second[i]
		}
	})
	return out
}

// shifted returns a copy of a matrix that is laid out ByPanel, with a vector added to each column.
func (s *scratch) shifted(m tensor.Matrix, by []float32) tensor.Matrix {
	out := s.byPanel(m.Rows, m.Cols)
	for at := 0; at < len(out.Data); {
		for _, shift := range by {
			to, from := (*[tensor.Panel]float32)(out.Data[at:]), (*[tensor.Panel]float32)(m.Data[at:])
			for j := range to {
				to[j] = from[j] + shift
			}
			at += tensor.Panel
		}
	}
	return out
}
