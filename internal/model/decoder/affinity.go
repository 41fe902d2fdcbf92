package decoder

import (
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model/conv"
	"github.com/kerf-cut/kerf/internal/model/tensor"
)

const densityFloor = 1e-3

// affinity says how alike each two cells look to each head: exp(sharpness·(c-1)),
// where c is the cosine of their keys.
type affinity struct {
	heads [heads]tensor.Matrix
	sums  conv.Planes // of each cell's affinities, for each head
}

// newAffinity spoils keys, and keeps its result in s.
func newAffinity(s *conv.Scratch, keys conv.Planes, sharpness []float32) *affinity {
	a, cells := &affinity{}, keys.Cols
	var products [heads]tensor.Product
	for head := range heads {
		own := keys.Slice(head*keyChannels, (head+1)*keyChannels)
		scale := sharpness[head] * math.Log2E
		a.heads[head] = tensor.ByPanel(s.Take(tensor.Size(cells, cells)), cells, cells)
		products[head] = tensor.Product{
			Weights: normalise(s, own), In: own, Out: a.heads[head], Activation: tensor.Exp2,
			Bias: slices.Repeat([]float32{-1}, cells), Scale: slices.Repeat([]float32{scale}, cells),
		}
	}
	tensor.Multiply(products[:]...)
	ones := slices.Repeat([]float32{1}, cells)
	a.sums = s.Planes(heads, keys.Side)
	a.spread(a.sums, func(int) []float32 { return ones })
	return a
}

// normalise gives each column of keys length 1, and returns their transpose.
func normalise(s *conv.Scratch, keys tensor.Matrix) []float32 {
	transpose := s.Take(keys.Rows * keys.Cols)
	for cell := range keys.Cols {
		key, column := transpose[cell*keys.Rows:][:keys.Rows], keys.Data[cell:]
		var squares float32
		for i := range key {
			key[i] = column[i*keys.RowStride]
			squares += float32(key[i] * key[i])
		}
		scale := 1 / max(float32(math.Sqrt(float64(squares))), 1e-6)
		for i := range key {
			key[i] *= scale
			column[i*keys.RowStride] = key[i]
		}
	}
	return transpose
}

// spread sets each head's share of out to the product of that head's planes,
// which have no gaps between them, and its affinity.
func (a *affinity) spread(out conv.Planes, planesOf func(head int) []float32) {
	var products [heads]tensor.Product
	count := out.Rows / heads
	for head := range heads {
		products[head] = tensor.Product{Weights: planesOf(head), In: a.heads[head], Out: out.Slice(head*count, (head+1)*count)}
	}
	tensor.Multiply(products[:]...)
}

// densities returns, for each head and cover, the log of a cell's mean affinity
// to the cells that are covered.
func (a *affinity) densities(s *conv.Scratch, covers ...[]float32) conv.Planes {
	shares := s.Take(len(covers) * a.sums.Cols)[:0]
	for _, cover := range covers {
		mass := float32(sum(cover) + massFloor)
		for _, v := range cover {
			shares = append(shares, v/mass)
		}
	}
	out := s.Planes(heads*len(covers), a.sums.Side)
	a.spread(out, func(int) []float32 { return shares })
	for i := range out.Rows {
		row := out.Row(i)
		for j, v := range row {
			row[j] = kernel.Log(v/densityFloor+1) / 3
		}
	}
	return out
}

// means returns the mean of each plane over the cells that look alike to its head.
func (a *affinity) means(s *conv.Scratch, values conv.Planes) conv.Planes {
	count := values.Rows / heads
	out := s.Planes(values.Rows, values.Side)
	a.spread(out, func(head int) []float32 {
		packed := s.Take(count * values.Cols)[:0]
		for i := range count {
			packed = append(packed, values.Row(head*count+i)...)
		}
		return packed
	})
	for i := range out.Rows {
		row := out.Row(i)
		for j, total := range a.sums.Row(i / count) {
			row[j] /= total
		}
	}
	return out
}
