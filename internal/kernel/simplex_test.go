package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomSimplices(k int) *Simplices {
	const nodes = 30
	rng, w := rand.New(rand.NewPCG(1, uint64(k))), Width(k)
	s := &Simplices{
		Width: w, FlowStride: 0.5, Overshoot: 1.7, X: make([]float32, nodes*w),
		Cost:   slices.Repeat([]float32{float32(math.Inf(1))}, nodes*w),
		Stride: slices.Repeat([]float32{0.1}, nodes), Level: make([]float32, nodes),
	}
	for v := range nodes {
		for j := range k {
			s.Cost[v*w+j] = 3 * rng.Float32()
		}
		for _, u := range rng.Perm(v)[:min(v, 2)] {
			s.Links = append(s.Links, Link{int32(u * w), int32(v * w), rng.Float32()})
		}
	}
	s.Flow, s.Price = make([]float32, len(s.Links)*w), slices.Clone(s.Cost)
	return s
}

func TestSimplicesMatchTheirTwinAndSumToOne(t *testing.T) {
	for _, k := range []int{2, 3, 8, 9, 21} {
		s, twin := randomSimplices(k), randomSimplices(k)
		for range 1000 {
			s.Step()
			twin.ascendGo()
			twin.descendGo()
		}
		if !slices.Equal(s.X, twin.X) || !slices.Equal(s.Flow, twin.Flow) {
			t.Errorf("k = %d: the twins differ", k)
		}
		for row := range slices.Chunk(s.X, s.Width) {
			var sum float64
			for _, x := range row[:k] {
				sum += math.Abs(float64(x))
			}
			if math.Abs(sum-1) > 1e-3 {
				t.Fatalf("k = %d: %v is not in the simplex", k, row)
			}
		}
	}
}
