// Package conv holds the layers of Kerf's own networks: small convolutions on stacks of square planes.
package conv

import (
	"math"

	"github.com/kerf-cut/kerf/internal/model/tensor"
)

// Planes is a stack of square planes, one in each row of a matrix.
type Planes struct {
	tensor.Matrix
	Side int
}

// From returns all but the first planes.
func (p Planes) From(first int) Planes { return Planes{p.Slice(first, p.Rows), p.Side} }

// Scratch is the memory of one run, kept small since a new process pays for
// each page that it touches. What is taken is not cleared.
type Scratch struct {
	// Free is what is left. Restoring an earlier value gives back all taken since.
	Free    []float32
	shifted []float32 // the input of the current convolution
}

// Take allocates if too little is left.
func (s *Scratch) Take(n int) []float32 {
	if n > len(s.Free) {
		return make([]float32, n)
	}
	taken := s.Free[:n:n]
	s.Free = s.Free[n:]
	return taken
}

func (s *Scratch) Planes(count, side int) Planes {
	return Planes{tensor.ByRow(s.Take(tensor.Size(count, side*side)), count, side*side), side}
}

func (l Layer) Product(out, in Planes) tensor.Product {
	return tensor.Product{Weights: l.Weight, Bias: l.Bias, In: in.Matrix, Out: out.Matrix, Activation: l.Activation}
}

func (s *Scratch) Apply(l Layer, in Planes) Planes {
	return s.ApplyInto(s.Planes(len(l.Bias), in.Side/l.Stride), l, in)
}

// ApplyInto is Apply with a given output, which for size 3 may be the input.
func (s *Scratch) ApplyInto(out Planes, l Layer, in Planes) Planes {
	p := l.Product(out, in)
	if l.Size == 3 {
		p.In, p.Offsets = tensor.Convolution{Side: in.Side, Stride: l.Stride, Dilation: l.Dilation}.Arrange(in.Matrix, &s.shifted)
	}
	tensor.Multiply(p)
	return out
}

// AddApplied adds a layer's answer to sum.
func (s *Scratch) AddApplied(sum Planes, l Layer, in Planes) {
	mark := s.Free
	terms := s.Apply(l, in)
	for i := range sum.Rows {
		row := sum.Row(i)
		for j, v := range terms.Row(i)[:len(row)] {
			row[j] += v
		}
	}
	s.Free = mark
}

func (s *Scratch) Joined(parts ...Planes) Planes {
	count := 0
	for _, part := range parts {
		count += part.Rows
	}
	all := s.Planes(count, parts[0].Side)
	rest := all.Data
	for _, part := range parts {
		rest = rest[copy(rest, part.Data):]
	}
	return all
}

// Unshuffled deals each plane into four of half its side, like PyTorch's pixel_unshuffle.
func (s *Scratch) Unshuffled(side int, whole [][]float32) Planes {
	p := s.Planes(4*len(whole), side/2)
	for i, plane := range whole {
		for y := range side {
			first, at, row := 4*i+y%2*2, y/2*p.Side, plane[y*side:][:side]
			even, odd := p.Row(first)[at:][:p.Side], p.Row(first + 1)[at:][:p.Side]
			for x := range even {
				even[x], odd[x] = row[2*x], row[2*x+1]
			}
		}
	}
	return p
}

// AddShuffled adds four planes to one of twice their side, like pixel_shuffle.
func AddShuffled(plane []float32, p Planes) {
	for i := range 4 {
		for y := range p.Side {
			row := plane[(2*y+i/2)*2*p.Side+i%2:]
			for x, v := range p.Row(i)[y*p.Side:][:p.Side] {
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

func (s *Scratch) enlarger(from, to int) enlarger {
	e := enlarger{make([]blend, to), s.Take(from * to)}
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

func (s *Scratch) AddEnlarged(dst, src Planes) {
	e := s.enlarger(src.Side, dst.Side)
	for i := range dst.Rows {
		e.add(dst.Row(i), src.Row(i))
	}
}

// Enlarge adds a square plane, enlarged, to one with so long a side.
func (s *Scratch) Enlarge(dst []float32, side int, src Planes) {
	s.enlarger(src.Side, side).add(dst, src.Row(0))
}
