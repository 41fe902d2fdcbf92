package solver

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/graph"
)

// GonumResult is a [Result] for a graph of gonum's.
type GonumResult struct {
	// Result numbers nodes and edges as Graph does.
	*Result
	// PartOf gives each node's part by its ID.
	PartOf map[int64]int
	// Graph is what was cut, and IDs the ID of each of its nodes, rising.
	Graph *Graph
	IDs   []int64
}

// CutGonum is [CutSets] for any graph of gonum's, with the sets given by node
// ID; a single terminal is a set of one. In a graph without weights, each edge,
// or each line of a multigraph, weighs 1.
func CutGonum(ctx context.Context, source graph.Graph, sets [][]int64, o Options) (*GonumResult, error) {
	g, ids := fromGonum(source)
	nodes, owner := make([][]int, len(sets)), map[int64]int{}
	for j, set := range sets {
		for _, id := range set {
			node, ok := slices.BinarySearch(ids, id)
			if !ok {
				return nil, fmt.Errorf("no node has the ID %d", id)
			}
			if first, ok := owner[id]; ok && first != j {
				return nil, fmt.Errorf("the node with ID %d is given twice, for parts %d and %d", id, first, j)
			}
			nodes[j], owner[id] = append(nodes[j], node), j
		}
	}
	result, err := CutSets(ctx, g, nodes, o)
	if result == nil {
		return nil, err
	}
	for node, id := range ids {
		owner[id] = result.Part[node]
	}
	return &GonumResult{Result: result, PartOf: owner, Graph: g, IDs: ids}, err
}

// FromGonum returns a weighted graph of gonum's, directed or not, as the Graph
// that [NewAnnealer] and [Cut] take, and the ID of each of its nodes, rising.
func FromGonum(source graph.Weighted) (g *Graph, ids []int64) { return fromGonum(source) }

func fromGonum(source graph.Graph) (g *Graph, ids []int64) {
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
				g.Edges = append(g.Edges, Edge{from, to, gonumWeight(source, id, ids[to])})
			}
		}
		// gonum's order changes from run to run, and ties would follow it.
		slices.SortFunc(g.Edges[first:], func(a, b Edge) int { return cmp.Compare(a.To, b.To) })
	}
	return g, ids
}

func gonumWeight(source graph.Graph, from, to int64) (weight float64) {
	switch source := source.(type) {
	case graph.Weighted:
		weight, _ = source.Weight(from, to)
	case graph.Multigraph:
		for lines := source.Lines(from, to); lines.Next(); {
			weight++
		}
	default:
		weight = 1
	}
	return weight
}
