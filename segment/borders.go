package segment

import (
	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/internal/diffuse"
	"github.com/kerf-cut/kerf/internal/kernel"
)

// weighBorders judges how much each border looks like an object's outline,
// and derives the bonds and tolls from that.
func (t *terrain) weighBorders(borders []imagegraph.Border, side float32) {
	n := len(t.area)
	points := t.points(metric{edgeLight, edgeGrain, 0})
	strength, busy := make([]float32, len(borders)), make([]float32, n)
	var total, length float32
	for i := range n {
		var sum, around float32
		for e := t.start[i]; e < t.start[i+1]; e++ {
			b := borders[e]
			strength[e] = edgeFloor + sqrt(distance2(points[i], points[t.neighbor[e]])) + edgeStep*b.Step
			sum, around = sum+strength[e]*b.Length, around+b.Length
		}
		busy[i] = sum / max(around, 1)
		total, length = total+sum, length+around
	}
	mean := total / max(length, 1)
	wide := t.blurred(busy, 1)
	// An edge within a texture counts for less than the same edge between calm areas.
	for i := range n {
		for e := t.start[i]; e < t.start[i+1]; e++ {
			a, b := wide[i], wide[t.neighbor[e]]
			strength[e] /= mean + busyMin*min(a, b) + busyMax*max(a, b)
		}
	}
	contour := t.contours(strength, borders, mean)
	var norm float32
	for e, s := range strength {
		strength[e] = kernel.Exp((1-contourShare)*kernel.Log(s) + contourShare*kernel.Log(contour[e]))
		norm += strength[e] * borders[e].Length / length
	}

	g := diffuse.Graph{Start: t.start, Neighbor: t.neighbor, Conductance: make([]float32, len(borders)), Leak: make([]float32, n), X: make([]float32, n), Y: make([]float32, n)}
	t.bond, t.toll, t.span = make([]float32, len(borders)), make([]float32, len(borders)), make([]float32, len(borders))
	for i := range n {
		for e := t.start[i]; e < t.start[i+1]; e++ {
			s := kernel.Log(strength[e] / norm)
			a, b := t.looks[i], t.looks[t.neighbor[e]]
			t.span[e] = sqrt((a.x-b.x)*(a.x-b.x) + (a.y-b.y)*(a.y-b.y))
			t.bond[e] = (borders[e].Length*(bondFloor+1/(1+kernel.Exp(min(80, bondPower*(s-bondKnee))))) + bondPixel*borders[e].Weight) / side
			t.toll[e] = kernel.Exp(tollPower*s) + tollSpan*t.span[e]
			g.Conductance[e] = borders[e].Length / side * (heatFloor + 1/(1+kernel.Exp(min(80, heatPower*(s-heatKnee)))))
		}
		g.X[i], g.Y[i], g.Leak[i] = t.looks[i].x, t.looks[i].y, heatLeak*t.area[i]/float32(n)
	}
	t.heat = diffuse.New(g)
}
