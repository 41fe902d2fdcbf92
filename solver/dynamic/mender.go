package dynamic

import (
	"context"
	"slices"

	"github.com/kerf-cut/kerf/solver/internal/expansion"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// maxRounds limits the expansion moves of one repair; the next carries on.
const maxRounds = 10

// mender repairs a partition by expansion moves after the weights have changed.
// Each part's flow is kept from the last repair, so only the change is routed.
type mender struct {
	*Problem
	g     *sparse.Graph
	mover *expansion.Mover
	place []int32 // by node, its number in g
	edges []int   // the edges that a move can cut or heal
	arcs  []int32 // an arc of g for each of those
	part  []int32
}

// newMender returns a mender for the graph in which node v has the number
// place[v]. Nodes that share a terminal's number stay in its part.
func newMender(p *Problem, place []int32, nodes int) *mender {
	m, k := &mender{Problem: p, place: place, part: make([]int32, nodes)}, len(p.Terminals)
	var links []sparse.Edge
	for i, e := range p.Graph.Edges {
		if u, v := place[e.From], place[e.To]; u != v && int(max(u, v)) >= k {
			m.edges, links = append(m.edges, i), append(links, sparse.Edge{U: u, V: v})
		}
	}
	m.g = sparse.Build(nodes, k, slices.Values(links))
	for _, l := range links {
		m.arcs = append(m.arcs, m.g.Arc(l.U, l.V))
	}
	m.mover = expansion.NewMover(m.g)
	return m
}

// mend returns a partition that is better than part at the weights w, or else
// part itself. With two terminals it is the best.
func (m *mender) mend(ctx context.Context, part *partition, w []float64) (*partition, error) {
	clear(m.g.Weight)
	for i, a := range m.arcs {
		m.g.Weight[a] += m.cost(w[m.edges[i]])
		m.g.Weight[m.g.Reverse[a]] = m.g.Weight[a]
	}
	for v, j := range part.of {
		m.part[m.place[v]] = int32(j)
	}
	if changed, err := m.mover.Improve(ctx, m.part, maxRounds); !changed {
		return part, err
	}
	moved := make([]int, len(m.place))
	for v, place := range m.place {
		moved[v] = int(m.part[place])
	}
	return m.better(part, m.partition(moved), w), nil
}
