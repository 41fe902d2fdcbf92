package dynamic

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/kerf-cut/kerf/solver"
	"github.com/kerf-cut/kerf/solver/internal/brute"
)

// fourNodes is the paper's example, with its nodes 1 to 4 as 0 to 3.
func fourNodes(mu, control float64) Problem {
	p := Problem{Graph: solver.Graph{Nodes: 4}, Terminals: []int{1, 3}, Duration: 0.075, Mu: mu, C0: 1}
	var drift []float64
	for _, e := range [][4]float64{{0, 1, 5, 0.5}, {0, 2, 3, 1.8}, {0, 3, 3, 1.5}, {1, 2, 3, -1.5}, {1, 3, 1, -1}, {2, 3, 2, 3.5}} {
		p.Graph.Edges = append(p.Graph.Edges, solver.Edge{From: int(e[0]), To: int(e[1]), Weight: e[2]})
		drift = append(drift, 5./6*math.Exp(e[3]))
	}
	p.Dynamics = Linear(drift, []float64{0, 1, 1, 1, 1, 1})
	p.Control = []float64{0, control, control, control, control, control}
	return p
}

func mustTrack(tb testing.TB, p Problem, o Options) *Result {
	tb.Helper()
	r, err := Track(tb.Context(), p, o)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func mustCut(tb testing.TB, g *solver.Graph, terminals []int) float64 {
	tb.Helper()
	r, err := solver.Cut(tb.Context(), g, terminals, solver.Options{Effort: frameEffort})
	if err != nil {
		tb.Fatal(err)
	}
	return r.Cut
}

func cutOf(p Problem, part []int, w []float64) (cut float64) {
	for i, e := range p.Graph.Edges {
		if part[e.From] != part[e.To] {
			cut += p.cost(w[i])
		}
	}
	return cut
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %v, want %v ± %v", what, got, want, tolerance)
	}
}

func checkSwitches(t *testing.T, r *Result, times []float64, tolerance float64) {
	t.Helper()
	parts := [][]int{{0, 0, 0, 1}, {0, 0, 1, 1}, {1, 0, 1, 1}}
	if len(r.Switches) != len(parts) {
		t.Fatalf("switches: %v", r.Switches)
	}
	for i, s := range r.Switches {
		near(t, "switch time", s.T, times[i], tolerance)
		if !slices.Equal(s.Part, parts[i]) {
			t.Errorf("partition %d is %v, want %v", i, s.Part, parts[i])
		}
	}
}

func checkEnergyFalls(t *testing.T, r *Result) {
	t.Helper()
	for i, s := range r.Samples[1:] {
		if before := r.Samples[i].Energy; s.Energy > before && (!r.Exhausted || s.T <= r.ExhaustedAt) {
			t.Fatalf("F rises from %v to %v at t = %v", before, s.Energy, s.T)
		}
	}
}

// The references are from a separate Runge-Kutta run over all four partitions.
func TestFourNodes(t *testing.T) {
	for _, instants := range []int{1, 7, 100} {
		var last []float64
		r := mustTrack(t, fourNodes(2, -2), Options{Instants: instants, Observe: func(_ Sample, w, _ []float64) { last = slices.Clone(w) }})
		checkSwitches(t, r, []float64{0, 0.0304, 0.0633}, 1e-4)
		checkEnergyFalls(t, r)
		near(t, "first F", r.Samples[0].Energy, 94, 1e-9)
		near(t, "last F", r.Samples[instants].Energy, 60.43, 0.01)
		for e, want := range []float64{5.543, 4.245, 3.844, 2.934, 0.915, 15.442} {
			near(t, "last weight", last[e], want, 0.001)
		}
		if r.Exhausted {
			t.Error("the control is exhausted")
		}
	}
}

func TestControlRunsOut(t *testing.T) {
	r := mustTrack(t, fourNodes(0.01, -5), Options{Instants: 3000, Observe: func(s Sample, _, u []float64) {
		if active := slices.Min(u) < 0; active != (s.T < 0.0045) && math.Abs(s.T-0.0045) > 1e-4 {
			t.Fatalf("U = %v at t = %v", u, s.T)
		}
	}})
	checkSwitches(t, r, []float64{0, 0.0304, 0.0558}, 1e-4)
	checkEnergyFalls(t, r)
	near(t, "exhaustion", r.ExhaustedAt, 0.0045, 1e-4)
	near(t, "F at exhaustion", r.Samples[int(r.ExhaustedAt/0.075*3000)].Energy, 15.24, 0.02)
	near(t, "last F", r.Samples[3000].Energy, 40.89, 0.01)
}

