package dynamic

import (
	"context"
	"errors"
	"fmt"
)

const (
	defaultInstants  = 100
	defaultTolerance = 1e-6
	// MaxInstants limits Options.Instants.
	MaxInstants = 1_000_000
)

// Options adjusts [Track]. The zero value gives the defaults.
type Options struct {
	// Instants is the number of evenly spaced samples after the one at time 0.
	// The partition is checked at least that often. 0 means 100.
	Instants int

	// Tolerance is the relative error allowed in one step; 0 means 10⁻⁶.
	Tolerance float64

	// FrameByFrame solves afresh at each instant and nowhere between, as a
	// baseline. A switch is then dated at the first instant that sees it.
	FrameByFrame bool

	// Observe, if set, is called with each sample, and the weights and the
	// control by edge. The slices are valid during the call only.
	Observe func(s Sample, w, u []float64)
}

// Result is the course of a run.
type Result struct {
	// Switches holds the first partition, at time 0, and each change of it.
	Switches []Switch
	// Samples holds time 0 and each instant.
	Samples []Sample
	// Exhausted says that U reached 0, at time ExhaustedAt. From then on
	// nothing holds the energy down.
	Exhausted   bool
	ExhaustedAt float64
}

// Switch is a partition and the time from which it holds.
type Switch struct {
	T    float64
	Part []int // by node, an index into the terminals
}

// Sample is the state at one instant.
type Sample struct {
	T      float64
	Cut    float64 // on the squared weights, unless they are plain
	Energy float64 // F = Cut + μ‖U‖²
}

// Track integrates the weights under the control law, and keeps the partition
// at a minimum cut as they move.
//
// If ctx ends first, Track returns ctx's error together with the run up to its
// last sample; that is nil if not even the first partition was found. With any
// other error the Result is nil.
func Track(ctx context.Context, p Problem, o Options) (*Result, error) {
	if err := p.complete(); err != nil {
		return nil, err
	}
	if err := o.complete(); err != nil {
		return nil, err
	}
	r, err := start(ctx, &p, o)
	if err != nil {
		return nil, err
	}
	for i := range o.Instants + 1 {
		if err := r.advance(ctx, float64(i)/float64(o.Instants)*p.Duration); err != nil {
			if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
				return r.upToLastSample(), err
			}
			return nil, err
		}
		r.sample()
	}
	return &r.Result, nil
}

// complete fills in the defaults.
func (o *Options) complete() error {
	if o.Instants == 0 {
		o.Instants = defaultInstants
	}
	if o.Tolerance == 0 {
		o.Tolerance = defaultTolerance
	}
	if o.Instants < 0 || o.Instants > MaxInstants {
		return fmt.Errorf("%d instants are not between 1 and %d", o.Instants, MaxInstants)
	}
	if !(o.Tolerance >= 1e-12 && o.Tolerance <= 0.01) {
		return fmt.Errorf("the tolerance %v is not between 1e-12 and 0.01", o.Tolerance)
	}
	return nil
}
