package maxflow

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// slowSide is Ford and Fulkerson's method on a matrix, with a source and a sink
// added. It returns the nodes that the source can still reach.
func slowSide(capacity [][]float64, supply []float64) (side []int32) {
	n := len(supply)
	source, sink := n, n+1
	room := make([][]float64, n+2)
	for v := range room {
		room[v] = make([]float64, n+2)
	}
	for v, s := range supply {
		copy(room[v], capacity[v])
		room[source][v], room[v][sink] = max(s, 0), max(-s, 0)
	}
	seen := make([]bool, n+2)
	var augment func(v int, most float64) float64
	augment = func(v int, most float64) float64 {
		if seen[v] = true; v == sink {
			return most
		}
		for u, r := range room[v] {
			if r > 0 && !seen[u] {
				if sent := augment(u, min(most, r)); sent > 0 {
					room[v][u] -= sent
					room[u][v] += sent
					return sent
				}
			}
		}
		return 0
	}
	for augment(source, math.Inf(1)) > 0 {
		clear(seen)
	}
	for v := range n {
		if seen[v] {
			side = append(side, int32(v))
		}
	}
	return side
}

func randomNetwork(rng *rand.Rand) *Network {
	nodes := 1 + rng.IntN(40)
	heads := make([][]int32, nodes)
	for range rng.IntN(4 * nodes) {
		if u, v := rng.IntN(nodes), rng.IntN(nodes); u != v && !slices.Contains(heads[u], int32(v)) {
			heads[u], heads[v] = append(heads[u], int32(v)), append(heads[v], int32(u))
		}
	}
	n := &Network{Start: []int32{0}, Head: slices.Concat(heads...), Supply: make([]float64, nodes)}
	for v := range heads {
		n.Start = append(n.Start, n.Start[v]+int32(len(heads[v])))
	}
	for v := range heads {
		for _, u := range heads[v] {
			n.Reverse = append(n.Reverse, n.Start[u]+int32(slices.Index(heads[u], int32(v))))
		}
	}
	n.Capacity, n.Flow = make([]float64, len(n.Head)), make([]float64, len(n.Head))
	return n
}

// Each network is solved several times, from the flow of other capacities.
func TestCutAgainstSlowTwin(t *testing.T) {
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n := randomNetwork(rng)
		for round := range 4 {
			matrix := make([][]float64, len(n.Supply))
			for v := range n.Supply {
				matrix[v] = make([]float64, len(n.Supply))
				n.Supply[v] = []float64{0, 0, float64(rng.IntN(41) - 16), float64(rng.IntN(20)), math.Inf(-1)}[rng.IntN(4+round%2)]
				for a := n.Start[v]; a < n.Start[v+1]; a++ {
					if u := n.Head[a]; int(u) < v {
						c := float64(rng.IntN(40)) / 4
						n.Capacity[a], n.Capacity[n.Reverse[a]], matrix[v][u], matrix[u][v] = c, c, c, c
					}
				}
			}
			want := slowSide(matrix, n.Supply)
			got, err := n.Cut(t.Context())
			if slices.Sort(got); err != nil || !slices.Equal(got, want) {
				t.Fatalf("seed %d, round %d: got %v, %v; want %v", seed, round, got, err, want)
			}
		}
	}
}

func TestCutStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	n := &Network{Start: []int32{0, 0}, Supply: []float64{1}}
	if _, err := n.Cut(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
