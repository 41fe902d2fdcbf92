package ibfs

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/solver/internal/maxflow"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// agree solves one network for several supplies, here and by pushing and relabelling. The weights are exact in binary.
func agree(t *testing.T, rng *rand.Rand, nodes int, edges []sparse.Edge, sparsity int) {
	t.Helper()
	edges = slices.DeleteFunc(edges, func(e sparse.Edge) bool { return e.U == e.V })
	degree, g := make([]int32, nodes+1), sparse.Build(nodes, 0, slices.Values(edges))
	for _, e := range edges {
		degree[e.U+1]++
		degree[e.V+1]++
	}
	n := New(degree)
	for _, e := range edges {
		n.Join(e.U, e.V, e.Weight)
	}
	for round := range 3 {
		n.Excess = make([]float64, nodes)
		for v := range n.Excess {
			if rng.IntN(sparsity) == 0 {
				n.Excess[v] = []float64{float64(rng.IntN(81) - 40), float64(rng.IntN(9) - 4), math.Inf(-1)}[rng.IntN(2+round/2)]
			}
		}
		twin := maxflow.Network{Start: g.Start, Head: g.Head, Reverse: g.Reverse, Capacity: g.Weight, Flow: make([]float64, len(g.Head)), Supply: slices.Clone(n.Excess)}
		want, _ := twin.Cut(t.Context())
		if err := n.Cut(t.Context()); err != nil {
			t.Fatal(err)
		}
		var got []int32
		for v := range nodes {
			if n.Supplied(v) {
				got = append(got, int32(v))
			}
		}
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Fatalf("round %d: %d of %d nodes are supplied, and should be %d", round, len(got), nodes, len(want))
		}
	}
}

func TestRandomNetworks(t *testing.T) {
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 1))
		nodes := int32(1 + rng.IntN(150))
		edges := make([]sparse.Edge, rng.Int32N(4*nodes))
		for i := range edges {
			edges[i] = sparse.Edge{U: rng.Int32N(nodes), V: rng.Int32N(nodes), Weight: float64(1+rng.IntN(24)) / 4}
		}
		agree(t, rng, int(nodes), edges, 1+rng.IntN(12))
	}
}

// Each node of a long chain has a drop for its far end, and the weak link holds back half of them.
func TestManySmallSuppliesFarAway(t *testing.T) {
	const nodes, weak = 4000, 2000
	degree := append([]int32{0, 1}, append(slices.Repeat([]int32{2}, nodes-2), 1)...)
	n := New(degree)
	for v := range int32(nodes - 1) {
		n.Join(v, v+1, map[bool]float64{true: weak / 2, false: nodes}[v+1 == weak])
	}
	n.Excess = append(slices.Repeat([]float64{1}, nodes-1), math.Inf(-1))
	if err := n.Cut(t.Context()); err != nil {
		t.Fatal(err)
	}
	for v := range nodes {
		if n.Supplied(v) != (v < weak) {
			t.Fatalf("node %d is on the wrong side", v)
		}
	}
}

func TestGridsOfSeveralBlocks(t *testing.T) {
	const width, nodes = 200, blockNodes + 9000
	for _, sparsity := range []int{1, 40} {
		rng := rand.New(rand.NewPCG(uint64(sparsity), 2))
		var edges []sparse.Edge
		for v := range int32(nodes - width) {
			edges = append(edges, sparse.Edge{U: v, V: v + 1, Weight: float64(1 + rng.IntN(30))}, sparse.Edge{U: v, V: v + width, Weight: float64(1 + rng.IntN(30))})
		}
		agree(t, rng, nodes, edges, sparsity)
	}
}
