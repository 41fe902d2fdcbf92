package solver

import (
	"math"
	"testing"
)

func TestWeightsGetAUnitOfTheirOwn(t *testing.T) {
	for _, c := range []struct {
		weights, want []float64
		whole         bool
	}{
		{[]float64{6, 10, 15}, []float64{6, 10, 15}, true},
		{[]float64{1, 1.98}, []float64{50, 99}, true},
		{[]float64{0.1, 0.1 + 0.2, 123.456}, []float64{25, 75, 30864}, true},
		{[]float64{3e-100, 9e-100}, []float64{1, 3}, true},
		{[]float64{1, 1e12}, []float64{1e-12, 1}, false},
		{[]float64{math.Sqrt2, math.E, math.Pi, 4}, []float64{math.Sqrt2 / 4, math.E / 4, math.Pi / 4, 1}, false},
	} {
		g := &Graph{Nodes: 2}
		for _, w := range c.weights {
			g.Edges = append(g.Edges, Edge{0, 1, w})
		}
		in, _ := g.instance([][]int{{0}, {1}})
		for i, e := range g.Edges {
			if w := in.weight(e); in.whole != c.whole || w != c.want[i] || math.Abs(in.unit()*w/e.Weight-1) > 1e-14 {
				t.Errorf("of %v, %v becomes %v times %v, whole: %v", c.weights, e.Weight, w, in.unit(), in.whole)
			}
		}
	}
}
