package dynamic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/solver"
)

// Dynamics writes the rates Ẇ = 𝓕(W, U) into rate. The three slices go by
// edge, in the order of the graph's edges. It must not keep or change w and u.
type Dynamics func(rate, w, u []float64)

// Linear returns the dynamics ẇ = drift·w + gain·u, edge by edge. An edge with
// a gain of 0 cannot be controlled.
func Linear(drift, gain []float64) Dynamics {
	return func(rate, w, u []float64) {
		for e := range rate {
			rate[e] = drift[e]*w[e] + gain[e]*u[e]
		}
	}
}

// Problem is a graph whose weights move, from time 0 to Duration.
type Problem struct {
	// Graph holds W(0). Unless Plain is set, its weights may be negative.
	Graph     solver.Graph
	Terminals []int
	Dynamics  Dynamics
	Duration  float64

	// Mu is the price μ of control in F = cut + μ‖U‖², and C0 the rate at
	// which the control fades even when nothing is asked of it. For both, 0 means 1.
	Mu, C0 float64

	// Plain takes the cut on the weights, which must then stay above 0, in
	// place of their squares.
	Plain bool

	// Control is U(0), by edge. The law only shrinks it, so all zeros gives
	// the uncontrolled run. If nil, it points where it slows the growth of the
	// cut most, along −∂α/∂U, with μ‖U‖² equal to the first cut.
	Control []float64

	// Gain, if set, is ∂ẇ/∂u for each edge, where a control acts on its own
	// edge only. It spares a nil Control one call of Dynamics for each edge.
	Gain []float64

	// Drift, if set, says that the dynamics are Linear(Drift, Gain), and takes
	// the place of Dynamics. On a large graph that is several times faster,
	// since the edges that no control reaches need not be integrated.
	Drift []float64
}

// complete fills in the defaults, and checks what solver.Cut does not.
func (p *Problem) complete() error {
	if p.Drift != nil {
		if edges := len(p.Graph.Edges); len(p.Drift) != edges || len(p.Gain) != edges {
			return fmt.Errorf("there are %d edges, but %d drifts and %d gains", edges, len(p.Drift), len(p.Gain))
		}
		if e := slices.IndexFunc(p.Drift, func(d float64) bool { return !finite(d) }); e >= 0 {
			return fmt.Errorf("edge %d has the drift %v", e, p.Drift[e])
		}
		p.Dynamics = Linear(p.Drift, p.Gain)
	}
	if p.Dynamics == nil {
		return errors.New("the dynamics are missing")
	}
	if !finite(p.Duration) || p.Duration <= 0 {
		return fmt.Errorf("the duration is %v; it must be above 0", p.Duration)
	}
	if !finite(p.Mu+p.C0) || p.Mu < 0 || p.C0 < 0 {
		return fmt.Errorf("mu is %v and c0 is %v; both must be above 0", p.Mu, p.C0)
	}
	if p.Mu == 0 {
		p.Mu = 1
	}
	if p.C0 == 0 {
		p.C0 = 1
	}
	edges := len(p.Graph.Edges)
	if p.Control != nil && len(p.Control) != edges || p.Gain != nil && len(p.Gain) != edges {
		return fmt.Errorf("there are %d edges, but %d controls and %d gains", edges, len(p.Control), len(p.Gain))
	}
	return nil
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// entries returns how often each edge stands in the matrices W and U.
func (p *Problem) entries() float64 {
	if p.Graph.Directed {
		return 1
	}
	return 2
}

// cost returns what an edge of weight w adds to a cut. Plain weights are kept
// from dipping below 0 by the error of a step.
func (p *Problem) cost(w float64) float64 {
	if p.Plain {
		return p.entries() / 2 * max(w, 0)
	}
	return p.entries() / 2 * w * w
}

// slope returns the derivative of cost.
func (p *Problem) slope(w float64) float64 {
	if p.Plain {
		return p.entries() / 2
	}
	return p.entries() * w
}

// size is the measure of a solve's work, in edges times parts.
func (p *Problem) size() int { return len(p.Graph.Edges) * len(p.Terminals) }

// Frame returns the static graph that is cut when the weights are w. A digraph's
// weights are squared first and made symmetric after.
func (p *Problem) Frame(w []float64) *solver.Graph {
	g := &solver.Graph{Nodes: p.Graph.Nodes, Edges: make([]solver.Edge, len(w))}
	for i, e := range p.Graph.Edges {
		g.Edges[i] = solver.Edge{From: e.From, To: e.To, Weight: p.cost(w[i])}
	}
	return g
}

// NegativeWeightError says that a plain weight is below 0, where a minimum cut
// is a different and much harder problem.
type NegativeWeightError struct {
	Edge int
	T    float64
}

func (e *NegativeWeightError) Error() string {
	return fmt.Sprintf("the plain weight of edge %d is negative at t = %.6g", e.Edge, e.T)
}
