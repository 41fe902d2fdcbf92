package relax

import (
	"container/heap"
	"math"
	"slices"
)

const (
	// decided is the share of one part above which a node is not branched on.
	decided = 0.95

	// maxKept limits the numbers kept for open branches to start from. Past it,
	// a branch starts from wherever the last one ended.
	maxKept = 1 << 26
	// maxOpen limits the open branches, whatever the budget, and so the memory.
	maxOpen = 1 << 21
)

// branch is the partitions that keep to a list of rulings.
type branch struct {
	bound   float64
	rulings *ruling
	x, flow []float32 // where the iteration starts; may be nil
}

// ruling bans some entries of the table of nodes by parts, besides those that
// its parent does.
type ruling struct {
	parent *ruling
	banned []int32
}

func (s *search) enter(b branch) {
	banned := make([]bool, len(s.cost))
	for r := b.rulings; r != nil; r = r.parent {
		for _, i := range r.banned {
			banned[i] = true
		}
	}
	s.ban(banned)
	copy(s.X, b.x)
	copy(s.Flow, b.flow)
}

// parked returns b, set to start from the present state if there is room.
func (s *search) parked(b branch) branch {
	b.x, b.flow = nil, nil
	if len(s.open.branches) < maxKept/(len(s.X)+len(s.Flow)) {
		b.x, b.flow = slices.Clone(s.X), slices.Clone(s.Flow)
	}
	return b
}

// split opens two branches of b, with a node in its favourite part and anywhere
// else, or reports that no node is torn. The prices must be those that sum to
// dual: a part that is so dear that it would prove the cut is ruled out.
func (s *search) split(b branch, dual float64) bool {
	v := s.mostTorn()
	if v < 0 {
		return false
	}
	shared := &ruling{parent: b.rulings}
	for u := range s.Stride {
		price := s.price[u*s.k:][:s.k]
		least := slices.Min(price)
		for j, p := range price {
			if i := u*s.k + j; u != v && !s.banned[i] && p > least && s.judge.Proves(dual+p-least) {
				shared.banned = append(shared.banned, int32(i))
			}
		}
	}
	inside, outside := &ruling{parent: shared}, &ruling{parent: shared}
	for j := range s.k {
		if i := int32(v*s.k + j); j == argmax(s.x(v)) {
			outside.banned = append(outside.banned, i)
		} else {
			inside.banned = append(inside.banned, i)
		}
	}
	b = s.parked(b)
	for _, b.rulings = range []*ruling{inside, outside} {
		s.open.push(b)
	}
	return true
}

// mostTorn returns the node with most weight riding on its indecision, among
// those that still have a choice, or -1.
func (s *search) mostTorn() int {
	node, most := -1, float32(0)
	for v, stride := range s.Stride {
		x, banned := s.x(v), s.banned[v*s.k:][:s.k]
		j := argmax(x)
		choice := !banned[j] && (slices.Contains(banned[:j], false) || slices.Contains(banned[j+1:], false))
		if torn := (decided - x[j]) / stride; choice && torn > most {
			node, most = v, torn
		}
	}
	return node
}

// frontier is a heap of the open branches, the lowest bound first.
type frontier struct{ branches []branch }

func (f *frontier) push(b branch) { heap.Push(f, b) }
func (f *frontier) pop() branch   { return heap.Pop(f).(branch) }

func (f *frontier) lowest() float64 {
	if f.Len() == 0 {
		return math.Inf(1)
	}
	return f.branches[0].bound
}

func (f *frontier) Len() int           { return len(f.branches) }
func (f *frontier) Less(i, j int) bool { return f.branches[i].bound < f.branches[j].bound }
func (f *frontier) Swap(i, j int)      { f.branches[i], f.branches[j] = f.branches[j], f.branches[i] }
func (f *frontier) Push(b any)         { f.branches = append(f.branches, b.(branch)) }

func (f *frontier) Pop() any {
	last := f.Len() - 1
	b := f.branches[last]
	f.branches = slices.Delete(f.branches, last, last+1)
	return b
}
