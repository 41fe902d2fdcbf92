package expansion

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/solver/internal/brute"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// randomCase returns a small graph and a partition of it at random.
func randomCase(seed uint64) (*sparse.Graph, []int32) {
	rng := rand.New(rand.NewPCG(seed, 1))
	k := 2 + rng.Int32N(3)
	part := []int32{0, 1, 2, 3}[:k]
	for range 6 {
		part = append(part, rng.Int32N(k))
	}
	edges := make([]sparse.Edge, 10+rng.IntN(25))
	for i := range edges {
		edges[i] = sparse.Edge{U: rng.Int32N(k + 6), V: k + rng.Int32N(6), Weight: float64(1 + rng.IntN(9))}
	}
	return sparse.Build(len(part), int(k), slices.Values(edges)), part
}

func TestNoExpansionGainsAfterImprove(t *testing.T) {
	for seed := range uint64(200) {
		g, part := randomCase(seed)
		if _, err := NewMover(g).Improve(t.Context(), part, 100); err != nil {
			t.Fatal(err)
		}
		for move := range g.K << 6 {
			moved := slices.Clone(part)
			for v := range 6 {
				if move>>v&1 == 1 {
					moved[g.K+v] = int32(move >> 6)
				}
			}
			if g.Cut(moved) < g.Cut(part) {
				t.Fatalf("seed %d: %v beats %v", seed, moved, part)
			}
		}
	}
}

func TestBoundHoldsForAnyPartition(t *testing.T) {
	tight := 0
	for seed := range uint64(200) {
		g, part := randomCase(seed)
		trial := make([]int32, len(part))
		optimum := brute.Minimum(len(part), []int{0, 1, 2, 3}[:g.K], func(of []int) float64 {
			for v, j := range of {
				trial[v] = int32(j)
			}
			return g.Cut(trial)
		})
		m := newMover(g, 1+int(seed%2)*(g.K-1))
		for range 3 {
			bound, err := m.Bound(t.Context(), part)
			if err != nil || bound > optimum {
				t.Fatalf("seed %d: bound %v, %v; optimum %v", seed, bound, err, optimum)
			}
			if bound == optimum && g.K > 2 {
				tight++
			}
			if _, err := m.Improve(t.Context(), part, 1); err != nil {
				t.Fatal(err)
			}
		}
	}
	if tight < 100 {
		t.Errorf("the bound met the optimum only %d times", tight)
	}
}
