// Package expansion improves multiway cuts by moves that one minimum s-t cut
// decides: any set of nodes may join one part.
package expansion

import (
	"context"
	"math"

	"github.com/kerf-cut/kerf/solver/internal/maxflow"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

const (
	// maxKeptArcs limits the memory for keeping a flow for each part.
	maxKeptArcs = 1 << 25

	// minGain is the share of the weight it frees that a move must save.
	// Anything less may be rounding error, and could go round in circles.
	minGain = 1e-12
)

// Mover makes moves on one graph, whose weights may change between calls. It
// keeps the flow of each part's last move, which is most of the next one's.
type Mover struct {
	g       *sparse.Graph
	network maxflow.Network
	flows   [][]float64 // by part; a single one, not reused, on a large graph
	moving  []bool
}

// NewMover returns a Mover for g.
func NewMover(g *sparse.Graph) *Mover {
	if g.K*len(g.Head) > maxKeptArcs {
		return newMover(g, 1)
	}
	return newMover(g, g.K)
}

func newMover(g *sparse.Graph, flows int) *Mover {
	m := &Mover{g: g, moving: make([]bool, g.Nodes()), network: maxflow.Network{
		Start: g.Start, Head: g.Head, Reverse: g.Reverse,
		Capacity: make([]float64, len(g.Head)),
		Supply:   make([]float64, g.Nodes()),
	}}
	for range flows {
		m.flows = append(m.flows, make([]float64, len(g.Head)))
	}
	return m
}

// Work returns the number of arcs that all moves so far have visited, about.
func (m *Mover) Work() int { return m.network.Work }

// Improve expands the parts in turn, until none can gain or each has had the
// given number of turns, and reports whether part changed. With two terminals
// the result is a minimum cut.
func (m *Mover) Improve(ctx context.Context, part []int32, turns int) (changed bool, err error) {
	k := m.g.K
	for turn, unchanged := 0, 0; unchanged < k && turn < turns*k; turn++ {
		j := int32(turn % k)
		nodes, err := m.best(ctx, part, j)
		if err != nil {
			return false, err
		}
		unchanged++
		if m.gains(part, nodes, j) {
			for _, v := range nodes {
				part[v] = j
			}
			changed, unchanged = true, 1
		}
	}
	return changed, nil
}

// best returns the smallest of the sets that lower the cut most by joining
// part j.
func (m *Mover) best(ctx context.Context, part []int32, j int32) ([]int32, error) {
	m.prepare(part, j)
	return m.network.Cut(ctx)
}

// prepare sets up the network for part j's move. A node's supply is what it
// saves by joining, and an edge's capacity what it costs if only one end does.
func (m *Mover) prepare(part []int32, j int32) {
	g, capacity := m.g, m.network.Capacity
	for v, own := range part {
		lo, hi := g.Start[v], g.Start[v+1]
		supply := 0.0
		if own == j {
			clear(capacity[lo:hi])
			hi = lo
		}
		for a := lo; a < hi; a++ {
			switch w := g.Weight[a]; part[g.Head[a]] {
			case own:
				capacity[a] = w
			case j:
				capacity[a] = 0
				supply += w
			default: // cut already, and healed only if both ends join
				capacity[a] = w / 2
				supply += w / 2
			}
		}
		if v < g.K && own != j {
			supply = math.Inf(-1)
		}
		m.network.Supply[v] = supply
	}
	m.network.Flow = m.flows[int(j)%len(m.flows)]
	if len(m.flows) < g.K {
		clear(m.network.Flow)
	}
}

// gains reports whether moving nodes to part j lowers the cut.
func (m *Mover) gains(part, nodes []int32, j int32) bool {
	for _, v := range nodes {
		m.moving[v] = true
	}
	var freed, added float64
	for _, v := range nodes {
		for a := m.g.Start[v]; a < m.g.Start[v+1]; a++ {
			switch u, w := m.g.Head[a], m.g.Weight[a]; {
			case m.moving[u] && part[u] != part[v]:
				freed += w / 2 // met from both ends
			case !m.moving[u] && part[u] == j:
				freed += w
			case !m.moving[u] && part[u] == part[v]:
				added += w
			}
		}
	}
	for _, v := range nodes {
		m.moving[v] = false
	}
	return freed-added > minGain*freed
}
