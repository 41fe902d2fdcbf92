package relax

import (
	"context"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

const (
	// burst is the number of iterations between looks at the bound.
	burst = 10

	// stalled is the share of the gap that primal and dual may still differ
	// by when the relaxation counts as solved, and the search branches.
	stalled = 0.3

	// decided is the share of one part above which a node is not branched on.
	decided = 0.95

	// minBursts is the least work that may improve on the isolating cuts.
	minBursts = 5
)

// Judge knows the best cut so far.
type Judge interface {
	// Best returns the best partition and its weight.
	Best() ([]int32, float64)
	// Settles reports whether a lower bound leaves no room for a better cut.
	Settles(bound float64) bool
	// Offer hands over a partition, to be polished first if so asked.
	Offer(ctx context.Context, part []int32, polish bool) error
}

// Search returns a lower bound on g's multiway cut, and offers the judge the
// partitions that the relaxation points to. Where the relaxation is not tight
// it branches on a node's part. It stops when the bound settles the matter or
// the budget, in edges times parts, is spent; progress gets the share spent.
func Search(ctx context.Context, g *sparse.Graph, judge Judge, budget int, progress func(float64)) (float64, error) {
	if budget/(g.K*(g.Nodes()+len(g.Head)/2)) < minBursts*burst {
		return 0, nil
	}
	part, upper := judge.Best()
	s := search{
		relaxation: newRelaxation(g, part, upper),
		judge:      judge, progress: progress, budget: budget, part: slices.Clone(part),
	}
	return s.explore(ctx, 0)
}

type search struct {
	*relaxation
	judge         Judge
	progress      func(float64)
	budget, spent int
	bursts        int
	part          []int32
}

// explore returns a bound for the present branch, no lower than the given one.
func (s *search) explore(ctx context.Context, bound float64) (float64, error) {
	for !s.judge.Settles(bound) && s.spent < s.budget {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		for range burst {
			s.iterate()
		}
		s.bursts++
		s.spent += (burst + 2) * s.work()
		s.progress(min(1, float64(s.spent)/float64(s.budget)))
		if bound = max(bound, s.bound()); s.judge.Settles(bound) {
			break
		}

		// Polishing costs many bursts, so the gaps between tries double.
		polish := s.bursts >= 4 && s.bursts&(s.bursts-1) == 0
		if err := s.judge.Offer(ctx, s.round(), polish); err != nil {
			return 0, err
		}
		_, upper := s.judge.Best()
		if value := s.value(); !s.judge.Settles(value) && value-bound < stalled*(upper-bound) {
			if v := s.mostTorn(); v >= 0 {
				return s.branch(ctx, v, bound)
			}
		}
	}
	return bound, nil
}

// branch tries node v in its favourite part, and then anywhere else.
func (s *search) branch(ctx context.Context, v int, bound float64) (float64, error) {
	parent, favourite := s.clone(), v*s.k+argmax(s.x[v*s.k:][:s.k])
	for i := v * s.k; i < (v+1)*s.k; i++ {
		if i != favourite {
			s.banned[i] = math.Inf(1)
		}
	}
	inside, err := s.explore(ctx, bound)
	if err != nil {
		return 0, err
	}
	s.state = parent
	s.banned[favourite] = math.Inf(1)
	outside, err := s.explore(ctx, bound)
	return min(inside, outside), err
}

// mostTorn returns the node with most weight riding on its indecision, among
// those that still have a choice, or -1.
func (s *search) mostTorn() int {
	node, most := -1, 0.0
	for v, step := range s.step {
		x, banned := s.x[v*s.k:][:s.k], s.banned[v*s.k:][:s.k]
		j := argmax(x)
		choice := banned[j] == 0 && (slices.Contains(banned[:j], 0) || slices.Contains(banned[j+1:], 0))
		if torn := (decided - x[j]) / step; choice && torn > most {
			node, most = v, torn
		}
	}
	return node
}

// round gives each node the part of which it holds most.
func (s *search) round() []int32 {
	for v := range s.step {
		s.part[s.k+v] = int32(argmax(s.x[v*s.k:][:s.k]))
	}
	return s.part
}

// value returns the relaxed cut at x.
func (r *relaxation) value() float64 {
	sum := r.fixed
	for i, c := range r.cost {
		sum += c * r.x[i]
	}
	for _, l := range r.links {
		for j := range int32(r.k) {
			sum += l.half * math.Abs(r.x[l.u+j]-r.x[l.v+j])
		}
	}
	return sum
}

func argmax(x []float64) int { return slices.Index(x, slices.Max(x)) }
