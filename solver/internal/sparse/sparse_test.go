package sparse

import (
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

func TestFollowFoldsAChainAtItsLightestEdge(t *testing.T) {
	r := &Reduction{Build(7, 2, slices.Values([]Edge{{0, 2, 5}, {2, 3, 6}, {3, 4, 2}, {4, 1, 4}, {4, 5, 9}})), singletons(7)}
	r.Follow()
	if got, want := r.Lift([]int32{0, 1}), []int32{0, 1, 0, 0, 1, 1, 0}; r.Nodes() != 2 || !slices.Equal(got, want) {
		t.Errorf("got %v from %d nodes, want %v", got, r.Nodes(), want)
	}
}
