package solver

import (
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/solver/internal/brute"
)

var allMethods = []Method{MethodDefault, MethodAnneal, MethodPaper, MethodIsolating}

func mustCut(tb testing.TB, g *Graph, terminals []int, o Options) *Result {
	tb.Helper()
	r, err := Cut(tb.Context(), g, terminals, o)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func (g *Graph) weigh(part []int) (cut float64) {
	for _, e := range g.Edges {
		if part[e.From] != part[e.To] {
			cut += e.Weight
		}
	}
	if g.Directed {
		return cut / 2
	}
	return cut
}

func firstNodes(k int) (terminals []int) {
	for j := range k {
		terminals = append(terminals, j)
	}
	return terminals
}

// messyGraph has loops, repeated edges, zeros and perhaps lone nodes. Its
// weights are whole, real, or spread over 24 orders of magnitude.
func messyGraph(seed uint64) (*Graph, []int) {
	rng := rand.New(rand.NewPCG(seed, 1))
	k := 2 + rng.IntN(3)
	g := &Graph{Nodes: k + rng.IntN(7), Directed: rng.IntN(4) == 0}
	for range rng.IntN(5 * g.Nodes) {
		w := [...]float64{float64(rng.IntN(4)), rng.Float64(), math.Pow(1e6, float64(rng.IntN(5)-2)) * (1 + rng.Float64())}[seed%3]
		g.Edges = append(g.Edges, Edge{rng.IntN(g.Nodes), rng.IntN(g.Nodes), w})
	}
	return g, rng.Perm(g.Nodes)[:k]
}

// tornGraph ties each node to two terminals and to nodes that share one of
// them, which is where the relaxation falls short of the optimum.
func tornGraph(seed uint64, k, free int) *Graph {
	rng := rand.New(rand.NewPCG(seed, 2))
	g := &Graph{Nodes: k + free}
	var pairs [][]int
	for v := range free {
		pair := rng.Perm(k)[:2]
		for _, t := range pair {
			g.Edges = append(g.Edges, Edge{t, k + v, float64(40 + rng.IntN(3))})
		}
		for u, other := range pairs {
			if slices.Contains(other, pair[0]) != slices.Contains(other, pair[1]) && rng.IntN(free) < 8 {
				g.Edges = append(g.Edges, Edge{k + u, k + v, float64(5 + rng.IntN(3))})
			}
		}
		pairs = append(pairs, pair)
	}
	return g
}

// checkAnswer holds a result against the definitions of its fields.
func checkAnswer(t *testing.T, g *Graph, terminals []int, r *Result, optimum float64) {
	t.Helper()
	for j, node := range terminals {
		if r.Part[node] != j {
			t.Fatalf("terminal %d is in part %d", j, r.Part[node])
		}
	}
	if r.Cut != g.weigh(r.Part) || r.LowerBound > optimum*(1+2e-9) || r.Optimal != (r.Gap() == 0) {
		t.Fatalf("optimum %v, parts cut %v, but got %+v", optimum, g.weigh(r.Part), r)
	}
	for i, e := range g.Edges {
		if slices.Contains(r.CutEdges, i) != (r.Part[e.From] != r.Part[e.To]) {
			t.Fatalf("edge %d is wrongly listed in %+v", i, r)
		}
	}
}

func TestCutAgainstBruteForce(t *testing.T) {
	for seed := range uint64(600) {
		g, terminals := messyGraph(seed)
		optimum := brute.Minimum(g.Nodes, terminals, g.weigh)
		r := mustCut(t, g, terminals, Options{})
		checkAnswer(t, g, terminals, r, optimum)
		if !r.Optimal {
			t.Fatalf("seed %d: cut %v, bound %v, optimum %v", seed, r.Cut, r.LowerBound, optimum)
		}
		if seed < 90 {
			for _, method := range allMethods[1:] {
				checkAnswer(t, g, terminals, mustCut(t, g, terminals, Options{Method: method}), optimum)
			}
			k := float64(len(terminals))
			if cut := mustCut(t, g, terminals, Options{Method: MethodIsolating}).Cut; cut > (2-2/k)*optimum*(1+1e-9) {
				t.Fatalf("seed %d: isolating cuts give %v for an optimum of %v", seed, cut, optimum)
			}
		}
	}
}

func TestBranchingClosesTheRelaxationsGap(t *testing.T) {
	// The relaxation of this triangle is 7.5 units, and the optimum is 8.
	triangle := &Graph{Nodes: 6, Edges: []Edge{{3, 4, 100}, {4, 5, 100}, {5, 3, 101}}}
	for j := range 3 {
		triangle.Edges = append(triangle.Edges, Edge{j, 3 + j, 200}, Edge{j, 3 + (j+1)%3, 200})
	}
	graphs := []*Graph{triangle}
	for seed := range uint64(40) {
		graphs = append(graphs, tornGraph(seed, 3, 8))
	}
	for i, g := range graphs {
		optimum := brute.Minimum(g.Nodes, firstNodes(3), g.weigh)
		for _, effort := range []float64{2e-6, 1} { // the first runs out midway
			r := mustCut(t, g, firstNodes(3), Options{Effort: effort})
			checkAnswer(t, g, firstNodes(3), r, optimum)
			if effort == 1 && !r.Optimal {
				t.Errorf("graph %d: cut %v, bound %v", i, r.Cut, r.LowerBound)
			}
		}
	}
}

// The iteration would need thousands of steps to carry a flow across this grid.
func TestFarTerminalsAreProvedWithoutSearch(t *testing.T) {
	const side = 60
	g := &Graph{Nodes: side * side}
	for v := side; v < g.Nodes; v++ {
		g.Edges = append(g.Edges, Edge{v, v - side, 1}, Edge{v%side*side + v/side, v%side*side + v/side - 1, 1})
	}
	r := mustCut(t, g, []int{10*side + 10, 10*side + 50, 50*side + 10, 45*side + 45}, Options{Effort: 1e-9})
	if r.Cut != 12 || !r.Optimal {
		t.Errorf("cut %v, bound %v; want 12", r.Cut, r.LowerBound)
	}
}

func TestTiesAreTheMovesThatCostNothing(t *testing.T) {
	found := 0
	for seed := uint64(0); seed < 300; seed += 3 {
		g, terminals := messyGraph(seed)
		r := mustCut(t, g, terminals, Options{})
		var want []Tie
		for v := range g.Nodes {
			tie, moved := Tie{Node: v}, slices.Clone(r.Part)
			for moved[v] = 0; moved[v] < len(terminals); moved[v]++ {
				if g.weigh(moved) == r.Cut {
					tie.Parts = append(tie.Parts, moved[v])
				}
			}
			if len(tie.Parts) > 1 && !slices.Contains(terminals, v) {
				want = append(want, tie)
			}
		}
		if found += len(want); !reflect.DeepEqual(r.Ties, want) {
			t.Fatalf("seed %d: ties %v, want %v", seed, r.Ties, want)
		}
	}
	if found < 10 {
		t.Errorf("only %d ties were put to the test", found)
	}
}

func TestScalingAllWeightsChangesNothing(t *testing.T) {
	for seed := range uint64(12) {
		g, terminals := messyGraph(seed)
		if seed%2 == 0 {
			g, terminals = tornGraph(seed, 4, 30), firstNodes(4)
		}
		for _, method := range allMethods {
			want := mustCut(t, g, terminals, Options{Method: method, Effort: 0.01})
			for _, scale := range []float64{1e6, 1e-6, math.Pi, 1e200, 1e-200} {
				scaled := &Graph{g.Nodes, slices.Clone(g.Edges), g.Directed}
				for i := range scaled.Edges {
					scaled.Edges[i].Weight *= scale
				}
				got := mustCut(t, scaled, terminals, Options{Method: method, Effort: 0.01})
				if !slices.Equal(got.Part, want.Part) || !reflect.DeepEqual(got.Ties, want.Ties) ||
					math.Abs(got.LowerBound/scale-want.LowerBound) > 1e-9*want.Cut {
					t.Fatalf("seed %d, %s, scale %v: got %+v, want %+v", seed, method, scale, got, want)
				}
			}
		}
	}
}

func TestCutIsTheSameOnAnyNumberOfCores(t *testing.T) {
	g := communities(100_000)
	solve := func(cores int) *Result {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return mustCut(t, g, firstNodes(4), Options{})
	}
	if one, four := solve(1), solve(4); !reflect.DeepEqual(one, four) {
		t.Errorf("cuts of %v and %v differ", one.Cut, four.Cut)
	}
}

func TestStagesDescribeTheWholeGraph(t *testing.T) {
	// Node 1 is torn between terminals 0 and 3, and node 2 follows terminal 4.
	g := &Graph{Nodes: 5, Edges: []Edge{{0, 1, 30}, {1, 3, 30}, {2, 4, 50}, {0, 4, 7}}}
	for _, method := range []Method{MethodDefault, MethodAnneal} {
		var stages []Stage
		r := mustCut(t, g, []int{3, 0, 4}, Options{Method: method, Observe: func(s Stage) {
			s.P = slices.Clone(s.P)
			stages = append(stages, s)
		}})
		for _, s := range stages {
			torn, led := math.Exp(30*s.Beta), math.Exp(50*s.Beta)
			p1, p2 := 1/(2+1/torn), 1/(1+2/led)
			want := []float64{0, 1, 0, p1, p1, 1 - 2*p1, (1 - p2) / 2, (1 - p2) / 2, p2, 1, 0, 0, 0, 0, 1}
			for i, p := range s.P {
				if math.Abs(float64(p)-want[i]) > 1e-4 {
					t.Fatalf("β = %v: p = %v, want %v", s.Beta, s.P, want)
				}
			}
			cut := 7 + 60*(1-p1) + 50*(1-p2)
			if math.Abs(s.ExpectedCut-cut) > 0.01 || math.Abs(s.Mass[0]-(1+p1+(1-p2)/2)/5) > 1e-4 ||
				math.Abs(s.FreeEnergy-(cut-s.Entropy/s.Beta)) > 0.01 {
				t.Fatalf("stage %+v, want an expected cut of %v", s, cut)
			}
		}
		if first, last := stages[0].P[8], stages[len(stages)-1].P[8]; first > 0.36 || last != 1 || r.Cut != 37 {
			t.Errorf("p goes from %v to %v, and the cut is %v", first, last, r.Cut)
		}
	}
}

// A clique of n nodes that is barely pulled breaks its symmetry at β = k/(n−1).
func TestTransitionOfAClique(t *testing.T) {
	g := &Graph{Nodes: 23, Edges: []Edge{{0, 2, 0.5}}}
	for u := 2; u < g.Nodes; u++ {
		for v := 2; v < u; v++ {
			g.Edges = append(g.Edges, Edge{u, v, 1})
		}
	}
	r := mustCut(t, g, []int{0, 1}, Options{Observe: func(Stage) {}})
	if len(r.Transitions) != 1 || r.Transitions[0] < 0.1 || r.Transitions[0] > 0.1*growth*growth {
		t.Errorf("transitions at %v, want one just past 0.1", r.Transitions)
	}
}

func TestProgressRisesToOne(t *testing.T) {
	for _, method := range allMethods {
		var seen []float64
		mustCut(t, tornGraph(1, 4, 30), firstNodes(4), Options{Method: method, Progress: func(done float64) { seen = append(seen, done) }})
		if len(seen) < 5 || !slices.IsSorted(seen) || seen[len(seen)-1] != 1 {
			t.Errorf("%s: %v", method, seen)
		}
	}
}

func TestBadGraphsAreRefused(t *testing.T) {
	pair := []int{0, 1}
	for _, c := range []struct {
		want      string
		g         Graph
		terminals []int
		o         Options
	}{
		{"two or more", Graph{Nodes: 2}, []int{0}, Options{}},
		{"terminal 2 is not", Graph{Nodes: 2}, []int{0, 2}, Options{}},
		{"given twice", Graph{Nodes: 2}, []int{1, 1}, Options{}},
		{"joins 0 and -1", Graph{Nodes: 2, Edges: []Edge{{0, -1, 1}}}, pair, Options{}},
		{"weight NaN", Graph{Nodes: 2, Edges: []Edge{{0, 1, math.NaN()}}}, pair, Options{}},
		{"weight -1", Graph{Nodes: 2, Edges: []Edge{{0, 1, -1}}}, pair, Options{}},
		{"weight +Inf", Graph{Nodes: 2, Edges: []Edge{{0, 1, math.Inf(1)}}}, pair, Options{}},
		{"too large", Graph{Nodes: 2, Edges: []Edge{{0, 1, 1e308}, {0, 1, 1e308}}}, pair, Options{}},
		{"past the limit", Graph{Nodes: MaxNodes + 1}, pair, Options{}},
		{"times 11 terminals", Graph{Nodes: MaxNodes}, firstNodes(11), Options{}},
		{"unknown method", Graph{Nodes: 2}, pair, Options{Method: "best"}},
		{"effort", Graph{Nodes: 2}, pair, Options{Effort: math.NaN()}},
	} {
		if _, err := Cut(t.Context(), &c.g, c.terminals, c.o); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
