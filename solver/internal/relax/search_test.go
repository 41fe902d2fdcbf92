package relax

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/solver/internal/brute"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// deaf is a judge that takes no offer. A bound that is too high cannot hide
// behind its cut, as it can behind an optimal one.
type deaf struct {
	part         []int32
	upper, bound float64
}

func (d *deaf) Best() ([]int32, float64)                          { return d.part, d.upper }
func (d *deaf) Proves(bound float64) bool                         { return bound >= d.upper }
func (d *deaf) Offer(context.Context, []int32, bool) (int, error) { return 0, nil }
func (d *deaf) Proved(bound float64, _ int64)                     { d.bound = max(d.bound, bound) }

// The free nodes stand for the pairs of four terminals, where the relaxation
// falls some per cent short: only branching reaches the optimum.
func TestBranchesReachTheOptimumAndNeverPassIt(t *testing.T) {
	const k = 4
	pairs := [][]int32{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 1))
		var edges []sparse.Edge
		join := func(u, v int32, about float64) {
			edges = append(edges, sparse.Edge{U: u, V: v, Weight: about * (1 + rng.Float64()/4)})
		}
		for v, pair := range pairs {
			join(pair[0], int32(k+v), 3)
			join(pair[1], int32(k+v), 3)
			for u, other := range pairs[:v] {
				if slices.Contains(other, pair[0]) || slices.Contains(other, pair[1]) {
					join(int32(k+u), int32(k+v), 1)
				}
			}
		}
		g := sparse.Build(k+len(pairs), k, slices.Values(edges))
		optimum := brute.Minimum(g.Nodes(), []int{0, 1, 2, 3}, func(part []int) (cut float64) {
			for _, e := range edges {
				if part[e.U] != part[e.V] {
					cut += e.Weight
				}
			}
			return cut
		})
		judge := &deaf{part: g.Lumped(), upper: optimum * 1.001}
		if err := Search(t.Context(), g, judge, 2e7); err != nil {
			t.Fatal(err)
		}
		if judge.bound > optimum*(1+1e-12) || judge.bound < optimum*(1-1e-6) {
			t.Errorf("seed %d: bound %v, optimum %v", seed, judge.bound, optimum)
		}
	}
}
