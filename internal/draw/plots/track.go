package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"

	"github.com/kerf-cut/kerf/solver/dynamic"
)

// maxCurves is the most edges that a panel shows.
const maxCurves = 8

// Trace collects what the plot of a run shows.
type Trace struct {
	// Result is set by the caller when the run has ended.
	Result *dynamic.Result
	// Edges are the edges shown. If nil, the first sample picks those with the
	// largest controls.
	Edges []int

	of                int // edges in the graph
	weights, controls [][]float64
}

// Observe is for dynamic.Options.
func (t *Trace) Observe(_ dynamic.Sample, w, u []float64) {
	if t.Edges == nil {
		for e := range u {
			t.Edges = append(t.Edges, e)
		}
		slices.SortStableFunc(t.Edges, func(a, b int) int { return cmp.Compare(math.Abs(u[b]), math.Abs(u[a])) })
		t.Edges = t.Edges[:min(len(u), maxCurves)]
		slices.Sort(t.Edges)
	}
	if t.weights == nil {
		t.of, t.weights, t.controls = len(w), make([][]float64, len(t.Edges)), make([][]float64, len(t.Edges))
	}
	for i, e := range t.Edges {
		t.weights[i], t.controls[i] = append(t.weights[i], w[e]), append(t.controls[i], u[e])
	}
}

// Tracking plots the weights, the controls, the cut and the energy of a
// controlled run, beside those of the uncontrolled one and on the same scales.
// If free is nil, the controlled run stands alone.
func Tracking(controlled, free *Trace, edgeName func(edge int) string) *Figure {
	left := controlled.panels("Controlled", edgeName)
	f := &Figure{width: 860, height: 640}
	for _, e := range controlled.Edges {
		f.names = append(f.names, edgeName(e))
	}
	if free == nil {
		f.panels = slices.Collect(slices.Chunk(left, 1))
		return f
	}
	right := free.panels("Uncontrolled", edgeName)
	for i, a := range left {
		b := right[i]
		a.Y.Min, a.Y.Max = min(a.Y.Min, b.Y.Min), max(a.Y.Max, b.Y.Max)
		b.Y.Min, b.Y.Max = a.Y.Min, a.Y.Max
		f.panels = append(f.panels, []*plot.Plot{a, b})
	}
	return f
}

func (t *Trace) panels(title string, edgeName func(edge int) string) []*plot.Plot {
	if len(t.Edges) < t.of {
		title += fmt.Sprintf(" (%d of %d edges shown)", len(t.Edges), t.of)
	}
	weights, controls, totals := newChart(title, "", "weight w"), newChart("", "", "control u"), newChart("", "time t", "cut and energy F")
	var times, cuts, energies, switches, exhaustion []float64
	for _, s := range t.Result.Samples {
		times, cuts, energies = append(times, s.T), append(cuts, s.Cut), append(energies, s.Energy)
	}
	for _, s := range t.Result.Switches[1:] {
		switches = append(switches, s.T)
	}
	if t.Result.ExhaustedAt > 0 {
		exhaustion = append(exhaustion, t.Result.ExhaustedAt)
	}
	for i, e := range t.Edges {
		addCurve(weights, edgeName(e), Color(i), times, t.weights[i])
		addCurve(controls, "", Color(i), times, t.controls[i])
	}
	addCurve(totals, "F", color.Black, times, energies).Width *= 2 // shows where the two are equal
	addCurve(totals, "cut", Color(1), times, cuts)
	marks{switches, grey}.addTo(weights, "")
	marks{switches, grey}.addTo(controls, "")
	marks{switches, grey}.addTo(totals, "switch")
	marks{exhaustion, red}.addTo(controls, "exhausted")
	panels := []*plot.Plot{weights, controls, totals}
	for _, p := range panels {
		p.X.Max *= 1 + 1.5*legendRoom
	}
	return panels
}
