// Package maxflow finds minimum cuts in undirected networks by pushing and
// relabelling. It starts from whatever flow it is given, so a network that has
// changed a little costs little to solve again.
package maxflow

import (
	"context"
	"math"
)

// Network is an undirected network. Node v's arcs are Start[v]:Start[v+1];
// arc a leads to Head[a], and Reverse[a] is the same edge seen from there.
// In place of a source and a sink, each node has a supply or a demand.
type Network struct {
	Start, Head, Reverse []int32

	Capacity []float64 // by arc, the same both ways
	Flow     []float64 // by arc, opposite both ways; it may exceed Capacity
	Supply   []float64 // by node; negative for a demand, which may be -Inf

	// Work counts the arcs visited, about, over all calls.
	Work int

	excess  []float64
	height  []int32 // at most the distance to a demand; the node count if there is no way
	current []int32 // the first arc that may still lead downhill
	next    []int32 // links the nodes of a bucket
	bucket  []int32 // by height, the first node with an excess
	queue   []int32
	marks   []uint64 // a bit for each node, clear between uses

	low, high int32 // the heights between which buckets may be filled
	work      int   // steps since the heights were last exact
}

const (
	none = -1

	// crumb is the share of a node's traffic below which an imbalance is
	// taken for rounding error.
	crumb = 1e-15
)

// Cut makes Flow a maximum flow and returns the smallest supply side of a
// minimum cut. Supply is left with what the flow does not carry off. The result
// is valid until the next call.
func (n *Network) Cut(ctx context.Context) ([]int32, error) {
	n.allocate()
	for pending := n.balance(); pending; pending = n.drain() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		n.measureHeights()
	}
	n.Work += len(n.Head)
	return n.supplySide(), nil
}

func (n *Network) allocate() {
	n.excess = n.Supply
	if nodes := len(n.Supply); len(n.height) != nodes {
		n.height = make([]int32, nodes)
		n.current = make([]int32, nodes)
		n.next = make([]int32, nodes)
		n.bucket = make([]int32, nodes)
		n.queue = make([]int32, 0, nodes)
		n.marks = make([]uint64, nodes/64+1)
	}
}

// balance fits the flow to the capacities and reports whether that leaves any
// node with an excess.
func (n *Network) balance() (pending bool) {
	for v, excess := range n.excess {
		flow := n.Flow[n.Start[v]:n.Start[v+1]]
		capacity := n.Capacity[n.Start[v]:n.Start[v+1]]
		traffic := 0.0
		for a, f := range flow {
			if math.Abs(f) > capacity[a] {
				f = math.Copysign(capacity[a], f)
				flow[a] = f
			}
			excess -= f
			traffic += math.Abs(f)
		}
		if math.Abs(excess) < crumb*traffic {
			excess = 0
		}
		n.excess[v] = excess
		pending = pending || excess > 0
	}
	return pending
}

// supplySide returns the nodes that the stranded excess can still reach.
func (n *Network) supplySide() []int32 {
	const reached = none
	side := n.queue[:0]
	for v, excess := range n.excess {
		n.height[v] = 0
		if excess > 0 {
			n.height[v] = reached
			side = append(side, int32(v))
		}
	}
	for i, level := 0, len(side); i < len(side); i++ {
		if i == level {
			n.order(side[i:])
			level = len(side)
		}
		for a := n.Start[side[i]]; a < n.Start[side[i]+1]; a++ {
			if u := n.Head[a]; n.Flow[a] < n.Capacity[a] && n.height[u] != reached {
				n.height[u] = reached
				side = append(side, u)
			}
		}
	}
	return side
}
