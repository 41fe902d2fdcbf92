package plots

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/kerf-cut/kerf/solver"
)

// Mass plots each part's share of the nodes against β, with the phase
// transitions marked. The parts are named after their terminals.
func Mass(stages []solver.Stage, transitions []float64, terminals []string) *Figure {
	p := newChart("Mass of each part as the annealing cools", "inverse temperature β", "share of the nodes")
	var listed []string
	if len(terminals) <= maxLegend {
		listed = terminals
	}
	betas, mass := make([]float64, len(stages)), make([]float64, len(stages))
	for j := range terminals {
		for i, s := range stages {
			betas[i], mass[i] = s.Beta, s.Mass[j]
		}
		name := ""
		if listed != nil {
			name = listed[j]
		}
		// Equal masses are common, so earlier curves show from under later ones.
		addCurve(p, name, Color(j), betas, mass).Width *= vg.Length(2.5 - 2*float64(j)/float64(len(terminals)))
	}
	marks{transitions, grey}.addTo(p, "phase transition")
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	p.X.Max *= math.Pow(p.X.Max/p.X.Min, legendRoom)
	p.Y.Min, p.Y.Max = 0, p.Y.Max*1.05
	return &Figure{[][]*plot.Plot{{p}}, 560, 340, listed}
}
