package solver

import (
	"errors"
	"fmt"
	"math"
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

// instance returns an error if g cannot be cut between the terminals.
func (g *Graph) instance(sets [][]int) (*instance, error) {
	switch k := len(sets); {
	case k < 2:
		return nil, fmt.Errorf("a cut needs two or more terminals, not %d", k)
	case g.Nodes > MaxNodes || len(g.Edges) > MaxEdges:
		return nil, fmt.Errorf("%d nodes and %d edges are past the limit of %d and %d", g.Nodes, len(g.Edges), MaxNodes, MaxEdges)
	case g.Nodes > MaxAssignments/k:
		return nil, fmt.Errorf("%d nodes times %d terminals is past the limit of %d", g.Nodes, k, MaxAssignments)
	}
	if err := g.checkSets(sets); err != nil {
		return nil, err
	}
	total, lightest, heaviest := 0.0, math.Inf(1), 0.0
	for i, e := range g.Edges {
		if !g.has(e.From) || !g.has(e.To) {
			return nil, fmt.Errorf("edge %d joins %d and %d, but there are %d nodes", i, e.From, e.To, g.Nodes)
		} else if total += e.Weight; e.Weight >= lightest && e.Weight <= heaviest {
			continue
		} else if !(e.Weight >= 0) || math.IsInf(e.Weight, 1) {
			return nil, fmt.Errorf("edge %d has weight %v; weights must be finite and not negative", i, e.Weight)
		} else if e.Weight > 0 && e.From != e.To {
			lightest, heaviest = min(lightest, e.Weight), max(heaviest, e.Weight)
		}
	}
	if math.IsInf(total, 1) {
		return nil, errors.New("the sum of the weights is too large to hold; scale them down")
	}
	return newInstance(g, sets, lightest, heaviest), nil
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
