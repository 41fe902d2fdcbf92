package parse

import (
	"math"
	"slices"

	"github.com/kerf-cut/kerf/solver"
)

// samplePairs is about how many pairs of nodes SomeBothWays looks at.
const samplePairs = 1 << 14

// Fingerprint scatters edges over the numbers, alike from both their ends.
func Fingerprint(e solver.Edge) uint64 {
	const odd = 0x9e3779b97f4a7c15
	h := (uint64(min(e.From, e.To))<<32 | uint64(max(e.From, e.To))) * odd
	h = ((h ^ h>>32) + math.Float64bits(e.Weight)) * odd
	h = (h ^ h>>32) * odd
	return h ^ h>>29
}

// Unmirror keeps one of each two listings if every edge is listed both ways
// with one weight, and reports whether it was so.
func (f *File) Unmirror() bool {
	var imbalance uint64 // mirrored listings cancel
	backward := 0
	for _, e := range f.Edges {
		if e.From < e.To {
			imbalance += Fingerprint(e)
		} else if e.From > e.To {
			imbalance -= Fingerprint(e)
			backward++
		}
	}
	if imbalance != 0 || backward == 0 {
		return false
	}
	f.Edges = slices.DeleteFunc(f.Edges, func(e solver.Edge) bool { return e.From > e.To })
	f.Note("Every edge is listed both ways, and counts once; --undirected would count it twice.")
	return true
}

// SomeBothWays returns an edge that is listed the other way too. In a large
// graph it looks at a share of the pairs, and so finds only what is common.
func (f *File) SomeBothWays() (solver.Edge, bool) {
	share := math.MaxUint64 / uint64(len(f.Edges)/samplePairs+1)
	seen := map[solver.Edge]bool{}
	for _, e := range f.Edges {
		if e.Weight = 0; e.From == e.To || Fingerprint(e) > share {
			continue
		}
		if seen[solver.Edge{From: e.To, To: e.From}] {
			return e, true
		}
		seen[e] = true
	}
	return solver.Edge{}, false
}

// Orient decides whether the graph is directed, given which of its edges the
// file calls arcs. Among arcs, an edge becomes one each way, and so keeps its weight.
func (p *Parser) Orient(arcs []bool) error {
	f := p.File
	f.Directed = p.Directed.Or(slices.Contains(arcs, true))
	for i, arc := range arcs {
		if e := f.Edges[i]; f.Directed && !arc && e.From != e.To {
			if err := p.Add(solver.Edge{From: e.To, To: e.From, Weight: e.Weight}); err != nil {
				return err
			}
		}
	}
	return nil
}
