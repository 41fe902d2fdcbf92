package serve

import (
	"sync"

	"github.com/kerf-cut/kerf/internal/huge"
	"github.com/kerf-cut/kerf/solver"
)

// A matrix is one of SciPy's, by compressed rows, with each row's columns in rising order.
type matrix struct {
	starts, columns []int32
	values          []float64
}

// graph has the upper triangle of a symmetric matrix as its edges, and the entries of any other as arcs. The diagonal counts for nothing, whatever it holds.
func (m matrix) graph() (g *solver.Graph, warnings []string) {
	g = &solver.Graph{Nodes: len(m.starts) - 1}
	var both sync.WaitGroup
	both.Go(func() { g.Directed = !m.symmetric() })
	g.Edges = m.edges(huge.Make[solver.Edge](len(m.values)/2), false)
	if both.Wait(); g.Directed {
		upper := len(g.Edges)
		if g.Edges = m.edges(huge.Make[solver.Edge](len(m.values)), true); upper == 0 || upper == len(g.Edges) {
			warnings = []string{"the matrix is triangular, so each entry is an arc and counts half its weight: for edges, pass A + A.T"}
		}
	}
	return g, warnings
}

func (m matrix) edges(room []solver.Edge, lowerToo bool) []solver.Edge {
	edges := room[:0]
	for row := range len(m.starts) - 1 {
		for i := m.starts[row]; i < m.starts[row+1]; i++ {
			if column := int(m.columns[i]); column > row || lowerToo && column < row {
				edges = append(edges, solver.Edge{From: row, To: column, Weight: m.values[i]})
			}
		}
	}
	return edges
}

// symmetric goes down the rows, and so meets each column's entries in the order of its own row. An entry of 0 is as good as none.
func (m matrix) symmetric() bool {
	next := huge.Make[int32](len(m.starts))
	copy(next, m.starts)
	for row := range int32(len(m.starts) - 1) {
		for i := next[row]; i < m.starts[row+1]; i++ {
			column, value := m.columns[i], m.values[i]
			if column == row || value == 0 {
				continue
			}
			twin, end := next[column], m.starts[column+1]
			for twin < end && m.values[twin] == 0 {
				twin++
			}
			if next[column] = twin + 1; column < row || twin >= end || m.columns[twin] != row || m.values[twin] != value {
				return false
			}
		}
	}
	return true
}
