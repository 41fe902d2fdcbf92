package ibfs

import (
	"context"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/huge"
)

// Among more nodes than the cache holds, a frontier of over one in so many is listed anew, so that its arcs are read in the order of memory.
const cachedNodes, crowd = 1 << 16, 64

// scansPerLoss is about how many nodes are scanned in the time that it takes to lose and attach one.
const scansPerLoss = 4

// A forest grows from the supplies, or from the demands.
type forest struct {
	sign    int32  // of its labels
	outward uint32 // the bit of an arc along which it can grow
	depth   int32  // the label of its frontier, which is yet to be scanned
	cost    int    // in nodes that it has lost; the cheaper forest grows next
	front   []int32
	orphans []int32 // the deepest first
}

// A search keeps a shortest path to each node of two forests, and sends flow where they meet.
type search struct {
	*Network
	lo, span                   int32 // of the nodes that it may touch
	supply, demand             forest
	steps, budget              int
	scanned, level, next, lost []int32
	offers                     []uint64
}

func (s *search) has(v int32) bool { return uint32(v-s.lo) < uint32(s.span) }

// run returns the number of steps that it took along paths and to mend them. fresh says that there is no flow yet.
func (s *search) run(ctx context.Context, lo, hi int32, fresh bool) int {
	s.lo, s.span, s.steps, s.budget = lo, hi-lo, 0, mostSteps*int(s.start[hi]-s.start[lo])
	if cap(s.scanned) < int(s.span) {
		s.scanned, s.supply.front, s.demand.front = huge.Make[int32](int(s.span)), huge.Make[int32](int(s.span)), huge.Make[int32](int(s.span))
	}
	s.supply = forest{sign: 1, outward: sends, depth: 1, front: s.supply.front[:0]}
	s.demand = forest{sign: -1, outward: receives, depth: 1, front: s.demand.front[:0]}
	if fresh {
		s.feedNeighbours()
	}
	for v := lo; v < hi; v++ {
		if s.label[v] = 0; s.Excess[v] > 0 {
			s.label[v], s.supply.front = 1, append(s.supply.front, v)
		} else if s.Excess[v] < 0 {
			s.label[v], s.demand.front = -1, append(s.demand.front, v)
		}
	}
	// Only the whole network's supply side must be known to its end.
	for len(s.supply.front) > 0 && (len(s.demand.front) > 0 || int(s.span) == len(s.label)) && s.steps <= s.budget && ctx.Err() == nil {
		// The supplies' forest must be scanned in any case, so only the other is charged for that.
		if cost := s.demand.cost + len(s.demand.front)/scansPerLoss; len(s.demand.front) > 0 && cost < s.supply.cost {
			s.demand.cost = cost
			s.grow(ctx, &s.demand)
		} else {
			s.grow(ctx, &s.supply)
		}
	}
	return s.steps
}

// feedNeighbours sends what needs no search, which in a noisy picture is most.
func (s *search) feedNeighbours() {
	for v := s.lo; v < s.lo+s.span; v++ {
		for a := s.start[v]; a < s.start[v+1] && s.Excess[v] > 0; a++ {
			if to := &s.arcs[a]; s.has(to.head) && s.Excess[to.head] < 0 {
				amount := least(least(s.Excess[v], -s.Excess[to.head]), to.room)
				push(to, &s.arcs[to.reverse()], amount)
				s.Excess[v] -= amount
				s.Excess[to.head] += amount
			}
		}
	}
}

