package dynamic

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/solver"
)

func TestCoastingAgreesWithIntegration(t *testing.T) {
	for name, change := range map[string]func(*Problem){
		"as it is":      func(*Problem) {},
		"plain arcs":    func(p *Problem) { p.Plain, p.Graph.Directed, p.Mu = true, true, 50 },
		"uncontrolled":  func(p *Problem) { p.Control = make([]float64, len(p.Gain)) },
		"all steered":   func(p *Problem) { p.Control = slices.Repeat([]float64{-0.3}, len(p.Gain)) },
		"sudden decays": func(p *Problem) { copy(p.Drift, slices.Repeat([]float64{-40}, 60)) },
	} {
		p := driftingNetwork(3, 900)
		change(&p)
		var last [2][]float64
		var runs [2]*Result
		for i, p := range []Problem{p, opaque(p)} {
			observe := func(_ Sample, w, u []float64) { last[i] = slices.Concat(w, u) }
			runs[i] = mustTrack(t, p, Options{Instants: 25, Tolerance: 1e-8, Observe: observe})
		}
		for i, want := range runs[1].Samples {
			near(t, name+": cut", runs[0].Samples[i].Cut, want.Cut, 1e-5*want.Cut)
			near(t, name+": F", runs[0].Samples[i].Energy, want.Energy, 1e-5*want.Energy)
		}
		for i, want := range last[1] {
			near(t, name+": last weight or control", last[0][i], want, 1e-4)
		}
		near(t, name+": exhaustion", runs[0].ExhaustedAt, runs[1].ExhaustedAt, 1e-5)
		if !slices.Equal(runs[0].Samples, mustTrack(t, p, Options{Instants: 25, Tolerance: 1e-8}).Samples) {
			t.Errorf("%s: observing changes the run", name)
		}
	}
}

// The edges of one terminal fade until it is cheapest to cut it off, and its
// whole part, far from any cut edge, changes sides at once.
func TestACutFarFromThePresentOneIsFound(t *testing.T) {
	p := driftingNetwork(4, 900)
	for e, edge := range p.Graph.Edges {
		if edge.To < len(p.Terminals) {
			p.Graph.Edges[e].Weight *= 2
		}
		if edge.To == 0 {
			p.Drift[e] = -2
		}
	}
	r := mustTrack(t, p, Options{Instants: 40, Observe: func(s Sample, w, _ []float64) {
		near(t, "cut", s.Cut, mustCut(t, p.Frame(w), p.Terminals), 1e-3*s.Cut)
	}})
	first, last := r.Switches[0].Part, r.Switches[len(r.Switches)-1].Part
	if slices.Index(first[1:], 0) < 0 || slices.Index(last[1:], 0) >= 0 {
		t.Error("the part did not shrink to its terminal")
	}
}

func TestLargeLinearRunsFailAsSmallOnesDo(t *testing.T) {
	p := driftingNetwork(5, 900)
	p.Plain, p.Control = true, make([]float64, len(p.Gain))
	p.Graph.Edges[70] = solver.Edge{From: 5, To: 8, Weight: 1e-3}
	p.Drift[70], p.Gain[70], p.Control[70] = 0, 1, -1000
	_, err := Track(t.Context(), p, Options{})
	if bad, ok := errors.AsType[*NegativeWeightError](err); !ok || bad.Edge != 70 || math.Abs(bad.T-1e-6) > 1e-8 {
		t.Errorf("got %v", err)
	}

	p = driftingNetwork(5, 900)
	p.Drift[70], p.Gain[70] = 500, 0
	if _, err := Track(t.Context(), p, Options{}); err == nil || !strings.Contains(err.Error(), "too large to hold") {
		t.Errorf("got %v", err)
	}
}
