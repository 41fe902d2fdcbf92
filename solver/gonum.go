package solver

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/graph"
)

// FromGonum returns a weighted graph of gonum's, directed or not, as a Graph,
// and the ID of each of its nodes. The IDs rise, so [slices.BinarySearch]
// finds the node that has one.
func FromGonum(source graph.Weighted) (g *Graph, ids []int64) {
	for nodes := source.Nodes(); nodes.Next(); {
		ids = append(ids, nodes.Node().ID())
	}
	slices.Sort(ids)
	_, directed := source.(graph.Directed)
	g = &Graph{Nodes: len(ids), Directed: directed}
	for from, id := range ids {
		first := len(g.Edges)
		for heads := source.From(id); heads.Next(); {
			if to, _ := slices.BinarySearch(ids, heads.Node().ID()); directed || from < to {
				weight, _ := source.Weight(id, ids[to])
				g.Edges = append(g.Edges, Edge{from, to, weight})
			}
		}
		// gonum's order changes from run to run, and ties would follow it.
		slices.SortFunc(g.Edges[first:], func(a, b Edge) int { return cmp.Compare(a.To, b.To) })
	}
	return g, ids
}
