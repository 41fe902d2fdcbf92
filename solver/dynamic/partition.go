package dynamic

import (
	"context"

	"github.com/kerf-cut/kerf/solver"
)

// minGain is the share of the cut that a switch must save, so that rounding
// cannot flip between equal cuts.
const minGain = 1e-12

// partition is never changed once made, so equal pointers mean no switch.
type partition struct {
	of  []int // by node
	cut []int // the edges between parts
}

func (p *Problem) partition(of []int) *partition {
	part := &partition{of: of}
	for i, e := range p.Graph.Edges {
		if of[e.From] != of[e.To] {
			part.cut = append(part.cut, i)
		}
	}
	return part
}

// weigh returns the cut that part makes at the weights w.
func (p *Problem) weigh(part *partition, w []float64) (cut float64) {
	for _, e := range part.cut {
		cut += p.cost(w[e])
	}
	return cut
}

// better returns rival if it cuts less than part at the weights w, or else part.
func (p *Problem) better(part, rival *partition, w []float64) *partition {
	if p.weigh(rival, w) < (1-minGain)*p.weigh(part, w) {
		return rival
	}
	return part
}

// solve cuts the graph afresh at the weights w.
func (p *Problem) solve(ctx context.Context, w []float64) (*partition, error) {
	result, err := solver.Cut(ctx, p.Frame(w), p.Terminals, solver.Options{})
	if err != nil {
		return nil, err
	}
	return &partition{result.Part, result.CutEdges}, nil
}
