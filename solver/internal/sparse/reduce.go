package sparse

// Reduction is a graph made by merging nodes of a larger one, in such a way
// that the minimum cut keeps its weight.
type Reduction struct {
	*Graph
	Place []int32 // for each node of the larger graph, the node that holds it
}

// worthwhile is the share of nodes that a round of merging must remove to pay
// for building a new graph. It also keeps the sum of all rounds linear.
const worthwhile = 0.05

// Lift returns the partition of the larger graph that part stands for.
func (r *Reduction) Lift(part []int32) []int32 {
	lifted := make([]int32, len(r.Place))
	for v, place := range r.Place {
		lifted[v] = part[place]
	}
	return lifted
}

// Follow merges each node that does best to follow one of its neighbours, wherever the others go. That
// covers leaves, chains and dominant edges. It may merge all followers at once because they
// form trees with a terminal at most at the root, and can be moved from the root down.
func (r *Reduction) Follow() {
	for merged := true; merged; {
		sets := singletons(r.Nodes())
		for v := int32(r.K); v < int32(r.Nodes()); v++ {
			sets.join(v, r.leader(v))
		}
		merged = r.merge(sets)
	}
}

// leader returns the neighbour that v can join at no loss, or else v. On
// leaving a part, v parts from one terminal at most.
func (g *Graph) leader(v int32) int32 {
	var leader int32 // a node that touches nothing may as well join terminal 0
	var heaviest, free, first, second float64
	for a := g.Start[v]; a < g.Start[v+1]; a++ {
		u, w := g.Head[a], g.Weight[a]
		if int(u) < g.K {
			first, second = max(first, w), max(second, min(first, w))
		} else {
			free += w
		}
		if w > heaviest {
			leader, heaviest = u, w
		}
	}
	loss := free - heaviest + first
	if int(leader) < g.K {
		loss = free + second
	}
	if heaviest < loss {
		return v
	}
	return leader
}

// merge contracts the sets, if that is worthwhile.
func (r *Reduction) merge(sets disjointSets) bool {
	place := make([]int32, len(sets))
	nodes := 0
	for v := range int32(len(sets)) {
		if root := sets.find(v); root < v {
			place[v] = place[root]
		} else {
			place[v] = int32(nodes)
			nodes++
		}
	}
	if float64(len(sets)-nodes) <= worthwhile*float64(len(sets)) {
		return false
	}
	old := r.Graph
	r.Graph = Build(nodes, r.K, func(yield func(Edge) bool) {
		old.Edges(func(e Edge) bool { return yield(Edge{place[e.U], place[e.V], e.Weight}) })
	})
	for v, p := range r.Place {
		r.Place[v] = place[p]
	}
	return true
}

// disjointSets gives each node's parent. A set's root is its lowest node, so
// a terminal stays the root of its own.
type disjointSets []int32

func singletons(n int) disjointSets {
	sets := make(disjointSets, n)
	for v := range sets {
		sets[v] = int32(v)
	}
	return sets
}

func (s disjointSets) find(v int32) int32 {
	for s[v] != v {
		s[v] = s[s[v]]
		v = s[v]
	}
	return v
}

func (s disjointSets) join(u, v int32) {
	u, v = s.find(u), s.find(v)
	s[max(u, v)] = min(u, v)
}
