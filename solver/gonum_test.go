package solver

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"
)

func TestGonumGivesAnUndirectedEdgeOnce(t *testing.T) {
	source := simple.NewWeightedUndirectedGraph(0, 0)
	source.AddNode(simple.Node(5))
	source.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(9), T: simple.Node(-4), W: 2})
	source.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(-4), T: simple.Node(7), W: 3})
	g, ids := fromGonum(source)
	want := &Graph{Nodes: 4, Edges: []Edge{{0, 2, 3}, {0, 3, 2}}}
	if !reflect.DeepEqual(g, want) || !slices.Equal(ids, []int64{-4, 5, 7, 9}) {
		t.Errorf("got %+v with IDs %v", g, ids)
	}
}

func TestCutGonumCountsLinesAndNamesBadIDs(t *testing.T) {
	source := multi.NewUndirectedGraph()
	for _, ends := range [][2]multi.Node{{10, 20}, {20, 10}, {20, 30}, {20, 30}, {30, 20}} {
		source.SetLine(source.NewLine(ends[0], ends[1]))
	}
	r, err := CutGonum(t.Context(), source, [][]int64{{30}, {10}}, Options{})
	if err != nil || r.Cut != 2 || !reflect.DeepEqual(r.PartOf, map[int64]int{10: 1, 20: 0, 30: 0}) {
		t.Errorf("got %+v, %v", r, err)
	}
	for want, sets := range map[string][][]int64{"the ID 1": {{10}, {1}}, "ID 20 is given twice": {{10, 20}, {20}}} {
		if _, err := CutGonum(t.Context(), source, sets, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
