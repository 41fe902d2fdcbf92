package superpixel

import (
	"sync"

	"github.com/kerf-cut/kerf/segment/internal/diffuse"
)

// Heat fades over 1/√leak of the window's side.
const wideLeak, localLeak = 4, 170

func (g *Graph) prepareDiffusion(conductance []float32) {
	leaking := func(leak float32) func() *diffuse.Solver {
		return sync.OnceValue(func() *diffuse.Solver {
			n := len(g.Area)
			network := diffuse.Graph{
				Start: g.Start, Neighbor: g.Neighbor, Conductance: conductance,
				Leak: make([]float32, n), X: make([]float32, n), Y: make([]float32, n),
			}
			for i, f := range g.features {
				network.Leak[i], network.X[i], network.Y[i] = leak*g.Area[i]/float32(n), f.x, f.y
			}
			return diffuse.New(network)
		})
	}
	// Heat must reach from end to end of a long narrow window too.
	narrow := min(1, 2*float32(min(g.Size.X, g.Size.Y))/float32(max(g.Size.X, g.Size.Y)))
	g.wide, g.local = leaking(narrow*wideLeak), leaking(localLeak)
}

// Diffuse replaces the heat fed into each region by its steady temperature,
// which is the density of a random walk that restarts at the sources.
func (g *Graph) Diffuse(heat []float32) { g.wide().Solve(heat) }

// PrepareSmoothing does the work of the first Smooth ahead, so that it can run beside other work.
func (g *Graph) PrepareSmoothing() { g.local() }

// Smooth replaces each region's value by the mean over the surface that it lies
// on: an edge-aware filter that reaches a tenth of the window.
func (g *Graph) Smooth(values []float32) {
	for i, a := range g.Area {
		values[i] = values[i] * a * localLeak / float32(len(values))
	}
	g.local().Solve(values)
}
