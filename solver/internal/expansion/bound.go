package expansion

import "context"

// Bound returns a lower bound on the multiway cut, from the flows that keep each
// part of a good partition from expanding. Taken together they are a solution of
// the simplex relaxation's dual, as long as the largest flows along an edge and
// against it fit into its weight. So each part in turn gets the room that the
// earlier ones have left, and supply that it cannot carry off counts against the
// bound. This costs one round of moves, however far apart the terminals are.
func (m *Mover) Bound(ctx context.Context, part []int32) (float64, error) {
	g, n := m.g, &m.network
	taken := make([]float64, len(g.Head)) // by arc, the largest flow so far
	stranded := make([]float64, g.Nodes())
	for j := range int32(g.K) {
		m.prepare(part, j)
		// The network's capacities are the same both ways, so its flows are
		// counted from the middle of the room that is left.
		for v, own := range part {
			for a := g.Start[v]; a < g.Start[v+1]; a++ {
				if n.Flow[a] = 0; own != j {
					along, against := taken[a], taken[g.Reverse[a]]
					n.Capacity[a] -= (along + against) / 2
					n.Flow[a] = (against - along) / 2
					n.Supply[v] += n.Flow[a]
				}
			}
		}
		if _, err := n.Cut(ctx); err != nil {
			return 0, err
		}
		for v, own := range part {
			stranded[v] = max(stranded[v], n.Supply[v])
			for a := g.Start[v]; a < g.Start[v+1]; a++ {
				if u, back := g.Head[a], g.Reverse[a]; int(u) > v && own != j && part[u] == own {
					flow := n.Flow[a] + (taken[a]-taken[back])/2
					taken[a], taken[back] = max(taken[a], flow), max(taken[back], -flow)
				}
			}
		}
	}
	bound := g.Cut(part)
	for _, supply := range stranded {
		bound -= supply
	}
	return bound, nil
}
