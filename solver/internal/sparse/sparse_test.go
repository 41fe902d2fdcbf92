package sparse

import (
	"math"
	"slices"
	"testing"
)

func TestBuildSumsRepeatsAndDropsLoops(t *testing.T) {
	g := Build(4, 2, slices.Values([]Edge{{2, 0, 1}, {1, 1, 9}, {0, 2, 2}, {1, 2, 0}}))
	if got, want := slices.Collect(g.Edges), []Edge{{0, 2, 3}, {1, 2, 0}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if a := g.Arc(2, 0); g.Weight[a] != 3 || g.Head[a]+g.Head[g.Reverse[a]] != 2 || g.Arc(0, 3) != -1 {
		t.Errorf("wrong arcs in %+v", g)
	}
}

func TestReduceFoldsAChainAtItsLightestEdge(t *testing.T) {
	r := Reduce(Build(7, 2, slices.Values([]Edge{{0, 2, 5}, {2, 3, 6}, {3, 4, 2}, {4, 1, 4}, {4, 5, 9}})))
	if got, want := r.Lift([]int32{0, 1}), []int32{0, 1, 0, 0, 1, 1, 0}; r.Nodes() != 2 || !slices.Equal(got, want) {
		t.Errorf("got %v from %d nodes, want %v", got, r.Nodes(), want)
	}
}

func TestNormalize(t *testing.T) {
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
		g := &Graph{Weight: slices.Clone(c.weights)}
		unit, whole := g.Normalize()
		if whole != c.whole || !slices.Equal(g.Weight, c.want) || math.Abs(unit*g.Weight[0]/c.weights[0]-1) > 1e-14 {
			t.Errorf("%v become %v times %v, whole: %v", c.weights, g.Weight, unit, whole)
		}
	}
}
