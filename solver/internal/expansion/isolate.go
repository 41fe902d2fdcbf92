package expansion

import (
	"context"
	"slices"

	"github.com/kerf-cut/kerf/solver/internal/maxflow"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// Unclaimed marks a node that lies on no terminal's side.
const Unclaimed = -1

// Isolation holds, for each terminal, the smallest side of a minimum cut that
// parts it from all the others. The sides do not overlap, and some minimum
// multiway cut leaves each of them whole.
type Isolation struct {
	Side   []int32   // by node: its terminal, or Unclaimed
	Weight []float64 // by terminal
	found  int       // the number of terminals whose cuts are minimum ones
}

// Isolate finds the isolating cuts. As the sides do not overlap, each that is
// found leaves the network, and the later flows are smaller. If ctx ends, the
// error comes with the cuts so far, in which the other terminals are alone.
func Isolate(ctx context.Context, g *sparse.Graph, progress func(done float64)) (iso *Isolation, err error) {
	iso = &Isolation{Side: slices.Repeat([]int32{Unclaimed}, g.Nodes()), Weight: make([]float64, g.K)}
	n := maxflow.Network{
		Start: g.Start, Head: g.Head, Reverse: g.Reverse,
		Capacity: slices.Clone(g.Weight), Flow: make([]float64, len(g.Head)), Supply: make([]float64, g.Nodes()),
	}
	pull := make([]float64, g.Nodes()) // by free node, minus its weight to claimed ones
	claim := func(nodes []int32, j int32) {
		for _, v := range nodes {
			iso.Side[v], pull[v] = j, 0
		}
		for _, v := range nodes {
			for a := g.Start[v]; a < g.Start[v+1]; a++ {
				if u := g.Head[a]; iso.Side[u] == Unclaimed {
					n.Capacity[a], n.Capacity[g.Reverse[a]] = 0, 0
					pull[u] -= g.Weight[a]
				}
			}
		}
	}
	for j := range int32(g.K) {
		claim([]int32{j}, j)
	}
	for j := range int32(g.K) {
		if g.K == 2 && j == 1 {
			iso.Side, iso.found = iso.fill(1), 2 // the same cut again
			break
		}
		clear(n.Flow)
		copy(n.Supply, pull)
		for _, v := range g.Head[g.Start[j]:g.Start[j+1]] {
			if iso.Side[v] == Unclaimed {
				n.Supply[v] = iso.gain(g, v, j)
			}
		}
		var nodes []int32
		if nodes, err = n.Cut(ctx); err != nil {
			break
		}
		claim(nodes, j)
		iso.found++
		progress(float64(j+1) / float64(g.K))
	}
	for e := range g.Edges {
		if a, b := iso.Side[e.U], iso.Side[e.V]; a != b {
			iso.add(a, e.Weight)
			iso.add(b, e.Weight)
		}
	}
	return iso, err
}

// gain returns v's weight to side j, less that to the other sides.
func (iso *Isolation) gain(g *sparse.Graph, v, j int32) (weight float64) {
	for a := g.Start[v]; a < g.Start[v+1]; a++ {
		if side := iso.Side[g.Head[a]]; side == j {
			weight += g.Weight[a]
		} else if side != Unclaimed {
			weight -= g.Weight[a]
		}
	}
	return weight
}

func (iso *Isolation) add(side int32, weight float64) {
	if side != Unclaimed {
		iso.Weight[side] += weight
	}
}

// Bound returns a lower bound on the multiway cut: each part's boundary
// isolates its terminal, and each cut edge lies on two boundaries.
func (iso *Isolation) Bound() float64 {
	sum := 0.0
	for _, w := range iso.Weight[:iso.found] {
		sum += w
	}
	return sum / 2
}

// Heaviest returns the terminal that costs most to isolate.
func (iso *Isolation) Heaviest() int32 {
	return int32(slices.Index(iso.Weight, slices.Max(iso.Weight)))
}

// Partition keeps all the cuts but the heaviest, which gives at most 2 − 2/k
// times the minimum.
func (iso *Isolation) Partition() []int32 { return iso.fill(iso.Heaviest()) }

func (iso *Isolation) fill(j int32) []int32 {
	part := slices.Clone(iso.Side)
	for v := range part {
		if part[v] == Unclaimed {
			part[v] = j
		}
	}
	return part
}
