// Package diffuse finds the steady temperatures on a planar graph.
package diffuse

// Graph is a network of conductors in compressed rows, with each edge listed at
// both its ends.
type Graph struct {
	Start, Neighbor []int32
	Conductance     []float32
	// Leak is each node's conductance to a sink at temperature 0, and is positive.
	Leak []float32
	// X and Y place the nodes so that edges are short. They affect only the speed.
	X, Y []float32
}

// Solver holds the LDLᵀ factors of a graph's Laplacian plus its leaks. On a
// planar graph of n nodes they take O(n^1.5) to find and O(n log n) to use.
type Solver struct {
	order []int32 // the nodes, as eliminated
	start []int32 // of each column of L, in row and value
	row   []int32
	value []float64
	pivot []float64
}

// New factors g.
func New(g Graph) *Solver {
	n := len(g.Leak)
	s := &Solver{order: dissect(g), start: make([]int32, n+1), pivot: make([]float64, n)}
	rank := make([]int32, n)
	for r, i := range s.order {
		rank[i] = int32(r)
	}
	s.factor(g, rank, s.analyse(g, rank))
	return s
}

// analyse sizes the columns of L and returns the elimination tree. Row k of L
// is non-zero on the tree's paths from k's earlier neighbours up to k.
func (s *Solver) analyse(g Graph, rank []int32) (parent []int32) {
	parent = make([]int32, len(rank))
	visited := make([]int32, len(rank))
	for k := range int32(len(rank)) {
		parent[k], visited[k] = -1, k
		node := s.order[k]
		for _, to := range g.Neighbor[g.Start[node]:g.Start[node+1]] {
			for i := rank[to]; i < k && visited[i] != k; i = parent[i] {
				if parent[i] < 0 {
					parent[i] = k
				}
				s.start[i+1]++
				visited[i] = k
			}
		}
	}
	for k := range rank {
		s.start[k+1] += s.start[k]
	}
	return parent
}

// factor computes L a row at a time, each by a sparse triangular solve.
func (s *Solver) factor(g Graph, rank, parent []int32) {
	n := len(rank)
	s.row, s.value = make([]int32, s.start[n]), make([]float64, s.start[n])
	end := append([]int32(nil), s.start[:n]...)
	y, visited, pattern := make([]float64, n), make([]int32, n), make([]int32, n)
	for k := range int32(n) {
		node, top := s.order[k], n
		pivot := float64(g.Leak[node])
		visited[k] = k
		for e := g.Start[node]; e < g.Start[node+1]; e++ {
			pivot += float64(g.Conductance[e])
			i, length := rank[g.Neighbor[e]], 0
			if i > k {
				continue
			}
			y[i] -= float64(g.Conductance[e])
			for ; visited[i] != k; i = parent[i] {
				pattern[length], visited[i] = i, k
				length++
			}
			top -= copy(pattern[top-length:], pattern[:length])
		}
		for _, i := range pattern[top:] {
			yi := y[i]
			y[i] = 0
			s.subtract(y, i, end[i], yi)
			l := yi / s.pivot[i]
			pivot -= l * yi
			s.row[end[i]], s.value[end[i]] = k, l
			end[i]++
		}
		s.pivot[k] = pivot
	}
}

// subtract takes a multiple of a column of L, as far as end, from y.
func (s *Solver) subtract(y []float64, column, end int32, times float64) {
	rows := s.row[s.start[column]:end]
	values := s.value[s.start[column]:end][:len(rows)]
	for at, r := range rows {
		y[r] -= values[at] * times
	}
}

// Solve replaces the heat fed into each node by its steady temperature. It is
// safe for concurrent use.
func (s *Solver) Solve(heat []float32) {
	x := make([]float64, len(heat))
	for r, i := range s.order {
		x[r] = float64(heat[i])
	}
	for k := range x {
		if x[k] != 0 {
			s.subtract(x, int32(k), s.start[k+1], x[k])
		}
	}
	for k := len(x) - 1; k >= 0; k-- {
		sum, values := x[k]/s.pivot[k], s.value[s.start[k]:s.start[k+1]]
		for at, r := range s.row[s.start[k]:s.start[k+1]] {
			sum -= values[at] * x[r]
		}
		x[k], heat[s.order[k]] = sum, float32(sum)
	}
}
