package dynamic

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/kerf-cut/kerf/solver"
)

// drifting gives each edge a random weight, drift and gain, so that over the
// run a weight may double or halve.
func drifting(rng *rand.Rand, g solver.Graph, k int) Problem {
	p := Problem{Graph: g, Duration: 1}
	for e := range g.Edges {
		g.Edges[e].Weight *= 1 + 2*rng.Float64()
		p.Drift, p.Gain = append(p.Drift, 1.4*rng.Float64()-0.7), append(p.Gain, float64(rng.IntN(2)))
	}
	for j := range k {
		p.Terminals = append(p.Terminals, j)
	}
	return p
}

// driftingGrid is a square grid with a terminal tied to each of its sides.
func driftingGrid(seed uint64, side int) Problem {
	const k = 4
	g := solver.Graph{Nodes: k + side*side}
	join := func(from, to int, w float64) { g.Edges = append(g.Edges, solver.Edge{From: from, To: to, Weight: w}) }
	node := func(x, y int) int { return k + y*side + x }
	for a := range side {
		for b := range side - 1 {
			join(node(a, b), node(a, b+1), 1)
			join(node(b, a), node(b+1, a), 1)
		}
		for j, v := range [k]int{node(a, 0), node(0, a), node(a, side-1), node(side-1, a)} {
			join(j, v, 3)
		}
	}
	return drifting(rand.New(rand.NewPCG(seed, 1)), g, k)
}

// driftingNetwork has three loose communities, with a terminal tied to a tenth of each.
func driftingNetwork(seed uint64, nodes int) Problem {
	const k = 3
	rng := rand.New(rand.NewPCG(seed, 2))
	g := solver.Graph{Nodes: nodes}
	for v := k; v < nodes; v++ {
		for range 3 {
			to := k*(1+rng.IntN(nodes/k-1)) + v%k
			if rng.IntN(10) == 0 {
				to = k + rng.IntN(nodes-k)
			}
			g.Edges = append(g.Edges, solver.Edge{From: v, To: to, Weight: 1})
		}
		if rng.IntN(10) == 0 {
			g.Edges = append(g.Edges, solver.Edge{From: v, To: v % k, Weight: 3})
		}
	}
	return drifting(rng, g, k)
}

// opaque hides that the dynamics are linear, so that every edge is integrated.
func opaque(p Problem) Problem {
	p.Dynamics, p.Drift = Linear(p.Drift, p.Gain), nil
	return p
}

// BenchmarkTracking times the whole of Track, integration and first solve
// included, against solver.Cut alone on the weights of each of its samples,
// with the effort that Track gives its own solves.
func BenchmarkTracking(b *testing.B) {
	for _, c := range []struct {
		name string
		p    Problem
	}{
		{"four-nodes", fourNodes(2, -2)},
		{"grid", driftingGrid(1, 100)},
		{"network", driftingNetwork(1, 10000)},
		{"network-any-dynamics", opaque(driftingNetwork(1, 10000))},
	} {
		b.Run(c.name, func(b *testing.B) {
			var frames []*solver.Graph
			r := mustTrack(b, c.p, Options{Observe: func(_ Sample, w, _ []float64) { frames = append(frames, c.p.Frame(w)) }})
			var tracking, solving time.Duration
			ratios := make([]float64, len(frames))
			for b.Loop() {
				begin := time.Now()
				mustTrack(b, c.p, Options{})
				tracking += time.Since(begin)
				begin = time.Now()
				for i, frame := range frames {
					ratios[i] = r.Samples[i].Cut / mustCut(b, frame, c.p.Terminals)
				}
				solving += time.Since(begin)
			}
			b.ReportMetric(tracking.Seconds()*1e3/float64(b.N), "track-ms")
			b.ReportMetric(solving.Seconds()*1e3/float64(b.N), "frames-ms")
			b.ReportMetric(float64(solving)/float64(tracking), "times-faster")
			b.ReportMetric(float64(len(r.Switches)-1), "switches")
			b.ReportMetric(100*(slices.Max(ratios)-1), "worst-cut-%")
		})
	}
}