// least is min for numbers that are not NaN, and quicker.
func least(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

// grow scans a forest's frontier.
func (s *search) grow(ctx context.Context, f *forest) {
	own, label, arcs := f.sign*f.depth, s.label, s.arcs
	s.scanned, f.front = f.front, s.scanned[:0]
	if f.depth++; len(s.scanned) > int(s.span)/crowd && f.depth > 2 && s.span > cachedNodes {
		s.scanned = s.scanned[:0]
		for v, l := range label[s.lo:][:s.span] {
			if l == own {
				s.scanned = append(s.scanned, s.lo+int32(v))
			}
		}
	}
	for i, v := range s.scanned {
		if i%1024 == 1023 && ctx.Err() != nil {
			return
		}
		for a, end := s.start[v], s.start[v+1]; a < end && label[v] == own; a++ {
			to := &arcs[a]
			if to.link&f.outward == 0 || !s.has(to.head) {
				continue
			}
			if other := label[to.head]; other == 0 {
				label[to.head], s.parent[to.head], f.front = own+f.sign, to.reverse(), append(f.front, to.head)
			} else if other^own < 0 {
				if own > 0 {
					s.augment(to, &arcs[to.reverse()])
				} else {
					s.augment(&arcs[to.reverse()], to)
				}
				if a--; s.steps > s.budget { // else the arc may have room for more
					return
				}
			}
		}
	}
}

// augment sends all that fits from a supply to a demand, by an arc that joins their trees.
func (s *search) augment(bridge, back *arc) {
	arcs, parent := s.arcs, s.parent
	amount, from, to := bridge.room, back.head, bridge.head
	up, down := s.label[from]-1, -s.label[to]-1
	source, sink := from, to
	for range up {
		a := &arcs[parent[source]]
		amount, source = least(amount, arcs[a.reverse()].room), a.head
	}
	for range down {
		a := &arcs[parent[sink]]
		amount, sink = least(amount, a.room), a.head
	}
	amount = least(amount, least(s.Excess[source], -s.Excess[sink]))
	push(bridge, back, amount)
	for range up {
		a := &arcs[parent[from]]
		if push(&arcs[a.reverse()], a, amount) {
			s.supply.orphans = append(s.supply.orphans, from)
		}
		from = a.head
	}
	for range down {
		a := &arcs[parent[to]]
		if push(a, &arcs[a.reverse()], amount) {
			s.demand.orphans = append(s.demand.orphans, to)
		}
		to = a.head
	}
	s.steps += int(up + down)
	if s.Excess[source] -= amount; s.Excess[source] <= 0 {
		s.supply.orphans = append(s.supply.orphans, source)
	}
	if s.Excess[sink] += amount; s.Excess[sink] >= 0 {
		s.demand.orphans = append(s.demand.orphans, sink)
	}
	for _, f := range [...]*forest{&s.supply, &s.demand} {
		if len(f.orphans) > 0 {
			s.detach(f)
			f.cost += len(s.lost)
			s.attach(f)
		}
	}
}

// detach gives each orphan, from the roots outwards, another parent at the same distance. One that finds none is lost, and its children are orphans.
func (s *search) detach(f *forest) {
	label, arcs, parent, inward := s.label, s.arcs, s.parent, f.outward^(sends|receives)
	s.lost, s.level = s.lost[:0], s.level[:0]
	for len(s.level) > 0 || len(f.orphans) > 0 {
		if last := len(f.orphans) - 1; last >= 0 && (len(s.level) == 0 || label[f.orphans[last]] == label[s.level[0]]) {
			if !slices.Contains(s.level, f.orphans[last]) {
				s.level = append(s.level, f.orphans[last])
			}
			f.orphans = f.orphans[:last]
		}
		s.next, s.steps = s.next[:0], s.steps+len(s.level)
	level:
		for _, v := range s.level {
			own, first, end := label[v], s.start[v], s.start[v+1]
			// The search goes on from the last parent, so that a node with many arcs does not try the same ones each time.
			for a, left := parent[v], end-first; left > 0 && own != f.sign; a, left = a+1, left-1 {
				if a == end {
					a = first
				}
				if to := &arcs[a]; to.link&inward != 0 && s.has(to.head) && label[to.head] == own-f.sign {
					parent[v] = a
					continue level
				}
			}
			for _, to := range arcs[first:end] {
				if s.has(to.head) && label[to.head] == own+f.sign && parent[to.head] == to.reverse() {
					s.next = append(s.next, to.head)
				}
			}
			label[v], s.lost = 0, append(s.lost, v)
		}
		s.level, s.next = s.next, s.level
	}
}

// attach gives the lost nodes their new distances, breadth first from those that were kept. Any beyond the frontier stay free.
func (s *search) attach(f *forest) {
	label, arcs, inward := s.label, s.arcs, f.outward^(sends|receives)
	s.offers = s.offers[:0]
	for _, v := range s.lost {
		best := f.depth
		for a := s.start[v]; a < s.start[v+1]; a++ {
			if to := &arcs[a]; to.link&inward != 0 && s.has(to.head) {
				if d := label[to.head] * f.sign; d > 0 && d < best {
					best, s.parent[v] = d, a
				}
			}
		}
		if best < f.depth {
			s.offers = append(s.offers, uint64(best+1)<<32|uint64(v))
		}
	}
	slices.Sort(s.offers)
	offers := s.offers
	s.level = s.level[:0]
	for depth := int32(0); len(offers) > 0 || len(s.level) > 0; depth++ {
		if len(s.level) == 0 {
			depth = int32(offers[0] >> 32)
		}
		for ; len(offers) > 0 && int32(offers[0]>>32) == depth; offers = offers[1:] {
			if v := int32(offers[0] & math.MaxInt32); label[v] == 0 {
				label[v], s.level = depth*f.sign, append(s.level, v)
			}
		}
		if depth == f.depth {
			f.front = append(f.front, s.level...)
			return
		} else if len(s.lost) == 1 {
			return
		}
		s.next = s.next[:0]
		for _, v := range s.level {
			for _, to := range arcs[s.start[v]:s.start[v+1]] {
				if to.link&f.outward != 0 && s.has(to.head) && label[to.head] == 0 {
					label[to.head], s.parent[to.head], s.next = (depth+1)*f.sign, to.reverse(), append(s.next, to.head)
				}
			}
		}
		s.level, s.next = s.next, s.level
	}
}
