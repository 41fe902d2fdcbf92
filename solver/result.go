package solver

import "math"

// tieTolerance is the relative difference up to which two sums of weights
// count as equal.
const tieTolerance = 1e-12

// Result is a partition and what is known about it.
type Result struct {
	// Part gives each node's part, as an index into the terminals or sets.
	Part []int
	// Cut is the weight between the parts.
	Cut float64
	// LowerBound is a weight that no cut goes below.
	LowerBound float64
	// Optimal says that Cut and LowerBound meet, to nine digits.
	Optimal bool
	// Exhausted says that the work allowed ran out before the minimum was
	// proved, so a higher Options.Effort may narrow the gap.
	Exhausted bool
	// CutEdges lists the edges between parts, as indices into the graph's.
	CutEdges []int
	// Ties lists the nodes that could be in another part, in rising order.
	Ties []Tie
	// Transitions lists the β at which the masses of the parts jump. It is
	// filled only when the annealing is observed.
	Transitions []float64
}

// Tie is a node that, moved alone to another part, leaves the cut's weight as
// it is.
type Tie struct {
	Node  int
	Parts []int // in rising order, its own included
}

// Gap returns the share of the cut that a better one could save at most.
func (r *Result) Gap() float64 {
	if r.Optimal {
		return 0
	}
	return 1 - r.LowerBound/r.Cut
}

// newResult restates a partition of in, and a bound, for the graph g behind it.
func newResult(g *Graph, in *instance, part []int32, bound float64) *Result {
	r := &Result{Part: make([]int, g.Nodes), LowerBound: bound * in.unit, Ties: ties(in, part)}
	for v, place := range in.place {
		r.Part[v] = int(part[place])
	}
	for i, e := range g.Edges {
		if r.Part[e.From] != r.Part[e.To] {
			r.CutEdges = append(r.CutEdges, i)
			r.Cut += e.Weight
		}
	}
	r.Cut *= g.share()
	if r.Optimal = meets(r.LowerBound, r.Cut); r.Optimal {
		r.LowerBound = r.Cut
	}
	return r
}

func ties(in *instance, part []int32) (all []Tie) {
	pull := make([]float64, in.K)
	var equal []int
	for node, v := range in.place {
		if int(v) < in.K {
			continue
		}
		clear(pull)
		for a := in.Start[v]; a < in.Start[v+1]; a++ {
			pull[part[in.Head[a]]] += in.Weight[a]
		}
		own := pull[part[v]]
		for j, w := range pull {
			if math.Abs(w-own) <= tieTolerance*own {
				equal = append(equal, j)
			}
		}
		if len(equal) > 1 {
			all, equal = append(all, Tie{node, equal}), nil
		}
		equal = equal[:0]
	}
	return all
}
