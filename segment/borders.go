package segment

import (
	"sync"

	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/diffuse"
)

// outlineStrengths judges how much each border looks like an object's outline.
// It returns logarithms, relative to the mean border.
func (t *terrain) outlineStrengths(borders []imagegraph.Border) []float32 {
	points := t.points(metric{light: edgeLight})
	strength, busy := make([]float32, len(borders)), make([]float32, len(points))
	var total, length float32
	for i := range points {
		var sum, around float32
		for e := t.start[i]; e < t.start[i+1]; e++ {
			b := borders[e]
			strength[e] = edgeFloor + colourDistance(&points[i], &points[t.neighbor[e]]) + edgeStep*b.Step
			sum, around = sum+strength[e]*b.Length, around+b.Length
		}
		busy[i] = sum / max(around, 1)
		total, length = total+sum, length+around
	}
	// An edge within a texture counts for less than the same edge beside a calm area.
	busy = t.blurred(busy, 1)
	const leastContrast, leastMean = 2, 0.3 // so that the faint borders of a flat drawing stay faint
	var mean float32
	for i := range points {
		for e := t.start[i]; e < t.start[i+1]; e++ {
			strength[e] /= max(total/length, leastContrast) + busyWeight*min(busy[i], busy[t.neighbor[e]])
			mean += strength[e] * borders[e].Length / length
		}
	}
	for e, s := range strength {
		strength[e] = kernel.Log(s / max(mean, leastMean))
	}
	return strength
}

// weighBorders derives what each border means to a cut, to a path and to heat.
// side is that of an average region, in pixels.
func (t *terrain) weighBorders(borders []imagegraph.Border, side float32) {
	n, strength := len(t.area), t.outlineStrengths(borders)
	t.bond, t.toll = make([]float32, len(borders)), make([]float32, len(borders))
	g := diffuse.Graph{
		Start: t.start, Neighbor: t.neighbor, Conductance: make([]float32, len(borders)),
		X: make([]float32, n), Y: make([]float32, n),
	}
	for i, a := range t.looks {
		g.X[i], g.Y[i] = a.x, a.y
		for e := t.start[i]; e < t.start[i+1]; e++ {
			b, s, length := &t.looks[t.neighbor[e]], strength[e], borders[e].Length/side
			t.bond[e] = length * (bondFloor + sigmoid(bondPower*(bondKnee-s)))
			g.Conductance[e] = length * (heatFloor + sigmoid(heatPower*(heatKnee-s)))
			t.toll[e] = kernel.Exp(tollPower*s) + tollSpan*sqrt((a.x-b.x)*(a.x-b.x)+(a.y-b.y)*(a.y-b.y))
		}
	}
	leaking := func(leak float32) func() *diffuse.Solver {
		return sync.OnceValue(func() *diffuse.Solver {
			g := g
			g.Leak = make([]float32, n)
			for i, a := range t.area {
				g.Leak[i] = leak * a / float32(n)
			}
			return diffuse.New(g)
		})
	}
	// Heat must reach from end to end of a long narrow window too.
	narrow := min(1, 2*float32(min(t.size.X, t.size.Y))/float32(max(t.size.X, t.size.Y)))
	t.heat, t.pool = leaking(narrow*heatLeak), leaking(poolLeak)
}

// shareOverSurfaces replaces each region's log-odds by their mean over the
// surface that it lies on, as far as heat spreads from it.
func (t *terrain) shareOverSurfaces(score []float32, k int) {
	odds := make([]float32, len(t.area))
	for j := 1; j < k; j++ {
		for i, a := range t.area {
			odds[i] = (score[i*k+j] - score[i*k]) * a * poolLeak / float32(len(odds))
		}
		t.pool().Settle(odds)
		for i, mean := range odds {
			score[i*k+j] = score[i*k] + mean
		}
	}
}

func colourDistance(a, b *kernel.Point) float32 {
	return sqrt((a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1]) + (a[2]-b[2])*(a[2]-b[2]))
}
