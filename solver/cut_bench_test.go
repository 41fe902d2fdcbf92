package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// communities has about that many edges, in four loose communities that are
// each tied to a terminal here and there. Neighbours lie anywhere in memory.
func communities(edges int) *Graph {
	const k, links = 4, 5
	rng := rand.New(rand.NewPCG(1, 3))
	g := &Graph{Nodes: edges / links, Edges: make([]Edge, 0, edges+edges/40)}
	for v := k; v < g.Nodes; v++ {
		for range links {
			to := k*(1+rng.IntN(g.Nodes/k-1)) + v%k
			if rng.IntN(20) == 0 {
				to = k + rng.IntN(g.Nodes-k)
			}
			g.Edges = append(g.Edges, Edge{v, to, float64(1 + rng.IntN(9))})
		}
		if rng.IntN(10) == 0 {
			g.Edges = append(g.Edges, Edge{v, v % k, 40})
		}
	}
	return g
}

// lattice has about that many edges, in a square grid. One node in 400 is tied
// to a terminal, mostly to that of its quarter.
func lattice(edges int) *Graph {
	const k = 4
	rng := rand.New(rand.NewPCG(1, 4))
	side := int(math.Sqrt(float64(edges) / 2))
	g := &Graph{Nodes: k + side*side, Edges: make([]Edge, 0, edges+edges/400)}
	for i := range side * side {
		x, y, v := i%side, i/side, k+i
		if x > 0 {
			g.Edges = append(g.Edges, Edge{v, v - 1, float64(1 + rng.IntN(30))})
		}
		if y > 0 {
			g.Edges = append(g.Edges, Edge{v, v - side, float64(1 + rng.IntN(30))})
		}
		if rng.IntN(400) == 0 {
			terminal := 2*x/side + 2*(2*y/side)
			if rng.IntN(10) == 0 {
				terminal = rng.IntN(k)
			}
			g.Edges = append(g.Edges, Edge{v, terminal, 1000})
		}
	}
	return g
}

// BenchmarkGrowth shows how time and allocated memory grow with the graph.
func BenchmarkGrowth(b *testing.B) {
	for _, kind := range []struct {
		name string
		make func(edges int) *Graph
	}{{"communities", communities}, {"lattice", lattice}} {
		for _, millions := range []int{1, 10} {
			b.Run(fmt.Sprintf("%s/%dM", kind.name, millions), func(b *testing.B) {
				g := kind.make(millions * 1_000_000)
				b.ReportAllocs()
				for b.Loop() {
					b.ReportMetric(100*mustCut(b, g, firstNodes(4), Options{}).Gap(), "gap-%")
				}
			})
		}
	}
}
