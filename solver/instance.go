package solver

import (
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/huge"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

const (
	// wholeTolerance is the relative error up to which a weight passes for a
	// whole number of units: some rounding, as from parsing and scaling.
	wholeTolerance = 1e-14

	// maxUnits limits the heaviest edge, so that sums of weights stay exact
	// and the tolerance stays far below one unit.
	maxUnits = 1 << 30
)

// An instance is a Graph with its terminals first, and its weights in a unit of their own. If they have a common divisor,
// such as 0.01 for 1.98 and 1, that is the unit. Otherwise the heaviest is. Either way, the scale in which they were given drops out.
type instance struct {
	source   *Graph
	k, nodes int
	place    []int32 // by node of the Graph, its number here; a set is one node
	divisor  float64 // of the Graph's weights
	whole    bool    // all weights here are whole numbers
}

// newInstance takes the range of the weights that count.
func newInstance(g *Graph, sets [][]int, lightest, heaviest float64) *instance {
	in := &instance{source: g, k: len(sets), divisor: 1, whole: true}
	if in.place, in.nodes = sparse.SetsFirst(g.Nodes, sets); heaviest == 0 {
		return in
	}
	parts := 1.0 // of the lightest edge
	for _, e := range g.Edges {
		if e.Weight == 0 || e.From == e.To {
			continue
		}
		if parts *= denominator(e.Weight / lightest * parts); !(heaviest/lightest*parts <= maxUnits) {
			in.divisor, in.whole = heaviest, false
			return in
		}
	}
	in.divisor = lightest / parts
	return in
}

// denominator returns the least q that makes q·x whole, from x's continued
// fraction, or +Inf if there is no small one.
func denominator(x float64) float64 {
	previous, q := 0.0, 1.0
	for rest := x; q <= maxUnits; {
		if math.Abs(q*x-math.RoundToEven(q*x)) <= wholeTolerance*q*x {
			return q
		}
		rest = 1 / (rest - math.Floor(rest))
		previous, q = q, math.Floor(rest)*q+previous
	}
	return math.Inf(1)
}

// unit returns what a weight of 1 here is worth in the Graph.
func (in *instance) unit() float64 { return in.divisor * in.source.share() }

func (in *instance) weight(e Edge) float64 {
	if in.whole {
		return math.RoundToEven(e.Weight / in.divisor)
	}
	return e.Weight / in.divisor
}

// ends returns the lower number first.
func (in *instance) ends(e Edge) (u, v int32) {
	u, v = in.place[e.From], in.place[e.To]
	return min(u, v), max(u, v)
}

// atSource returns a value for each node of the Graph, given one for each here.
func (in *instance) atSource(values []int32) []int32 {
	lifted := huge.Make[int32](len(in.place))
	for v, place := range in.place {
		lifted[v] = values[place]
	}
	return lifted
}

// contract returns the graph in which each node with a side is merged into that terminal, and where each node is there. Side may be nil.
func (in *instance) contract(side []int32) *sparse.Reduction {
	place, nodes := huge.Make[int32](in.nodes), in.k
	for v := range place {
		if place[v] = int32(v); v >= in.k && (side == nil || side[v] == unclaimed) {
			place[v], nodes = int32(nodes), nodes+1
		} else if side != nil {
			place[v] = side[v]
		}
	}
	at := in.atSource(place)
	return &sparse.Reduction{Place: place, Graph: sparse.Build(nodes, in.k, func(yield func(sparse.Edge) bool) {
		for _, e := range in.source.Edges {
			if u, v := at[e.From], at[e.To]; u != v && e.Weight > 0 && !yield(sparse.Edge{U: u, V: v, Weight: in.weight(e)}) {
				return
			}
		}
	})}
}

// cut returns the weight of the edges between parts.
func (in *instance) cut(part []int32) (weight float64) {
	for _, e := range in.source.Edges {
		if part[in.place[e.From]] != part[in.place[e.To]] {
			weight += in.weight(e)
		}
	}
	return weight
}

// lumped returns the best partition that has all free nodes in one part.
func (in *instance) lumped() []int32 {
	pull := make([]float64, in.k)
	for _, e := range in.source.Edges {
		if u, v := in.ends(e); int(u) < in.k && int(v) >= in.k {
			pull[u] += e.Weight
		}
	}
	part := slices.Repeat([]int32{int32(slices.Index(pull, slices.Max(pull)))}, in.nodes)
	for j := range in.k {
		part[j] = int32(j)
	}
	return part
}
