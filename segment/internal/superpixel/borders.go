package superpixel

import (
	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

const (
	edgeLight  = 0.35  // brightness relative to hue: shadows are not outlines
	edgeStep   = 0.074 // the pixels' step relative to the regions' difference
	edgeFloor  = 0.41  // the strength of a border in a flat area
	busyWeight = 1.5   // how much nearby texture weakens a border

	// A border's log strength s becomes sigmoid(power·(knee − s)) + floor.
	cutPower, cutKnee, cutFloor    = 3.1, 0.29, 0.018  // the cost of cutting it
	walkPower, walkKnee, walkFloor = 5.2, -0.37, 0.001 // its conductance

	stepPower = 2.7 // a geodesic path pays the strength to this power
	stepSpan  = 5.5 // and this much for the window's side
)

// outlineStrengths judges how much each border features like an object's outline.
// It returns logarithms, relative to the mean border.
func (g *Graph) outlineStrengths(borders []imagegraph.Border) []float32 {
	points := g.Points(Metric{Light: edgeLight})
	strength, busy := make([]float32, len(borders)), make([]float32, len(points))
	var total, length float32
	for i := range points {
		var sum, around float32
		for e := g.Start[i]; e < g.Start[i+1]; e++ {
			b := borders[e]
			strength[e] = edgeFloor + colourDistance(&points[i], &points[g.Neighbor[e]]) + edgeStep*b.Step
			sum, around = sum+strength[e]*b.Length, around+b.Length
		}
		busy[i] = sum / max(around, 1)
		total, length = total+sum, length+around
	}
	// An edge within a texture counts for less than the same edge beside a calm area.
	busy = g.Blurred(busy, 1)
	const leastContrast, leastMean = 2, 0.3 // so that the faint borders of a flat drawing stay faint
	var mean float32
	for i := range points {
		for e := g.Start[i]; e < g.Start[i+1]; e++ {
			strength[e] /= max(total/length, leastContrast) + busyWeight*min(busy[i], busy[g.Neighbor[e]])
			mean += strength[e] * borders[e].Length / length
		}
	}
	for e, s := range strength {
		strength[e] = kernel.Log(s / max(mean, leastMean))
	}
	return strength
}

// weighBorders derives what each border means to a cut, to a path and to
// diffusion. side is that of an average region, in pixels.
func (g *Graph) weighBorders(borders []imagegraph.Border, side float32) {
	strength, conductance := g.outlineStrengths(borders), make([]float32, len(borders))
	g.Weight, g.Step = make([]float32, len(borders)), make([]float32, len(borders))
	for i, a := range g.features {
		for e := g.Start[i]; e < g.Start[i+1]; e++ {
			b, s, length := &g.features[g.Neighbor[e]], strength[e], borders[e].Length/side
			g.Weight[e] = length * (cutFloor + numeric.Sigmoid(cutPower*(cutKnee-s)))
			conductance[e] = length * (walkFloor + numeric.Sigmoid(walkPower*(walkKnee-s)))
			g.Step[e] = kernel.Exp(stepPower*s) + stepSpan*numeric.Sqrt((a.x-b.x)*(a.x-b.x)+(a.y-b.y)*(a.y-b.y))
		}
	}
	g.prepareDiffusion(conductance)
}

func colourDistance(a, b *kernel.Point) float32 {
	return numeric.Sqrt((a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1]) + (a[2]-b[2])*(a[2]-b[2]))
}
