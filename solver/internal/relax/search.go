package relax

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// Work is counted in steps of one link or node over one vector of parts. These
// are what other things cost in that unit.
const (
	nodeWork = 4 // a node's step
	lookWork = 2 // a link or node and one part, in a look at bound, value and cut
	arcWork  = 5 // an arc that a maximum flow visits
)

const (
	// firstLook is the number of steps before a branch's first look at its bound.
	firstLook = 30
	// turn is the number of steps after which a branch yields to a lower one.
	turn = 1000
	// firstRepair is a guess at a repair's work, in visits of each arc and part.
	firstRepair = 6
	// repairRoundings is the number of roundings tried after each repair.
	repairRoundings = 12
	// polishShare is the share of the work that polishing may take.
	polishShare = 1.0 / 3

	// The search branches when the relaxation has less than stalled of the gap
	// left to give, or when a repair gains less than crawl of it on the last.
	stalled = 0.3
	crawl   = 0.1

	// patience is the share of the budget after which the search goes on only
	// if each doubling of the work leaves no more than closing of the gap.
	patience = 0.125
	closing  = 0.9
)

// Judge knows the best cut so far.
type Judge interface {
	// Best returns the best partition and its weight.
	Best() ([]int32, float64)
	// Proves reports whether a lower bound leaves no room for a better cut.
	Proves(bound float64) bool
	// Offer hands over a partition, to be polished first if so asked, and
	// returns the number of arcs that this visited.
	Offer(ctx context.Context, part []int32, polish bool) (int, error)
	// Proved hands over a lower bound, and the work spent so far.
	Proved(bound float64, spent int64)
}

// Search bounds g's multiway cut from below, and offers the judge the
// partitions that the relaxation points to. Where the relaxation stalls it
// branches on a node's part, and takes up the branch with the lowest bound. It
// stops when that proves the cut, the budget is spent, or the gap has
// ceased to close.
func Search(ctx context.Context, g *sparse.Graph, judge Judge, budget int64) error {
	repairWork := firstRepair * arcWork * int64(g.K) * int64(len(g.Head))
	if budget < 3*repairWork {
		return nil // too little to improve on the moves' own bound
	}
	part, upper := judge.Best()
	s := search{
		relaxation: newRelaxation(g, part, upper), judge: judge, part: slices.Clone(part),
		random: rand.New(rand.NewPCG(1, 1)), budget: budget, repairWork: repairWork, review: int64(patience / 2 * float64(budget)),
	}
	s.open.push(branch{})
	for s.open.Len() > 0 && s.open.Len() < maxOpen && s.spent < s.budget {
		if err := s.explore(ctx, s.open.pop()); err != nil {
			return err
		}
	}
	return nil
}

type search struct {
	*relaxation
	judge  Judge
	part   []int32
	open   frontier
	random *rand.Rand

	budget, spent int64
	repairWork    int64 // what the last repair cost
	polished      int64 // what all polishing has cost
	review        int64 // the work at which the gap is next held against lastGap
	lastGap       float64
}

// explore works on b until it is proved, split or set aside, or the budget
// is spent.
func (s *search) explore(ctx context.Context, b branch) error {
	s.enter(b)
	repairAt, repaired := s.spent+s.repairWork, 0.0
	for steps := 0; !s.judge.Proves(b.bound) && s.spent < s.budget; {
		burst := max(firstLook, steps/2)
		if err := s.iterate(ctx, burst); err != nil {
			return err
		}
		steps += burst
		s.spent += lookWork * int64(s.k) * int64(len(s.Links)+len(s.Stride))
		dual, value := s.bound(), s.value()
		b.bound = max(b.bound, dual)
		crawls, roundings := false, 1
		if s.spent >= repairAt && !s.judge.Proves(b.bound) {
			bound, work, err := s.repair(ctx)
			if err != nil {
				return err
			}
			s.repairWork = arcWork * int64(work)
			s.spent += s.repairWork
			_, upper := s.judge.Best()
			b.bound = max(b.bound, bound)
			gap := upper - b.bound
			crawls = repaired > 0 && bound-repaired < crawl*gap && b.bound-dual < gap
			roundings = repairRoundings
			repairAt, repaired = s.spent+s.repairWork, bound
		}
		if err := s.offer(ctx, b, roundings); err != nil {
			return err
		}
		s.report(b)
		_, upper := s.judge.Best()
		solved := !s.judge.Proves(value) && value-b.bound < stalled*(upper-b.bound)
		if (solved || crawls) && !s.judge.Proves(b.bound) && s.split(b, dual) {
			return nil
		}
		if steps > turn && s.open.lowest() < b.bound {
			s.open.push(s.parked(b))
			return nil
		}
	}
	s.report(b)
	return nil
}

func (s *search) iterate(ctx context.Context, steps int) error {
	work := int64(s.Width/kernel.Lanes) * int64(len(s.Links)+nodeWork*len(s.Stride))
	for i := 0; i < steps && s.spent < s.budget; i++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.Step()
		s.spent += work
	}
	return nil
}

// offer hands the judge that many roundings of x. Polishing one costs many
// steps, so it is held to a share of the work.
func (s *search) offer(ctx context.Context, b branch, roundings int) error {
	for i := 0; i < roundings && !s.judge.Proves(b.bound); i++ {
		polish := i == roundings-1 && float64(s.polished+s.repairWork) < polishShare*float64(s.spent)
		work, err := s.judge.Offer(ctx, s.round(), polish)
		if err != nil {
			return err
		}
		s.polished += arcWork * int64(work)
		s.spent += arcWork*int64(work) + int64(len(s.X)+len(s.half))
	}
	return nil
}

// round gives each node the part of which it holds most, after scaling each part
// by a random factor. Nodes that are torn alike thus fall the same way.
func (s *search) round() []int32 {
	favour := make([]float32, s.k)
	for j := range favour {
		favour[j] = 1 / (0.2 + s.random.Float32())
	}
	for v := range s.Stride {
		most := float32(0)
		for j, x := range s.x(v) {
			if x *= favour[j]; x > most {
				s.part[s.k+v], most = int32(j), x
			}
		}
	}
	return s.part
}

// report tells the judge the lowest bound of b and the open branches, and gives
// up the rest of the budget if the gap has ceased to close.
func (s *search) report(b branch) {
	_, upper := s.judge.Best()
	bound := min(upper, b.bound, s.open.lowest())
	s.judge.Proved(bound, s.spent)
	if s.spent >= s.review {
		if s.lastGap > 0 && upper-bound > closing*s.lastGap {
			s.budget = s.spent
		}
		s.review, s.lastGap = 2*s.spent, upper-bound
	}
}

func argmax(x []float32) int { return slices.Index(x, slices.Max(x)) }
