package solver

import (
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
)

func TestFromGonumListsAnUndirectedEdgeOnce(t *testing.T) {
	source := simple.NewWeightedUndirectedGraph(0, 0)
	source.AddNode(simple.Node(5))
	source.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(9), T: simple.Node(-4), W: 2})
	source.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(-4), T: simple.Node(7), W: 3})
	g, ids := FromGonum(source)
	want := &Graph{Nodes: 4, Edges: []Edge{{0, 2, 3}, {0, 3, 2}}}
	if !reflect.DeepEqual(g, want) || !slices.Equal(ids, []int64{-4, 5, 7, 9}) {
		t.Errorf("got %+v with IDs %v", g, ids)
	}
}
