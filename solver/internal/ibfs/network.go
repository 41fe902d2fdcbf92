// Package ibfs finds minimum cuts of large undirected networks, from no flow, by the incremental breadth-first
// search of Goldberg, Hed, Kaplan, Tarjan and Werneck (2011). Where neighbours have near numbers, blocks of
// nodes are solved first, side by side and within the cache, as by Liu and Sun (2010).
package ibfs

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/kerf-cut/kerf/internal/huge"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/solver/internal/maxflow"
)

const (
	// A block has so many nodes at first, and then grows by a factor for as long as
	// solving its blocks takes more than so many augmenting steps for each node.
	blockNodes, blockGrowth, hardSteps = 1 << 16, 4, 4

	// A search gives up after so many steps for each arc. Hard pictures take a third of that.
	mostSteps = 32
)

// An arc's link is the number of its reverse, above bits that say which of the two has room, and whether flow has passed.
type arc struct {
	head int32
	link uint32
	room float64
}

const sends, receives, used, linkShift = 1, 2, 4, 3

func (a *arc) reverse() int32 { return int32(a.link >> linkShift) }

// A Network has, in place of a source and a sink, a supply or a demand at each node. It takes 32 bytes for each edge.
type Network struct {
	// Excess is each node's supply, or if negative its demand, which may be -Inf.
	Excess []float64

	start     []int32 // node v's arcs are start[v]:start[v+1]
	arcs      []arc
	label     []int32 // 1 at a root, and more with each step from there; negative in the demands' forest, and 0 in neither
	parent    []int32 // the arc to it
	solved    bool
	scattered bool      // most edges leave their block, so there are no blocks
	local     int       // counts the edges within a first block
	idle      sync.Pool // of searches, for their memory
}

// New returns a network whose node v is to have degree[v+1] edges. It keeps that slice.
func New(degree []int32) *Network {
	nodes, arcs := len(degree)-1, int32(0)
	for v, d := range degree { // start[v+1] is where v's next arc goes, and so ends where it should
		degree[v], arcs = arcs, arcs+d
	}
	return &Network{start: degree, arcs: huge.Make[arc](int(arcs)), label: huge.Make[int32](nodes), parent: huge.Make[int32](nodes)}
}

// Join adds one of the edges. Its capacity is above 0.
func (n *Network) Join(u, v int32, capacity float64) {
	a, b := n.start[u+1], n.start[v+1]
	n.start[u+1], n.start[v+1] = a+1, b+1
	n.arcs[a], n.arcs[b] = arc{v, uint32(b)<<linkShift | sends | receives, capacity}, arc{u, uint32(a)<<linkShift | sends | receives, capacity}
	if u^v < blockNodes {
		n.local++
	}
}

// Cut sends all that it can of the Excess, from no flow. After that Supplied tells the smallest supply side of a minimum cut.
func (n *Network) Cut(ctx context.Context) error {
	if n.solved {
		n.undo()
	}
	n.solved, n.scattered = true, 4*n.local < len(n.arcs)
	nodes, fresh := len(n.Excess), true
	for size := blockNodes; size < nodes && !n.scattered; size *= blockGrowth {
		size = min(size, (nodes+1)/2)
		var steps atomic.Int64
		parallel.For(nodes, size, func(lo, hi int) { steps.Add(int64(n.solve(ctx, lo, hi, fresh))) })
		if fresh = false; int(steps.Load()) < hardSteps*nodes || int(steps.Load()) > mostSteps*len(n.arcs)/2 {
			break
		}
	}
	if n.solve(ctx, 0, nodes, fresh) > mostSteps*len(n.arcs) {
		return n.finishByWaves(ctx)
	}
	return ctx.Err()
}

// finishByWaves is for many small supplies far from any demand. Each would take a long path of its own, where pushing and relabelling joins them.
func (n *Network) finishByWaves(ctx context.Context) error {
	count := len(n.arcs)
	waves := maxflow.Network{
		Start: n.start, Head: huge.Make[int32](count), Reverse: huge.Make[int32](count),
		Capacity: huge.Make[float64](count), Flow: huge.Make[float64](count), Supply: n.Excess,
	}
	for v := range n.Excess {
		for i := n.start[v]; i < n.start[v+1]; i++ {
			a, back := &n.arcs[i], &n.arcs[n.arcs[i].reverse()]
			waves.Head[i], waves.Reverse[i], waves.Capacity[i], waves.Flow[i] = a.head, a.reverse(), (a.room+back.room)/2, (back.room-a.room)/2
			waves.Supply[v] += waves.Flow[i]
		}
	}
	side, err := waves.Cut(ctx)
	clear(n.label)
	for _, v := range side {
		n.label[v] = 1
	}
	return err
}

func (n *Network) solve(ctx context.Context, lo, hi int, fresh bool) (steps int) {
	s, ok := n.idle.Get().(*search)
	if !ok {
		s = &search{Network: n}
	}
	defer n.idle.Put(s)
	return s.run(ctx, int32(lo), int32(hi), fresh)
}

// Supplied reports whether the supply that is left can reach a node.
func (n *Network) Supplied(v int) bool { return n.label[v] > 0 }

// undo takes back the flow of the last cut. The rooms of an edge's two arcs always add up to twice its capacity.
func (n *Network) undo() {
	for i := range n.arcs {
		if a := &n.arcs[i]; a.link&used != 0 {
			back := &n.arcs[a.reverse()]
			a.room = (a.room + back.room) / 2
			back.room, a.link, back.link = a.room, a.link&^used|sends|receives, back.link&^used|sends|receives
		}
	}
}

// push sends along an arc, and reports whether that fills it.
func push(a, back *arc, amount float64) (full bool) {
	a.room -= amount
	back.room += amount
	forth, against := a.link|receives|used, back.link|sends
	if full = a.room <= 0; full {
		forth, against = forth&^sends, against&^receives
	}
	a.link, back.link = forth, against
	return full
}
