package solver

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// Method is a way of finding a cut.
type Method string

// The methods. All but the default are there for comparison.
const (
	// MethodDefault shrinks the graph, anneals, makes expansion moves, and
	// follows the lower bound's relaxation to better cuts. With two terminals
	// it is exact.
	MethodDefault Method = "default"
	// MethodAnneal is annealing alone, of the graph and of coarser copies of
	// it, with nodes updated in place.
	MethodAnneal Method = "anneal"
	// MethodPaper is annealing as the paper prints it: all nodes updated at
	// once, each with a loop of weight λ = ΣΣw.
	MethodPaper Method = "paper"
	// MethodIsolating cuts each terminal from all the others, and keeps all
	// but the heaviest of those cuts.
	MethodIsolating Method = "isolating"
)

// MaxEffort limits Options.Effort.
const MaxEffort = 1_000_000

// Options adjusts [Cut]. The zero value gives the defaults.
type Options struct {
	// Method finds the partition; empty means MethodDefault. The lower bound
	// is the same for all of them.
	Method Method

	// Effort multiplies the work allowed for closing the gap between cut and
	// bound; 0 means 1, which is about half a minute at most, and some seconds
	// where the gap has ceased to close. Work is counted, not timed, so
	// results do not depend on the machine.
	Effort float64

	// Observe, if set, is called with each stage of annealing the whole graph,
	// terminals included, in the units of its weights. With a method that
	// anneals less than that, this is an extra run that leaves the cut as it is.
	Observe func(Stage)

	// FirstBeta and LastBeta, unless both are 0, are the ends of that annealing's schedule, in the inverse
	// units of the weights. β rises between them by a constant factor. By default they follow from the weights.
	FirstBeta, LastBeta float64

	// Progress, if set, is told now and then what share of the work is done.
	Progress func(done float64)

	// Report, if set, is told the same and how far cut and bound have come.
	// Like Progress, it is called often, on the caller's goroutine.
	Report func(Status)
}

// Cut splits g's nodes into one part for each terminal, with as little weight
// between the parts as it can find. The result depends only on the arguments,
// and its partition not on the scale of the weights.
//
// If ctx ends first, Cut returns ctx's error together with the best cut so far,
// by any method, and a bound that holds. With any other error the Result is nil.
func Cut(ctx context.Context, g *Graph, terminals []int, o Options) (*Result, error) {
	return CutSets(ctx, g, slices.Collect(slices.Chunk(terminals, 1)), o)
}

// CutSets is [Cut] with a set of nodes, often called seeds, for each terminal:
// all of sets[j] is in part j. No set is empty, and no node is in two.
func CutSets(ctx context.Context, g *Graph, sets [][]int, o Options) (*Result, error) {
	if err := o.complete(); err != nil {
		return nil, err
	}
	in, err := g.instance(sets)
	if err != nil {
		return nil, err
	}
	s := newStanding(in, o)
	anneals := o.Method == MethodAnneal || o.Method == MethodPaper
	progress, annealingProgress := span(s.report), span(nil)
	if anneals || o.Observe != nil {
		progress, annealingProgress = progress.within(0, 0.5), progress.within(0.5, 1)
	}

	if err := s.solve(ctx, o.Effort, progress); err != nil {
		return s.result(), err
	}
	exhausted := !s.proved()
	if o.Method == MethodIsolating {
		s.part, s.weight = s.isolation.partition(), s.isolation.weight
	}
	var watcher *watcher
	if anneals || o.Observe != nil {
		whole := in.contract(nil).Graph
		watcher = newWatcher(in, whole, o.Observe)
		run := cooling{paper: o.Method == MethodPaper, work: thoroughCooling, watcher: watcher, progress: annealingProgress}
		run.first, run.last = o.FirstBeta*in.unit(), o.LastBeta*in.unit()
		annealed, err := run.anneal(ctx, whole)
		if err != nil {
			return s.result(), err
		}
		if anneals {
			s.replace(annealed)
		}
	}
	result := s.result()
	result.Transitions, result.Exhausted = watcher.transitions(), exhausted
	s.report(1)
	return result, nil
}

// complete fills in the defaults.
func (o *Options) complete() error {
	switch o.Method {
	case "", MethodDefault, MethodAnneal, MethodPaper, MethodIsolating:
	default:
		return fmt.Errorf("unknown method %q", o.Method)
	}
	if !(o.Effort >= 0 && o.Effort <= MaxEffort) {
		return fmt.Errorf("effort %v is not between 0 and %d", o.Effort, MaxEffort)
	}
	if (o.FirstBeta != 0 || o.LastBeta != 0) && !(0 < o.FirstBeta && o.FirstBeta < o.LastBeta && o.LastBeta/o.FirstBeta < math.Inf(1)) {
		return fmt.Errorf("β must rise from above 0, and not go from %v to %v", o.FirstBeta, o.LastBeta)
	}
	if o.Effort == 0 {
		o.Effort = 1
	}
	return nil
}

// span reports progress within one step of the work. It may be nil.
type span func(done float64)

func (s span) report(done float64) {
	if s != nil {
		s(done)
	}
}

// within returns the span of a step that takes s from lo to hi.
func (s span) within(lo, hi float64) span {
	return func(done float64) { s.report(min(hi, lo+done*(hi-lo))) }
}