func TestFrameByFrameDatesSwitchesAtInstants(t *testing.T) {
	r := mustTrack(t, fourNodes(2, 0), Options{Instants: 15, FrameByFrame: true})
	checkSwitches(t, r, []float64{0, 0.035, 0.055}, 1e-12)
}

// Two opposite arcs are the same matrices as one edge.
func TestADigraphOfOppositeArcsIsTheGraph(t *testing.T) {
	edges := fourNodes(2, -2)
	arcs := edges
	arcs.Graph.Directed, arcs.Control = true, slices.Repeat(edges.Control, 2)
	for _, e := range edges.Graph.Edges {
		arcs.Graph.Edges = append(arcs.Graph.Edges, solver.Edge{From: e.To, To: e.From, Weight: e.Weight})
	}
	arcs.Dynamics = func(rate, w, u []float64) {
		edges.Dynamics(rate[:6], w[:6], u[:6])
		edges.Dynamics(rate[6:], w[6:], u[6:])
	}
	r := mustTrack(t, arcs, Options{})
	checkSwitches(t, r, []float64{0, 0.0304, 0.0633}, 1e-4)
	near(t, "last F", r.Samples[100].Energy, 60.43, 0.01)
}

// Ḟ = −2μC₀‖U‖² − ½√(α² + (4μ‖U‖²)²), with α twice the cut's own rate.
func TestEnergyFallsAtThePromisedRate(t *testing.T) {
	for _, plain := range []bool{false, true} {
		p := fourNodes(2, -2)
		p.Plain, p.C0, p.Duration = plain, 3, 1e-7
		s := mustTrack(t, p, Options{Instants: 1}).Samples
		effort, alpha := s[0].Energy-s[0].Cut, 2*(s[1].Cut-s[0].Cut)/p.Duration
		near(t, "Ḟ", (s[1].Energy-s[0].Energy)/p.Duration, -2*p.C0*effort-math.Hypot(alpha, 4*effort)/2, 0.01)
	}
}

func TestDefaultControlPointsDownhill(t *testing.T) {
	for _, gain := range [][]float64{nil, {0, 1, 1, 1, 1, 1}} {
		p := fourNodes(2, 0)
		p.Control, p.Gain = nil, gain
		mustTrack(t, p, Options{Observe: func(s Sample, _, u []float64) {
			// The cut edges weigh 3, 1 and 2, and μ·2·Σu² is to be 14.
			for e, want := range []float64{0, 0, -1.5, 0, -0.5, -1} {
				if s.T == 0 {
					near(t, "first control", u[e], want, 1e-6)
				}
			}
		}})
	}
}

func TestAFadingControlIsNotExhausted(t *testing.T) {
	p := fourNodes(2, -2)
	p.Dynamics, p.Duration = Linear(slices.Repeat([]float64{-0.01}, 6), make([]float64, 6)), 500
	if r := mustTrack(t, p, Options{}); r.Exhausted {
		t.Errorf("exhausted at %v", r.ExhaustedAt)
	}
}

// Node 1 belongs to whichever terminal has the larger of sin² and cos².
func TestCoupledDynamicsSwitchBackAndForth(t *testing.T) {
	p := Problem{
		Graph:     solver.Graph{Nodes: 3, Edges: []solver.Edge{{From: 0, To: 1, Weight: 1}, {From: 1, To: 2}}},
		Terminals: []int{0, 2}, Duration: 3 * math.Pi,
		Dynamics: func(rate, w, _ []float64) { rate[0], rate[1] = -w[1], w[0] },
	}
	r := mustTrack(t, p, Options{Instants: 1})
	if len(r.Switches) != 7 {
		t.Fatalf("switches: %v", r.Switches)
	}
	for i, s := range r.Switches[1:] {
		near(t, "switch time", s.T, math.Pi/4+float64(i)*math.Pi/2, 1e-4)
	}
}

func TestTrackingHoldsTheOptimumBetweenSamples(t *testing.T) {
	switches := 0
	for seed := range uint64(45) {
		rng := rand.New(rand.NewPCG(seed, 3))
		g, k := solver.Graph{Nodes: 8, Directed: seed%4 == 0}, 2+int(seed%3)
		for range 24 {
			g.Edges = append(g.Edges, solver.Edge{From: rng.IntN(8), To: rng.IntN(8), Weight: 1})
		}
		p := drifting(rng, g, k)
		p.Duration = 2
		coarse := mustTrack(t, p, Options{Instants: 20})
		checkEnergyFalls(t, coarse)
		switches += len(coarse.Switches) - 1
		mustTrack(t, p, Options{Instants: 37, Observe: func(s Sample, w, _ []float64) {
			optimum := brute.Minimum(g.Nodes, p.Terminals, func(part []int) float64 { return cutOf(p, part, w) })
			near(t, "cut", s.Cut, optimum, 1e-9*optimum)
			held := coarse.Switches[0]
			for _, next := range coarse.Switches {
				if next.T <= s.T {
					held = next
				}
			}
			near(t, "cut of the coarser run", cutOf(p, held.Part, w), optimum, 1e-4*optimum)
		}})
	}
	if switches < 24 {
		t.Errorf("only %d switches were put to the test", switches)
	}
}

