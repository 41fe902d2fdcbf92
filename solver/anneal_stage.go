package solver

import (
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/parallel"
)

// Stage is the state of the annealing at one β.
type Stage struct {
	Beta float64
	// P holds p(j|i) at index i*K+j. It is the solver's own array: copy it to keep it.
	P []float32
	// FreeEnergy is the L that the annealing lowers.
	FreeEnergy float64
	// ExpectedCut is the mean cut when each node draws its part from p.
	ExpectedCut float64
	// Entropy is the sum over the nodes, in nats.
	Entropy float64
	// WeightedEntropy counts each node's by its Degree, so that FreeEnergy is ExpectedCut − WeightedEntropy/Beta.
	WeightedEntropy float64
	// Mass is each part's share of the nodes, Σᵢ p(j|i)/N.
	Mass []float64
}

// Stage measures the present p at the given β, for the cost of one pass.
func (a *Annealer) Stage(beta float64) Stage {
	const grain = 32 * batchSize
	n := len(a.stale)
	parts := make([]tally, (n+grain-1)/grain)
	parallel.For(n, grain, func(lo, hi int) { parts[lo/grain] = a.tally(lo, hi) })

	s := Stage{Beta: beta, P: a.mesh.P, Mass: make([]float64, a.mesh.K)}
	for _, t := range parts {
		s.ExpectedCut += t.cut
		s.Entropy += t.entropy
		s.WeightedEntropy += t.weightedEntropy
		s.FreeEnergy += t.cut - t.weightedEntropy/beta
		for j, m := range t.mass {
			s.Mass[j] += m / float64(n)
		}
	}
	return s
}

// A tally holds the sums of a Stage over a range of nodes.
type tally struct {
	cut, entropy, weightedEntropy float64
	mass                          []float64
}

func (a *Annealer) tally(lo, hi int) tally {
	const rows = 32
	m := &a.mesh
	k, width := m.K, kernel.Width(m.K)
	t := tally{mass: make([]float64, k)}
	room := newScratch(rows, k)
	for ; lo < hi; lo += rows {
		nodes := room.nodes[:min(rows, hi-lo)]
		for r := range nodes {
			nodes[r] = int32(lo + r)
		}
		m.Fields(room.rows, nodes)
		for r := range nodes {
			i := lo + r
			field, pull := room.rows[r*width:][:k], m.Pull[i*k:][:k]
			var cut, entropy float32
			for j, p := range m.P[i*k:][:k] {
				// The field holds the pull once and each edge at both its ends.
				cut += (1 - p) * (field[j] + pull[j])
				if p > 0 {
					entropy -= p * kernel.Log(p)
					t.mass[j] += float64(p)
				}
			}
			t.cut += float64(cut) / 2
			t.entropy += float64(entropy)
			if a.degree != nil {
				entropy *= a.degree[i]
			}
			t.weightedEntropy += float64(entropy)
		}
	}
	return t
}
