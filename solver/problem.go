package solver

import (
	"errors"
	"fmt"
	"math"
)

// Problem is a multiway cut in the flat form that an [Annealer] works on. Its
// nodes are the free ones; the K terminals appear only through Pull. All
// weights are finite and not negative.
type Problem struct {
	// K is the number of terminals.
	K int
	// Node i's edges lead to Neighbor[Start[i]:Start[i+1]], with the weights
	// at the same places in Weight. Each edge is listed at both of its ends,
	// and none is a loop.
	Start, Neighbor []int32
	Weight          []float32
	// Pull[i*K+j] is the weight of the edge from node i to terminal j.
	Pull []float32
	// Degree gives each node its own temperature: node i is annealed at
	// β/Degree[i], which must be positive. Nil means 1 for every node.
	Degree []float32
}

func (p *Problem) nodes() int { return len(p.Start) - 1 }

// check tests all that the kernels rely on to stay within the arrays.
func (p *Problem) check() error {
	n := p.nodes()
	switch {
	case p.K < 1 || n < 0:
		return errors.New("solver: a problem needs a terminal and a Start array")
	case p.Start[0] != 0 || int(p.Start[n]) != len(p.Neighbor) || len(p.Weight) != len(p.Neighbor):
		return errors.New("solver: Start, Neighbor and Weight do not fit together")
	case p.K > math.MaxInt32 || len(p.Pull) != n*p.K || p.Degree != nil && len(p.Degree) != n:
		return fmt.Errorf("solver: Pull or Degree does not fit %d nodes and %d terminals", n, p.K)
	}
	for i := range n {
		if p.Start[i] > p.Start[i+1] {
			return fmt.Errorf("solver: Start falls at node %d", i)
		}
	}
	for _, to := range p.Neighbor {
		if uint32(to) >= uint32(n) {
			return fmt.Errorf("solver: an edge leads to node %d of %d", to, n)
		}
	}
	return nil
}
