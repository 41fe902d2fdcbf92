package diffuse

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestHeatBalancesAtEveryNode(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 7, 400} {
		g := Graph{Start: []int32{0}}
		var heat []float32
		for range n {
			g.X, g.Y = append(g.X, rng.Float32()), append(g.Y, rng.Float32())
			g.Leak, heat = append(g.Leak, 0.01+rng.Float32()), append(heat, float32(rng.IntN(4)/3))
		}
		for i := range n {
			for j := range n {
				if d := math.Hypot(float64(g.X[i]-g.X[j]), float64(g.Y[i]-g.Y[j])); i != j && d*d < 2/float64(n) {
					g.Neighbor, g.Conductance = append(g.Neighbor, int32(j)), append(g.Conductance, float32(1/(d+0.1)))
				}
			}
			g.Start = append(g.Start, int32(len(g.Neighbor)))
		}
		temperature := slices.Clone(heat)
		New(g).Solve(temperature)
		for i, own := range temperature {
			out := g.Leak[i] * own
			for e := g.Start[i]; e < g.Start[i+1]; e++ {
				out += g.Conductance[e] * (own - temperature[g.Neighbor[e]])
			}
			if !(math.Abs(float64(out-heat[i])) < 1e-4) {
				t.Fatalf("%d nodes: node %d gets %v and gives off %v", n, i, heat[i], out)
			}
		}
	}
}
