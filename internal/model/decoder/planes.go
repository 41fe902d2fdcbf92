package decoder

import (
	"math"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model/tensor"
)

// planes is a stack of square planes, one in each row of a matrix.
type planes struct {
	tensor.Matrix
	side int
}

// from returns all but the first planes.
func (p planes) from(first int) planes { return planes{p.Slice(first, p.Rows), p.side} }

// scratch is the memory of one run, kept small since a new process pays for
// each page that it touches. What is taken is not cleared.
type scratch struct {
	// free is what is left. Restoring an earlier value gives back all taken since.
	free    []float32
	shifted []float32 // the input of the current convolution
}

// take allocates if too little is left.
func (s *scratch) take(n int) []float32 {
	if n > len(s.free) {
		return make([]float32, n)
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

func (s *scratch) planes(count, side int) planes {
	return planes{tensor.ByRow(s.take(tensor.Size(count, side*side)), count, side*side), side}
}

func (l layer) product(out, in planes) tensor.Product {
	return tensor.Product{Weights: l.weight, Bias: l.bias, In: in.Matrix, Out: out.Matrix, Activation: l.activation}
}

func (s *scratch) apply(l layer, in planes) planes {
	return s.applyInto(s.planes(len(l.bias), in.side/l.stride), l, in)
}

// applyInto is apply with a given output, which for size 3 may be the input.
func (s *scratch) applyInto(out planes, l layer, in planes) planes {
	p := l.product(out, in)
	if l.size == 3 {
		p.In, p.Offsets = tensor.Convolution{Side: in.side, Stride: l.stride, Dilation: l.dilation}.Arrange(in.Matrix, &s.shifted)
	}
	tensor.Multiply(p)
	return out
}

// addApplied adds a layer's answer to sum.
func (s *scratch) addApplied(sum planes, l layer, in planes) {
	mark := s.free
	terms := s.apply(l, in)
	for i := range sum.Rows {
		row := sum.Row(i)
		for j, v := range terms.Row(i)[:len(row)] {
			row[j] += v
		}
	}
	s.free = mark
}

func (s *scratch) joined(parts ...planes) planes {
	count := 0
	for _, part := range parts {
		count += part.Rows
	}
	all := s.planes(count, parts[0].side)
	rest := all.Data
	for _, part := range parts {
		rest = rest[copy(rest, part.Data):]
	}
	return all
}

// sides turns log-odds into the probabilities of inside and of outside.
func (s *scratch) sides(odds []float32) [][]float32 {
	inside, outside := s.take(len(odds)), s.take(len(odds))
	for i, v := range odds {
		p := 1 / (1 + kernel.Exp(min(-v, 80)))
		inside[i], outside[i] = p, 1-p
	}
	return [][]float32{inside, outside}
}

// pooled returns the mean of a plane over each cell.
func (s *scratch) pooled(plane []float32, side int) []float32 {
	cells := side / Cell
	means := s.take(cells * cells)
	clear(means)
	for y := range side {
		for x := range cells {
			v := plane[y*side+x*Cell:][:Cell]
			means[y/Cell*cells+x] += float32((v[0] + v[1] + v[2] + v[3] + (v[4] + v[5] + v[6] + v[7])) / (Cell * Cell))
		}
	}
	return means
}

// unshuffled deals each plane into four of half its side, like PyTorch's pixel_unshuffle.
func (s *scratch) unshuffled(side int, whole [][]float32) planes {
	p := s.planes(4*len(whole), side/2)
	for i, plane := range whole {
		for y := range side {
			first, at, row := 4*i+y%2*2, y/2*p.side, plane[y*side:][:side]
			even, odd := p.Row(first)[at:][:p.side], p.Row(first + 1)[at:][:p.side]
			for x := range even {
				even[x], odd[x] = row[2*x], row[2*x+1]
			}
		}
	}
	return p
}

// addShuffled adds four planes to one of twice their side, like pixel_shuffle.
func addShuffled(plane []float32, p planes) {
	for i := range 4 {
		for y := range p.side {
			row := plane[(2*y+i/2)*2*p.side+i%2:]
			for x, v := range p.Row(i)[y*p.side:][:p.side] {
				row[2*x] += v
			}
		}
	}
}

// enlarger interpolates square planes bilinearly, like PyTorch with align_corners off.
type enlarger struct {
	blends []blend   // one for each row or column of the result
	wide   []float32 // the source, enlarged along its rows only
}

// blend is a mean of two neighbours, of which the second has the given share.
type blend struct {
	first, second int
	share         float32
}

func (s *scratch) enlarger(from, to int) enlarger {
	e := enlarger{make([]blend, to), s.take(from * to)}
	for i := range e.blends {
		whole, share := math.Modf(max(float64((2*i+1)*from-to)/float64(2*to), 0))
		e.blends[i] = blend{int(whole), min(int(whole)+1, from-1), float32(share)}
	}
	return e
}

func (e enlarger) add(dst, src []float32) {
	to := len(e.blends)
	from := len(e.wide) / to
	for y := range from {
		row, wide := src[y*from:][:from], e.wide[y*to:][:to]
		for x, b := range e.blends {
			wide[x] = row[b.first] + float32(b.share*(row[b.second]-row[b.first]))
		}
	}
	for y, b := range e.blends {
		row, above, below := dst[y*to:][:to], e.wide[b.first*to:][:to], e.wide[b.second*to:][:to]
		for x := range row {
			row[x] += above[x] + float32(b.share*(below[x]-above[x]))
		}
	}
}

func (s *scratch) addEnlarged(dst, src planes) {
	e := s.enlarger(src.side, dst.side)
	for i := range dst.Rows {
		e.add(dst.Row(i), src.Row(i))
	}
}
