package solver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/kerf-cut/kerf/solver/internal/brute"
)

func singly(terminals []int) [][]int { return slices.Collect(slices.Chunk(terminals, 1)) }

// withSets gives each terminal of g a twin that takes over some of its edges,
// which leaves the minimum as it is once the two are a set.
func withSets(g *Graph, k int, rng *rand.Rand) (*Graph, [][]int) {
	split := &Graph{Nodes: g.Nodes + k, Edges: slices.Clone(g.Edges)}
	for i, e := range split.Edges {
		if e.From < k && rng.IntN(2) == 0 {
			split.Edges[i].From += g.Nodes
		}
	}
	var sets [][]int
	for j := range k {
		sets = append(sets, []int{g.Nodes + j, j, j})
		split.Edges = append(split.Edges, Edge{j, g.Nodes + j, 1})
	}
	return split, sets
}

// knotGraph has a node for pairs of terminals, joined to those that share one,
// at the weights where the relaxation is furthest from the optimum.
func knotGraph(rng *rand.Rand, k, free int, weight func(about float64) float64) *Graph {
	g := &Graph{Nodes: k + free}
	var pairs [][]int
	for a := range k {
		for b := range a {
			pairs = append(pairs, []int{a, b})
		}
	}
	for v := range free {
		pair := pairs[v%len(pairs)]
		g.Edges = append(g.Edges, Edge{pair[0], k + v, weight(float64(k - 1))}, Edge{pair[1], k + v, weight(float64(k - 1))})
		for u := max(0, v-len(pairs)); u < v; u++ {
			if other := pairs[u%len(pairs)]; slices.Contains(other, pair[0]) != slices.Contains(other, pair[1]) {
				g.Edges = append(g.Edges, Edge{k + u, k + v, weight(0.4 + 0.6*rng.Float64())})
			}
		}
	}
	return g
}

func wholeKnots(k, free int) *Graph {
	rng := rand.New(rand.NewPCG(1, 6))
	return knotGraph(rng, k, free, func(about float64) float64 { return math.Round(100 * about) })
}

func TestEveryReportOnSetsHoldsTheOptimum(t *testing.T) {
	searched, exhausted := 0, 0
	for seed := range uint64(240) {
		rng := rand.New(rand.NewPCG(seed, 5))
		k := 3 + int(seed%2)
		g := knotGraph(rng, k, 10-k, func(about float64) float64 {
			w := about * (1 + rng.Float64()/10)
			if seed%3 == 0 {
				return math.Round(50 * w)
			}
			return w
		})
		if seed%5 == 0 { // an edge that must not be cut, and one that hardly counts
			g.Edges = append(g.Edges, Edge{k, k + 1, 1e13}, Edge{k + 2, k + 5, 1e-9})
		}
		optimum := brute.Minimum(g.Nodes, firstNodes(k), g.weigh)
		g, sets := withSets(g, k, rng)
		for _, effort := range []float64{2e-6, 1e-5, 1} {
			r, err := CutSets(t.Context(), g, sets, Options{Effort: effort, Report: func(s Status) {
				if s.LowerBound > optimum*(1+2e-9) || s.Cut < optimum*(1-2e-9) {
					t.Fatalf("seed %d: %+v, but the optimum is %v", seed, s, optimum)
				}
			}})
			if err != nil {
				t.Fatal(err)
			}
			checkAnswer(t, g, firstNodes(k), r, optimum)
			if !slices.Equal(r.Part[g.Nodes-k:], firstNodes(k)) || r.Exhausted == r.Optimal || effort == 1 && !r.Optimal {
				t.Fatalf("seed %d, effort %v: %+v", seed, effort, r)
			}
			if r.Exhausted && effort == 2e-6 {
				searched++
			} else if r.Exhausted {
				exhausted++
			}
		}
	}
	if searched < 50 || exhausted < 10 {
		t.Errorf("%d graphs needed the search, and %d ran out within it", searched, exhausted)
	}
}

// Searched together, these would need the product of their branches.
func TestPiecesAreProvedOneByOne(t *testing.T) {
	const k, free, copies = 4, 6, 200
	one := wholeKnots(k, free)
	g := &Graph{Nodes: k + copies*free}
	for c := range copies {
		for _, e := range one.Edges {
			if e.To += c * free; e.From >= k {
				e.From += c * free
			}
			g.Edges = append(g.Edges, e)
		}
	}
	want := copies * brute.Minimum(one.Nodes, firstNodes(k), one.weigh)
	if r := mustCut(t, g, firstNodes(k), Options{Effort: 0.05}); r.Cut != want || !r.Optimal {
		t.Errorf("cut %v, bound %v; want %v", r.Cut, r.LowerBound, want)
	}
}

func TestSearchGivesUpWhenTheGapStays(t *testing.T) {
	done := 0.0
	r := mustCut(t, wholeKnots(5, 400), firstNodes(5), Options{Effort: 0.01, Progress: func(d float64) {
		if d < 1 {
			done = d
		}
	}})
	if !r.Exhausted || r.Optimal || done > 0.6 {
		t.Errorf("gap %v after %v of the work", r.Gap(), done)
	}
}

func TestSearchIsTheSameOnAnyNumberOfCores(t *testing.T) {
	g := wholeKnots(5, 600)
	solve := func(cores int) *Result {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return mustCut(t, g, firstNodes(5), Options{Effort: 0.01})
	}
	if one, four := solve(1), solve(4); !reflect.DeepEqual(one, four) {
		t.Errorf("bounds of %v and %v differ", one.LowerBound, four.LowerBound)
	}
}

// fuse is a context that ends once it has been asked so many times.
type fuse struct {
	context.Context
	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestStoppedCutIsWholeAndItsBoundHolds(t *testing.T) {
	g := wholeKnots(4, 7)
	optimum := brute.Minimum(g.Nodes, firstNodes(4), g.weigh)
	for _, method := range allMethods {
		bounds := map[float64]bool{}
		for asked := int64(0); ; asked += 1 + asked/8 {
			ctx := &fuse{Context: t.Context()}
			ctx.left.Store(asked)
			r, err := CutSets(ctx, g, singly(firstNodes(4)), Options{Method: method})
			checkAnswer(t, g, firstNodes(4), r, optimum)
			if bounds[r.LowerBound] = true; err == nil {
				break
			}
			if !errors.Is(err, context.DeadlineExceeded) || r.Exhausted {
				t.Fatalf("%s, after %d: %+v, %v", method, asked, r, err)
			}
		}
		if len(bounds) < 4 {
			t.Errorf("%s: the only bounds were %v", method, bounds)
		}
	}
}

func TestBadSetsAreRefused(t *testing.T) {
	for want, sets := range map[string][][]int{
		"set 1 is empty":    {{0}, {}},
		"for parts 0 and 1": {{0, 1}, {2, 1}},
		"terminal 3 is not": {{0}, {1, 3}},
	} {
		if r, err := CutSets(t.Context(), &Graph{Nodes: 3}, sets, Options{}); r != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
