package solver

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/huge"
)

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

// newResult restates a partition of in, and a bound, for the graph behind it.
func newResult(in *instance, part []int32, bound float64) *Result {
	g := in.source
	r := &Result{Part: huge.Make[int](g.Nodes), LowerBound: bound * in.unit()}
	of := in.atSource(part)
	for v, j := range of {
		r.Part[v] = int(j)
	}
	var all sync.WaitGroup
	kept, across := huge.Make[float64](g.Nodes), huge.Make[float64](g.Nodes) // by node, its weight within its part and out of it
	all.Go(func() {
		for _, e := range g.Edges {
			if of[e.From] == of[e.To] && e.From != e.To {
				kept[e.From] += e.Weight
				kept[e.To] += e.Weight
			}
		}
	})
	cut, count := make([]uint64, len(g.Edges)/64+1), 0
	for i, e := range g.Edges {
		if of[e.From] != of[e.To] {
			cut[i/64] |= 1 << (i % 64)
			across[e.From] += e.Weight
			across[e.To] += e.Weight
			r.Cut, count = r.Cut+e.Weight, count+1
		}
	}
	if count > 0 {
		r.CutEdges = huge.Make[int](count)[:0]
	}
	for i, word := range cut {
		for ; word != 0; word &= word - 1 {
			r.CutEdges = append(r.CutEdges, 64*i+bits.TrailingZeros64(word))
		}
	}
	all.Wait()
	r.findTies(in, kept, across)
	r.Cut *= g.share()
	if r.Optimal = meets(r.LowerBound, r.Cut); r.Optimal {
		r.LowerBound = r.Cut
	}
	return r
}

// findTies looks only at the nodes that have as much weight out of their part as within it.
func (r *Result) findTies(in *instance, kept, across []float64) {
	torn := func(v int) bool { return across[v] >= kept[v]*(1-2*tieTolerance) && int(in.place[v]) >= in.k }
	type pull struct {
		node, part int
		weight     float64
	}
	var pulls []pull
	for v := range kept {
		if torn(v) {
			pulls = append(pulls, pull{v, r.Part[v], kept[v]})
		}
	}
	for i := 0; i < len(r.CutEdges) && pulls != nil; i++ {
		e := in.source.Edges[r.CutEdges[i]]
		if torn(e.From) {
			pulls = append(pulls, pull{e.From, r.Part[e.To], e.Weight})
		}
		if torn(e.To) {
			pulls = append(pulls, pull{e.To, r.Part[e.From], e.Weight})
		}
	}
	slices.SortFunc(pulls, func(a, b pull) int { return a.node - b.node })
	weights := make([]float64, in.k)
	for i, p := range pulls {
		if weights[p.part] += p.weight; i+1 < len(pulls) && pulls[i+1].node == p.node {
			continue
		}
		var equal []int
		for j, w := range weights {
			if math.Abs(w-kept[p.node]) <= tieTolerance*kept[p.node] {
				equal = append(equal, j)
			}
		}
		if clear(weights); len(equal) > 1 {
			r.Ties = append(r.Ties, Tie{p.node, equal})
		}
	}
}
