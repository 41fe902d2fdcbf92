package solver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// walledStrip is a grid of 60 columns between two terminals. Its edges are
// heavy, but for those of weight 1 that lead out of column 6.
func walledStrip(rows int, tie float64) *Graph {
	const columns, wall = 60, 6
	rng := rand.New(rand.NewPCG(1, 5))
	g := &Graph{Nodes: 2 + rows*columns}
	for i := range rows * columns {
		switch x, v := i%columns, 2+i; x {
		case 0:
			g.Edges = append(g.Edges, Edge{v, 0, tie})
		case wall + 1:
			g.Edges = append(g.Edges, Edge{v, v - 1, 1})
		case columns - 1:
			g.Edges = append(g.Edges, Edge{v, 1, tie})
			fallthrough
		default:
			g.Edges = append(g.Edges, Edge{v, v - 1, float64(2 + rng.IntN(2))})
		}
		if i >= columns {
			g.Edges = append(g.Edges, Edge{2 + i, 2 + i - columns, float64(2 + rng.IntN(2))})
		}
	}
	return g
}

// Without coarse levels, the two parts meet near the middle and stay there.
func TestAnnealingFindsAFarWall(t *testing.T) {
	const rows = 10
	for _, tie := range []float64{20, 1e12} { // the second dwarfs every edge of the cut
		g := walledStrip(rows, tie)
		g.Nodes *= 11 // lone nodes must not stall the coarsening
		if r := mustCut(t, g, firstNodes(2), Options{Method: MethodAnneal}); r.Cut != rows {
			t.Errorf("ties of %v: cut %v, want %v", tie, r.Cut, rows)
		}
	}
}

// Each stage must solve the paper's equation on the graph as given, and the last
// must be the answer, though the coarse levels' partition takes over midway.
func TestStagesAreFixedPointsThatLeadToTheCut(t *testing.T) {
	const k = 2
	g := walledStrip(10, 20)
	var last Stage
	r := mustCut(t, g, firstNodes(k), Options{Method: MethodAnneal, Observe: func(s Stage) {
		if s.Beta <= last.Beta {
			t.Fatalf("β goes from %v to %v", last.Beta, s.Beta)
		}
		field := make([]float64, len(s.P))
		for _, e := range g.Edges {
			for j := range k {
				field[e.From*k+j] += e.Weight * float64(s.P[e.To*k+j])
				field[e.To*k+j] += e.Weight * float64(s.P[e.From*k+j])
			}
		}
		for v := k; v < g.Nodes; v++ {
			row := field[v*k:][:k]
			top := slices.Max(row)
			for j := range row {
				row[j] = math.Exp(s.Beta * (row[j] - top))
			}
			for j, p := range s.P[v*k:][:k] {
				if want := row[j] / sum(row); math.Abs(float64(p)-want) > 0.02 {
					t.Fatalf("β = %v: p(%d|%d) = %v, want %v", s.Beta, j, v, p, want)
				}
			}
		}
		last, last.P = s, slices.Clone(s.P)
	}})
	for v, j := range r.Part {
		if last.P[v*k+j] < 0.99 {
			t.Fatalf("node %d is in part %d, but ends with p = %v", v, j, last.P[v*k:][:k])
		}
	}
	if unobserved := mustCut(t, g, firstNodes(k), Options{Method: MethodAnneal}); !slices.Equal(unobserved.Part, r.Part) {
		t.Error("observing changes the cut")
	}
}

func TestMassCountsEachNodeOfASet(t *testing.T) {
	g := &Graph{Nodes: 5, Edges: []Edge{{0, 4, 1}, {1, 4, 1}, {3, 4, 1}}}
	var mass []float64
	if _, err := CutSets(t.Context(), g, [][]int{{0, 1, 2}, {3}}, Options{Observe: func(s Stage) { mass = s.Mass }}); err != nil {
		t.Fatal(err)
	}
	if math.Abs(mass[0]-0.8) > 1e-6 || math.Abs(mass[1]-0.2) > 1e-6 {
		t.Errorf("the last masses are %v, want 0.8 and 0.2", mass)
	}
}

func TestADescentCutsNoMoreThanItsFirstParent(t *testing.T) {
	gained := 0
	for seed := range uint64(200) {
		graph, terminals := messyGraph(seed)
		g := sparseOf(t, graph, slices.Collect(slices.Chunk(terminals, 1)))
		m := multilevel{rand.New(rand.NewPCG(seed, 6))}
		var parents [2][]int32
		for i := range parents {
			for v := range g.Nodes() {
				if v >= g.K {
					v = m.rng.IntN(g.K)
				}
				parents[i] = append(parents[i], int32(v))
			}
		}
		child, err := m.descend(t.Context(), g, 0, parents[:]...)
		if err != nil || !meets(g.Cut(parents[0]), g.Cut(child)) || !slices.Equal(child[:g.K], parents[0][:g.K]) {
			t.Fatalf("seed %d: %v from %v, error %v", seed, child, parents, err)
		}
		if g.Cut(child) < g.Cut(parents[0]) {
			gained++
		}
	}
	if gained < 50 {
		t.Errorf("only %d descents gained", gained)
	}
}

func TestLevelsAreTheSameOnAnyNumberOfCores(t *testing.T) {
	g := sparseOf(t, lattice(edgesPerWorker*6/10), [][]int{{0}, {1}, {2}, {3}})
	anneal := func(cores int) []int32 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		part, err := annealLevels(t.Context(), g, 0, nil)
		if err != nil {
			t.Fatal(err)
		}
		return part
	}
	if one, four := anneal(1), anneal(4); !reflect.DeepEqual(one, four) {
		t.Errorf("cuts of %v and %v differ", g.Cut(one), g.Cut(four))
	}
}

func TestLevelsStopWhenCancelled(t *testing.T) {
	g := sparseOf(t, walledStrip(3, 20), [][]int{{0}, {1}})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := annealLevels(ctx, g, math.MaxInt32, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func sparseOf(t *testing.T, g *Graph, sets [][]int) *sparse.Graph {
	in, err := g.instance(sets)
	if err != nil {
		t.Fatal(err)
	}
	return in.contract(nil).Graph
}
