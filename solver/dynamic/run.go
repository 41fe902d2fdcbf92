package dynamic

import (
	"context"
	"fmt"
	"math"
	"slices"
)

const (
	// thoroughSize is the size, in edges times parts, up to which every switch
	// is found. Above it, with three or more parts, the changes between two
	// instants make a single switch.
	thoroughSize = 5000

	// maxSteps limits the steps between two instants. Only stiff dynamics,
	// which an explicit method cannot follow, take more.
	maxSteps = 1_000_000
)

// run is a call of Track under way.
type run struct {
	Result
	Options
	*law
	stepper  *stepper
	follower follower
	thorough bool
}

func start(ctx context.Context, p *Problem, o Options) (*run, error) {
	w := make([]float64, len(p.Graph.Edges))
	largest := 0.0
	for i, e := range p.Graph.Edges {
		if p.Plain && e.Weight < 0 {
			return nil, &NegativeWeightError{Edge: i}
		}
		w[i], largest = e.Weight, max(largest, math.Abs(e.Weight))
	}
	first, err := p.solve(ctx, w)
	if err != nil {
		return nil, err
	}
	law, state := newLaw(p, w, first)
	_, norm := split(state)
	if !finite(p.Mu * norm) {
		return nil, fmt.Errorf("the first control has μ‖U‖² = %v", p.Mu*norm)
	}
	r := &run{Options: o, law: law, Result: Result{Switches: []Switch{{0, first.of}}, Exhausted: norm == 0}}
	if r.Exhausted {
		law.exhaust()
	}
	if largest == 0 {
		largest = 1
	}
	switch {
	case o.FrameByFrame:
		r.follower = frames{law}
	case len(p.Terminals) == 2 || p.size() <= thoroughSize:
		r.follower, r.thorough = newCarrier(law), true
	default:
		if p.Drift != nil {
			state = law.splitOff(state)
		}
		r.follower = newForecaster(law)
	}
	r.stepper = newStepper(law.rates, state, append(slices.Repeat([]float64{largest}, len(state)-1), norm), o.Tolerance)
	return r, nil
}

// advance moves on to an instant.
func (r *run) advance(ctx context.Context, instant float64) error {
	s := r.stepper
	for steps := 0; s.now.t < instant; steps++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if steps == maxSteps {
			return fmt.Errorf("the dynamics are too stiff to follow past t = %.6g", s.now.t)
		}
		if err := s.step(instant); err != nil {
			return err
		}
		spent := r.stopAtExhaustion()
		end := s.now.t
		if err := r.checkWeights(); err != nil {
			return err
		}
		if r.thorough || end == instant {
			if err := r.check(ctx); err != nil {
				return err
			}
		}
		// After an earlier switch, the control may last longer.
		if spent && s.now.t == end {
			r.Exhausted, r.ExhaustedAt = true, end
			r.exhaust()
			s.now.y[len(s.now.y)-1] = 0
			s.refresh()
		}
	}
	return nil
}

// stopAtExhaustion reports whether ‖U‖² fell through 0 in the last step, and
// if so ends the step there. Where the cut is shrinking the control only
// fades, and a value below 0 is the error of the step.
func (r *run) stopAtExhaustion() bool {
	s := r.stepper
	w, norm := split(s.now.y)
	if r.Exhausted || norm > 0 || r.alpha(s.now) <= 0 {
		return false
	}
	s.rewind(s.find(func(t float64) bool { return s.at(len(w), t) <= 0 }))
	return true
}

// checkWeights makes sure that there is a minimum cut to look for.
func (r *run) checkWeights() error {
	s := r.stepper
	w, _ := split(s.now.y)
	total := 0.0
	for i, weight := range w { // a uncontrolled weight keeps its sign
		if r.Plain && weight < -r.Tolerance*s.floor[i]/negligible {
			return &NegativeWeightError{r.edgeIn(i), s.find(func(t float64) bool { return s.at(i, t) < 0 })}
		}
		total += r.cost(weight)
	}
	if r.closed != nil && !finite(total+r.closed.ceiling(s.now.t)) {
		total = 0
		for _, weight := range r.weights(s.now, r.edges) {
			total += r.cost(weight)
		}
	}
	if !finite(total) {
		return fmt.Errorf("the weights grow too large to hold by t = %.6g", s.now.t)
	}
	return nil
}

// upToLastSample returns the result without what happened after its last sample.
func (r *run) upToLastSample() *Result {
	end := r.Samples[len(r.Samples)-1].T
	r.Switches = slices.DeleteFunc(r.Switches, func(s Switch) bool { return s.T > end })
	if r.ExhaustedAt > end {
		r.Exhausted, r.ExhaustedAt = false, 0
	}
	return &r.Result
}

func (r *run) sample() {
	now := r.stepper.now
	_, norm := split(now.y)
	cut := r.weigh(r.part, r.weights(now, r.part.cut))
	s := Sample{T: now.t, Cut: cut, Energy: cut + r.Mu*max(norm, 0)}
	r.Samples = append(r.Samples, s)
	if r.Observe != nil {
		r.Observe(s, r.weights(now, r.edges), r.control(norm))
	}
}
