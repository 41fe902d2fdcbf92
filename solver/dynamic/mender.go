package dynamic

import (
	"context"
	"slices"

	"github.com/kerf-cut/kerf/solver/internal/expansion"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// maxRounds limits the expansion moves of one repair; the next goes on.
const maxRounds = 10

// mender repairs a partition by expansion moves after the weights have changed.
// Each part's flow is kept from the last repair, so only the change is routed.
type mender struct {
	*Problem
	g     *sparse.Graph
	mover *expansion.Mover // made for the first repair
	place []int32          // by node, its number in g
	nodes []int            // by free node of g, the node that it is
	edges []int            // the edges that a move can cut or heal
	arcs  []int32          // an arc of g for each of those

	part, before []int32 // g's partition, and what it was
}

// newMender returns a mender for the graph in which node v has the number
// place[v]. Nodes that share a terminal's number stay in its part.
func newMender(p *Problem, place []int32, nodes int) *mender {
	m, k := &mender{Problem: p, place: place, part: make([]int32, nodes)}, len(p.Terminals)
	m.nodes = make([]int, nodes-k)
	for v, number := range place {
		if int(number) >= k {
			m.nodes[int(number)-k] = v
		}
	}
	for j := range k {
		m.part[j] = int32(j)
	}
	for i, e := range p.Graph.Edges {
		if u, v := place[e.From], place[e.To]; u != v && int(max(u, v)) >= k {
			m.edges = append(m.edges, i)
		}
	}
	links := make([]sparse.Edge, len(m.edges))
	for i, e := range m.edges {
		links[i] = sparse.Edge{U: place[p.Graph.Edges[e].From], V: place[p.Graph.Edges[e].To]}
	}
	m.g, m.arcs = sparse.Build(nodes, k, slices.Values(links)), make([]int32, len(links))
	for i, l := range links {
		m.arcs[i] = m.g.Arc(l.U, l.V)
	}
	return m
}

// load sets g's weights, and its partition.
func (m *mender) load(part *partition, w []float64) {
	clear(m.g.Weight)
	for i, a := range m.arcs {
		m.g.Weight[a] += m.cost(w[m.edges[i]])
		m.g.Weight[m.g.Reverse[a]] = m.g.Weight[a]
	}
	for i, v := range m.nodes {
		m.part[m.g.K+i] = int32(part.of[v])
	}
}

// mend returns a partition that is better than part at the weights w, or else
// part itself. With two terminals it is the best. Of w it reads only its own
// edges.
func (m *mender) mend(ctx context.Context, part *partition, w []float64) (*partition, error) {
	m.load(part, w)
	if m.mover == nil {
		m.mover = expansion.NewMover(m.g)
	}
	m.before = append(m.before[:0], m.part...)
	changed, err := m.mover.Improve(ctx, m.part, maxRounds)
	if !changed || err != nil || m.g.Cut(m.part) >= (1-minGain)*m.g.Cut(m.before) {
		return part, err
	}
	moved := slices.Clone(part.of)
	for i, v := range m.nodes {
		moved[v] = int(m.part[m.g.K+i])
	}
	return m.changed(part, moved, m.edges), nil
}