func TestTrackingKeepsUpWithAFreshSolve(t *testing.T) {
	for _, p := range []Problem{driftingGrid(2, 28), driftingNetwork(2, 900)} {
		samples := 0
		r := mustTrack(t, p, Options{Observe: func(s Sample, w, _ []float64) {
			if samples++; samples%10 == 0 {
				near(t, "cut", s.Cut, mustCut(t, p.Frame(w), p.Terminals), 1e-3*s.Cut)
			}
		}})
		checkEnergyFalls(t, r)
		if len(r.Switches) < 10 {
			t.Errorf("only %d switches", len(r.Switches))
		}
	}
}

func TestAPlainWeightMayNotTurnNegative(t *testing.T) {
	p := fourNodes(1, 0)
	p.Plain, p.Duration = true, 2
	p.Dynamics = func(rate, _, _ []float64) { copy(rate, []float64{0, 0, 0, 0, -0.8, 0}) }
	_, err := Track(t.Context(), p, Options{})
	bad, ok := errors.AsType[*NegativeWeightError](err)
	if !ok || bad.Edge != 4 {
		t.Fatalf("got %v", err)
	}
	near(t, "time", bad.T, 1.25, 1e-6)
}

func TestBadProblemsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Problem, *Options){
		"dynamics are missing": func(p *Problem, _ *Options) { p.Dynamics = nil },
		"duration":             func(p *Problem, _ *Options) { p.Duration = math.NaN() },
		"mu is -1":             func(p *Problem, _ *Options) { p.Mu = -1 },
		"2 drifts":             func(p *Problem, _ *Options) { p.Drift = []float64{1, 1} },
		"5 controls":           func(p *Problem, _ *Options) { p.Control = p.Control[1:] },
		"first control":        func(p *Problem, _ *Options) { p.Control[1] = math.NaN() },
		"given twice":          func(p *Problem, _ *Options) { p.Terminals[0] = 3 },
		"joins 0 and 9":        func(p *Problem, _ *Options) { p.Graph.Edges[0].To = 9 },
		"too large to hold":    func(p *Problem, _ *Options) { p.Duration = 100 },
		"not numbers":          func(p *Problem, _ *Options) { p.Dynamics = func(r, _, _ []float64) { r[0] = math.NaN() } },
		"instants":             func(_ *Problem, o *Options) { o.Instants = -1 },
		"tolerance":            func(_ *Problem, o *Options) { o.Tolerance = 1 },
	} {
		p, o := fourNodes(2, -2), Options{}
		spoil(&p, &o)
		if _, err := Track(t.Context(), p, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAStoppedRunIsTheStartOfTheWholeOne(t *testing.T) {
	for _, p := range []Problem{fourNodes(0.01, -5), driftingNetwork(2, 900)} {
		whole := mustTrack(t, p, Options{Instants: 20})
		// The context ends ever later, also between two samples.
		for asks, stopped := 1, 0; stopped < 6; asks += 1 + asks/16 {
			r, err := Track(&countdown{Context: t.Context(), left: asks}, p, Options{Instants: 20})
			if !errors.Is(err, context.DeadlineExceeded) {
				t.Fatalf("only %d runs were stopped; then got %v", stopped, err)
			}
			if r == nil {
				continue
			}
			stopped++
			end := r.Samples[len(r.Samples)-1].T
			want := Result{Samples: whole.Samples[:len(r.Samples)]}
			want.Switches = slices.DeleteFunc(slices.Clone(whole.Switches), func(s Switch) bool { return s.T > end })
			if whole.Exhausted && whole.ExhaustedAt <= end {
				want.Exhausted, want.ExhaustedAt = true, whole.ExhaustedAt
			}
			if !reflect.DeepEqual(*r, want) {
				t.Fatalf("stopped at t = %v with %d switches, want %d", end, len(r.Switches), len(want.Switches))
			}
		}
	}
}

// countdown is a context that ends once it has been asked often enough.
type countdown struct {
	context.Context
	mu   sync.Mutex
	left int
}

func (c *countdown) Err() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.left--; c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}
