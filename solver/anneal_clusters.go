package solver

import (
	"math/rand/v2"
	"slices"

	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

const (
	// whim is the share by which chance may raise the appeal of a neighbour, so
	// that each round has other clusters.
	whim = 0.5
	// stalled is the share of the free nodes that a level must get below.
	stalled = 0.9
)

// A level is a graph whose nodes are small clusters of a finer graph's. A
// partition of it has the same weight in both.
type level struct {
	*sparse.Graph
	place []int32 // by node of the finer graph, its cluster
}

// clustering puts each node with a neighbour from which no kept partition parts it.
type clustering struct {
	g      *sparse.Graph
	degree []float64
	kept   [][]int32
	rng    *rand.Rand
}

// coarsen returns the next level, or nil if that would hardly be smaller.
func (c clustering) coarsen() *level {
	g := c.g
	place := slices.Repeat([]int32{-1}, g.Nodes())
	size := make([]float64, g.K, g.Nodes()) // by cluster
	for j := range g.K {
		place[j] = int32(j)
	}
	for _, i := range c.rng.Perm(g.Nodes() - g.K) {
		v := int32(g.K + i)
		if place[v] >= 0 {
			continue
		}
		u := c.mate(v, place, size)
		if place[u] < 0 {
			place[u], size = int32(len(size)), append(size, 1)
		}
		if u != v {
			place[v] = place[u]
			size[place[u]]++
		}
	}
	if float64(len(size)-g.K) >= stalled*float64(g.Nodes()-g.K) {
		return nil
	}
	return &level{sparse.Build(len(size), g.K, func(yield func(sparse.Edge) bool) {
		g.Edges(func(e sparse.Edge) bool { return yield(sparse.Edge{U: place[e.U], V: place[e.V], Weight: e.Weight}) })
	}), place}
}

// mate returns the node whose cluster v joins, or else v. It favours heavy
// edges to light nodes in small clusters. A terminal takes only the nodes that
// lose nothing by it; one that took any neighbour would swallow the graph.
func (c clustering) mate(v int32, place []int32, size []float64) int32 {
	g := c.g
	if !slices.ContainsFunc(g.Head[g.Start[v]:g.Start[v+1]], func(u int32) bool { return int(u) >= g.K }) {
		return heaviestNeighbour(g, v)
	}
	mate, most := v, 0.0
	for a := g.Start[v]; a < g.Start[v+1]; a++ {
		u, w := g.Head[a], g.Weight[a]
		if slices.ContainsFunc(c.kept, func(part []int32) bool { return part[u] != part[v] }) {
			continue
		}
		appeal := 0.0
		switch {
		case 2*w >= c.degree[v]:
			appeal = c.degree[v] // above that of any other edge
		case int(u) < g.K:
			continue
		case place[u] < 0:
			appeal = w / c.degree[u] * w
		default:
			appeal = w / c.degree[u] * w / (size[place[u]] * size[place[u]])
		}
		if appeal *= 1 + whim*c.rng.Float64(); appeal > most {
			mate, most = u, appeal
		}
	}
	return mate
}

// heaviestNeighbour returns terminal 0 for a node that has none.
func heaviestNeighbour(g *sparse.Graph, v int32) int32 {
	weights := g.Weight[g.Start[v]:g.Start[v+1]]
	if len(weights) == 0 {
		return 0
	}
	return g.Head[int(g.Start[v])+slices.Index(weights, slices.Max(weights))]
}

// down restates a kept partition of the finer graph for the level.
func (l *level) down(part []int32) []int32 {
	coarse := make([]int32, l.Nodes())
	for v, cluster := range slices.Backward(l.place) { // the terminals have the last word
		coarse[cluster] = part[v]
	}
	return coarse
}

// up restates a partition of the level for the finer graph.
func (l *level) up(coarse []int32) []int32 {
	part := make([]int32, len(l.place))
	for v, cluster := range l.place {
		part[v] = coarse[cluster]
	}
	return part
}

// degrees returns the weight of the edges at each node.
func degrees(g *sparse.Graph) []float64 {
	degree := make([]float64, g.Nodes())
	for v := range degree {
		degree[v] = sum(g.Weight[g.Start[v]:g.Start[v+1]])
	}
	return degree
}
