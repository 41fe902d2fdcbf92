package solver

import (
	"errors"
	"fmt"
	"math"

	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// The largest problems that [Cut] takes.
const (
	MaxNodes = 50_000_000
	MaxEdges = 100_000_000
	// MaxAssignments limits nodes times terminals, the size of p.
	MaxAssignments = 500_000_000
)

// Graph is a weighted graph on the nodes 0 to Nodes−1. Loops and edges of
// weight 0 count for nothing, and repeated edges add up.
type Graph struct {
	Nodes int
	Edges []Edge

	// Directed makes each edge an arc. The cut is then taken on (W + Wᵀ)/2,
	// so an arc counts half its weight, whichever way it crosses.
	Directed bool
}

// Edge joins two nodes. Its weight is finite and not negative.
type Edge struct {
	From, To int
	Weight   float64
}

// check reports why g cannot be cut between the terminals, if it cannot.
func (g *Graph) check(sets [][]int) error {
	switch k := len(sets); {
	case k < 2:
		return fmt.Errorf("a cut needs two or more terminals, not %d", k)
	case g.Nodes > MaxNodes || len(g.Edges) > MaxEdges:
		return fmt.Errorf("%d nodes and %d edges are past the limit of %d and %d", g.Nodes, len(g.Edges), MaxNodes, MaxEdges)
	case g.Nodes > MaxAssignments/k:
		return fmt.Errorf("%d nodes times %d terminals is past the limit of %d", g.Nodes, k, MaxAssignments)
	}
	if err := g.checkSets(sets); err != nil {
		return err
	}
	total := 0.0
	for i, e := range g.Edges {
		if !g.has(e.From) || !g.has(e.To) {
			return fmt.Errorf("edge %d joins %d and %d, but there are %d nodes", i, e.From, e.To, g.Nodes)
		}
		if !(e.Weight >= 0) || math.IsInf(e.Weight, 1) {
			return fmt.Errorf("edge %d has weight %v; weights must be finite and not negative", i, e.Weight)
		}
		total += e.Weight
	}
	if math.IsInf(total, 1) {
		return errors.New("the sum of the weights is too large to hold; scale them down")
	}
	return nil
}

func (g *Graph) checkSets(sets [][]int) error {
	owner := make(map[int]int, len(sets))
	for j, set := range sets {
		if len(set) == 0 {
			return fmt.Errorf("terminal set %d is empty", j)
		}
		for _, t := range set {
			if !g.has(t) {
				return fmt.Errorf("terminal %d is not one of the %d nodes", t, g.Nodes)
			}
			if first, ok := owner[t]; ok && first != j {
				return fmt.Errorf("terminal %d is given twice, for parts %d and %d", t, first, j)
			}
			owner[t] = j
		}
	}
	return nil
}

func (g *Graph) has(node int) bool { return node >= 0 && node < g.Nodes }

// share returns how much of its weight an edge counts for.
func (g *Graph) share() float64 {
	if g.Directed {
		return 0.5
	}
	return 1
}

// instance is a Graph and its terminals in the form that the algorithms take.
type instance struct {
	*sparse.Graph
	place []int32 // by node of the Graph, its number here; a set is one node
	unit  float64 // what a weight of 1 here is worth there
	whole bool    // all weights here are whole numbers
}

func newInstance(g *Graph, sets [][]int) *instance {
	place, nodes := sparse.SetsFirst(g.Nodes, sets)
	in := &instance{place: place}
	in.Graph = sparse.Build(nodes, len(sets), func(yield func(sparse.Edge) bool) {
		for _, e := range g.Edges {
			if e.Weight > 0 && !yield(sparse.Edge{U: in.place[e.From], V: in.place[e.To], Weight: e.Weight}) {
				return
			}
		}
	})
	in.unit, in.whole = in.Normalize()
	in.unit *= g.share()
	return in
}
