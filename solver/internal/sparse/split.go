package sparse

import "slices"

// Piece is a connected component of a graph's free nodes, with the terminals
// that it touches. A minimum cut of the graph is one of each piece.
type Piece struct {
	*Graph
	Node []int32 // by node here, its number in the whole
}

// Between returns the weight between the terminals, which is in no piece.
func (g *Graph) Between() (weight float64) {
	for a := range g.Start[g.K] {
		if int(g.Head[a]) < g.K && a < g.Reverse[a] {
			weight += g.Weight[a]
		}
	}
	return weight
}

// Split returns the pieces of g, smallest first. Free nodes are numbered breadth
// first, which keeps neighbours close in memory.
func Split(g *Graph) (pieces []Piece) {
	seen, place := make([]bool, g.Nodes()), make([]int32, g.Nodes())
	for root := g.K; root < g.Nodes(); root++ {
		if seen[root] {
			continue
		}
		terminals, free := g.component(int32(root), seen)
		node := slices.Concat(terminals, free)
		for i, v := range node {
			place[v] = int32(i)
		}
		pieces = append(pieces, Piece{Build(len(node), len(terminals), func(yield func(Edge) bool) {
			for _, v := range free {
				for a := g.Start[v]; a < g.Start[v+1]; a++ {
					if u := place[g.Head[a]]; u < place[v] && !yield(Edge{u, place[v], g.Weight[a]}) {
						return
					}
				}
			}
		}), node})
	}
	slices.SortStableFunc(pieces, func(a, b Piece) int { return len(a.Head) - len(b.Head) })
	return pieces
}

// component marks and returns the free nodes that root reaches without passing
// a terminal, and returns the terminals beside them, or else terminal 0.
func (g *Graph) component(root int32, seen []bool) (terminals, free []int32) {
	free, seen[root] = []int32{root}, true
	for i := 0; i < len(free); i++ {
		for _, u := range g.Head[g.Start[free[i]]:g.Start[free[i]+1]] {
			if seen[u] {
				continue
			}
			if seen[u] = true; int(u) < g.K {
				terminals = append(terminals, u)
			} else {
				free = append(free, u)
			}
		}
	}
	for _, t := range terminals {
		seen[t] = false
	}
	if slices.Sort(terminals); terminals == nil {
		terminals = []int32{0}
	}
	return terminals, free
}
