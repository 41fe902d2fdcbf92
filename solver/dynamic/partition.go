package dynamic

import (
	"context"

	"github.com/kerf-cut/kerf/solver"
)

// minGain is the share of the cut that a switch must save, so that rounding
// cannot flip between equal cuts.
const minGain = 1e-12

// frameEffort keeps a fresh solve's search to some tenths of a second. A run
// may need hundreds of solves, and reports no bound.
const frameEffort = 0.02

// partition is never changed once made, so equal pointers mean no switch.
type partition struct {
	of  []int // by node
	cut []int // the edges between parts
}

// changed returns the partition of, which cuts the same edges as part but for
// some of those listed, in rising order.
func (p *Problem) changed(part *partition, of, edges []int) *partition {
	cut, old := make([]int, 0, len(part.cut)+len(part.cut)/16), part.cut
	for _, e := range edges {
		for ; len(old) > 0 && old[0] <= e; old = old[1:] {
			if old[0] < e {
				cut = append(cut, old[0])
			}
		}
		if edge := p.Graph.Edges[e]; of[edge.From] != of[edge.To] {
			cut = append(cut, e)
		}
	}
	return &partition{of, append(cut, old...)}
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

// afresh returns the better of part and a fresh solve at the weights w.
func (p *Problem) afresh(ctx context.Context, part *partition, w []float64) (*partition, error) {
	fresh, err := p.solve(ctx, w)
	if err != nil {
		return nil, err
	}
	return p.better(part, fresh, w), nil
}

// solve cuts the graph afresh at the weights w.
func (p *Problem) solve(ctx context.Context, w []float64) (*partition, error) {
	result, err := solver.Cut(ctx, p.Frame(w), p.Terminals, solver.Options{Effort: frameEffort})
	if err != nil {
		return nil, err
	}
	return &partition{result.Part, result.CutEdges}, nil
}
