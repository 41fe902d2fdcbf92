package maxflow

import "math/bits"

// crowd is the share of all nodes, inverted, from which a list is worth sorting.
const crowd = 512

// order sorts a long list of distinct nodes, so that their arcs are read in the
// order of memory. On a graph that outgrows the caches, that is most of the cost.
func (n *Network) order(nodes []int32) {
	if len(nodes) < max(crowd, len(n.height)/crowd) {
		return
	}
	for _, v := range nodes {
		n.marks[v/64] |= 1 << (v % 64)
	}
	nodes = nodes[:0]
	for i, word := range n.marks {
		for ; word != 0; word &= word - 1 {
			nodes = append(nodes, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	clear(n.marks)
}

// measureHeights sets each height to the true distance to a demand, by a
// search backwards from the demands, and refills the buckets.
func (n *Network) measureHeights() {
	far := int32(len(n.height))
	queue := n.queue[:0]
	for v, excess := range n.excess {
		n.height[v], n.bucket[v] = far, none
		if excess < 0 {
			n.height[v] = 0
			queue = append(queue, int32(v))
		}
	}
	copy(n.current, n.Start)
	n.low, n.high, n.work = far, none, 0
	for i, level := 0, len(queue); i < len(queue); i++ {
		if i == level {
			n.order(queue[i:])
			level = len(queue)
		}
		v := queue[i]
		if n.excess[v] > 0 {
			n.activate(v)
		}
		n.Work += int(n.Start[v+1] - n.Start[v])
		for a := n.Start[v]; a < n.Start[v+1]; a++ {
			if u := n.Head[a]; n.height[u] == far && -n.Flow[a] < n.Capacity[a] {
				n.height[u] = n.height[v] + 1
				queue = append(queue, u)
			}
		}
	}
}

func (n *Network) activate(v int32) {
	h := n.height[v]
	n.next[v], n.bucket[h] = n.bucket[h], v
	n.low, n.high = min(n.low, h), max(n.high, h)
}

// drain moves the excess downhill in waves, highest nodes first, so that
// trickles join on their way. It stops once it has worked about as long as
// measuring the heights takes, and reports whether any excess may still move.
func (n *Network) drain() (pending bool) {
	far := int32(len(n.height))
	for n.high != none && n.work <= len(n.Head)/2 {
		h, floor := n.high, n.low
		n.low, n.high = far, none
		for ; h >= min(floor, n.low); h-- {
			wave := n.queue[:0]
			for v := n.bucket[h]; v != none; v = n.next[v] {
				wave = append(wave, v)
			}
			n.bucket[h] = none
			n.order(wave)
			for _, v := range wave {
				n.discharge(v)
			}
			n.work++
		}
	}
	n.Work += n.work
	return n.high != none
}

// discharge pushes v's excess to lower neighbours, raising v as needed.
func (n *Network) discharge(v int32) {
	far := int32(len(n.height))
	for ; n.height[v] < far; n.relabel(v) {
		below := n.height[v] - 1
		for a := n.current[v]; a < n.Start[v+1]; a++ {
			if n.height[n.Head[a]] == below && n.Flow[a] < n.Capacity[a] && n.push(v, a) {
				n.current[v] = a
				return
			}
		}
	}
}

// push sends what it can along arc a, and reports whether that was all.
func (n *Network) push(v, a int32) (empty bool) {
	amount, flow := n.excess[v], n.Flow[a]+n.excess[v]
	if room := n.Capacity[a] - n.Flow[a]; room <= amount {
		amount, flow = room, n.Capacity[a] // exactly full, whatever the rounding
	}
	n.Flow[a], n.Flow[n.Reverse[a]] = flow, -flow
	u := n.Head[a]
	idle := n.excess[u] <= 0
	n.excess[u] += amount
	n.excess[v] -= amount
	if idle && n.excess[u] > 0 {
		n.activate(u)
	}
	n.work++
	return n.excess[v] <= 0
}

func (n *Network) relabel(v int32) {
	lowest := int32(len(n.height)) - 1
	for a := n.Start[v]; a < n.Start[v+1]; a++ {
		if h := n.height[n.Head[a]]; h < lowest && n.Flow[a] < n.Capacity[a] {
			lowest, n.current[v] = h, a
		}
	}
	n.height[v] = lowest + 1
	n.work += int(n.Start[v+1] - n.Start[v])
}
