package dynamic

import (
	"context"
	"math"

	"github.com/kerf-cut/kerf/solver/internal/maxflow"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// slack is the share by which the sieve overstates the cut edges, to allow
// for the error of a forecast.
const slack = 0.05

// sieve finds the nodes that may belong in another part, by one flow for all
// parts: each cut edge pours its weight into both its ends, to drain within
// their parts to the terminals. The nodes that drain are on their terminal's
// side of its isolating cut, and some minimum cut keeps them there.
type sieve struct {
	g       *sparse.Graph
	network maxflow.Network // its flow is kept, and is most of the next
}

func newSieve(g *sparse.Graph) *sieve {
	return &sieve{g, maxflow.Network{
		Start: g.Start, Head: g.Head, Reverse: g.Reverse,
		Capacity: make([]float64, len(g.Head)), Flow: make([]float64, len(g.Head)), Supply: make([]float64, g.Nodes()),
	}}
}

// loose returns the nodes that do not drain, at g's present weights. The result
// is valid until the next call.
func (s *sieve) loose(ctx context.Context, part []int32) ([]int32, error) {
	g, n := s.g, &s.network
	copy(n.Capacity, g.Weight)
	for v, own := range part {
		supply := 0.0
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			if part[g.Head[a]] != own {
				supply += g.Weight[a]
				n.Capacity[a] = 0
			}
		}
		n.Supply[v] = (1 + slack) * supply
	}
	for j := range g.K {
		n.Supply[j] = math.Inf(-1)
	}
	return n.Cut(ctx)
}
