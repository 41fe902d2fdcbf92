// Package sparse holds the form of a graph that the exact algorithms share,
// and the ways of shrinking one.
package sparse

import (
	"iter"
	"slices"
)

// Edge is an undirected edge.
type Edge struct {
	U, V   int32
	Weight float64
}

// Graph is an undirected graph without loops or repeated edges, whose first K
// nodes are the terminals. Node v's arcs are Start[v]:Start[v+1]; arc a leads
// to Head[a], and Reverse[a] is the same edge seen from there.
//
// A partition of it is a []int32 that gives each node's terminal.
type Graph struct {
	K                    int
	Start, Head, Reverse []int32
	Weight               []float64
}

// Build drops loops and sums repeated edges. It ranges over edges twice.
func Build(nodes, k int, edges iter.Seq[Edge]) *Graph {
	start, head, weight := upperTriangle(nodes, edges)
	g := &Graph{K: k, Start: make([]int32, nodes+1)}
	for u := range nodes {
		g.Start[u+1] += start[u+1] - start[u]
	}
	for _, v := range head {
		g.Start[v+1]++
	}
	free := accumulate(g.Start)
	g.Head = make([]int32, 2*len(head))
	g.Reverse = make([]int32, 2*len(head))
	g.Weight = make([]float64, 2*len(head))
	for u := range int32(nodes) {
		for e := start[u]; e < start[u+1]; e++ {
			v := head[e]
			a, b := free[u], free[v]
			free[u]++
			free[v]++
			g.Head[a], g.Reverse[a], g.Weight[a] = v, b, weight[e]
			g.Head[b], g.Reverse[b], g.Weight[b] = u, a, weight[e]
		}
	}
	return g
}

// upperTriangle lists each distinct edge once, at its lower end.
func upperTriangle(nodes int, edges iter.Seq[Edge]) (start, head []int32, weight []float64) {
	start = make([]int32, nodes+1)
	for e := range edges {
		if e.U != e.V {
			start[min(e.U, e.V)+1]++
		}
	}
	free := accumulate(start)
	head, weight = make([]int32, start[nodes]), make([]float64, start[nodes])
	for e := range edges {
		if u := min(e.U, e.V); e.U != e.V {
			head[free[u]], weight[free[u]] = max(e.U, e.V), e.Weight
			free[u]++
		}
	}

	after := make([]int32, nodes) // one past where each head was last kept
	kept := int32(0)
	for u := range nodes {
		first := start[u]
		start[u] = kept
		for e := first; e < free[u]; e++ {
			if v := head[e]; after[v] > start[u] {
				weight[after[v]-1] += weight[e]
			} else {
				head[kept], weight[kept] = v, weight[e]
				kept++
				after[v] = kept
			}
		}
	}
	start[nodes] = kept
	return start, head[:kept], weight[:kept]
}

// accumulate turns counts, stored one place late, into offsets, and returns a
// copy of those.
func accumulate(start []int32) []int32 {
	for i := 1; i < len(start); i++ {
		start[i] += start[i-1]
	}
	return append([]int32(nil), start...)
}

// Nodes returns the number of nodes, terminals included.
func (g *Graph) Nodes() int { return len(g.Start) - 1 }

// Edges yields each edge once, with U < V.
func (g *Graph) Edges(yield func(Edge) bool) {
	for u := range int32(g.Nodes()) {
		for a := g.Start[u]; a < g.Start[u+1]; a++ {
			if v := g.Head[a]; u < v && !yield(Edge{u, v, g.Weight[a]}) {
				return
			}
		}
	}
}

// Cut returns the weight of the edges between parts.
func (g *Graph) Cut(part []int32) float64 {
	sum := 0.0
	for e := range g.Edges {
		if part[e.U] != part[e.V] {
			sum += e.Weight
		}
	}
	return sum
}

// Divisor returns the greatest common divisor of the weights, which are whole, or 1 if there are none.
func (g *Graph) Divisor() float64 {
	divisor := uint64(0)
	for _, w := range g.Weight {
		for rest := uint64(w); rest > 0 && divisor != 1; {
			divisor, rest = rest, divisor%rest
		}
	}
	return float64(max(divisor, 1))
}

// Lumped returns the best partition that has all free nodes in one part.
func (g *Graph) Lumped() []int32 {
	pull := make([]float64, g.K)
	for j := range pull {
		for a := g.Start[j]; a < g.Start[j+1]; a++ {
			if int(g.Head[a]) >= g.K {
				pull[j] += g.Weight[a]
			}
		}
	}
	part := slices.Repeat([]int32{int32(slices.Index(pull, slices.Max(pull)))}, g.Nodes())
	for j := range g.K {
		part[j] = int32(j)
	}
	return part
}

// Arc returns an arc of the edge between u and v, or -1 if there is none.
func (g *Graph) Arc(u, v int32) int32 {
	if g.Start[u+1]-g.Start[u] > g.Start[v+1]-g.Start[v] {
		u, v = v, u
	}
	for a := g.Start[u]; a < g.Start[u+1]; a++ {
		if g.Head[a] == v {
			return a
		}
	}
	return -1
}

// TerminalsFirst returns a new number for each node, such that the terminals
// come first, in their order, and the other nodes keep theirs.
func TerminalsFirst(nodes int, terminals []int) []int32 {
	place, _ := SetsFirst(nodes, slices.Collect(slices.Chunk(terminals, 1)))
	return place
}

// SetsFirst is TerminalsFirst for terminals that are sets of nodes, which share
// a number. It also returns how many numbers there are.
func SetsFirst(nodes int, sets [][]int) (place []int32, count int) {
	place = make([]int32, nodes)
	for j, set := range sets {
		for _, t := range set {
			place[t] = int32(j) + 1
		}
	}
	next := int32(len(sets))
	for v := range place {
		if place[v] == 0 {
			next++
			place[v] = next
		}
		place[v]--
	}
	return place, int(next)
}
