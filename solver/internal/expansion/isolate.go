package expansion

import (
	"context"
	"slices"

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
}

// Isolate finds the isolating cuts. Each is an expansion of a lone terminal
// into a part that holds everything else.
func Isolate(ctx context.Context, g *sparse.Graph, progress func(done float64)) (*Isolation, error) {
	m := newMover(g, 1)
	rest := slices.Repeat([]int32{Unclaimed}, g.Nodes())
	iso := &Isolation{Side: slices.Clone(rest), Weight: make([]float64, g.K)}
	for j := range int32(g.K) {
		iso.Side[j] = j
		if g.K == 2 && j == 1 {
			break // the same cut again
		}
		rest[j] = j
		nodes, err := m.best(ctx, rest, j)
		if err != nil {
			return nil, err
		}
		rest[j] = Unclaimed
		progress(float64(j+1) / float64(g.K))
		for _, v := range nodes {
			iso.Side[v] = j
		}
	}
	if g.K == 2 {
		iso.Side = iso.fill(1)
	}
	for e := range g.Edges {
		if a, b := iso.Side[e.U], iso.Side[e.V]; a != b {
			iso.add(a, e.Weight)
			iso.add(b, e.Weight)
		}
	}
	return iso, nil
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
	for _, w := range iso.Weight {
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
