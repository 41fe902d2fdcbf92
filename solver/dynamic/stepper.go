package dynamic

import (
	"fmt"
	"math"
	"slices"
)

const (
	// negligible is the share of a variable's first size below which its
	// error is judged against that share and no longer against its value.
	negligible = 1e-3

	// shortestStep is the share of the time gone by below which a step is
	// lost in rounding.
	shortestStep = 1e-14
)

// stepper integrates ẏ = f(t, y) by Bogacki and Shampine's pair of orders 3 and
// 2. Steps end at each sample and each switch, so they are short, and three
// calls of f a step suit that better than a higher order would.
type stepper struct {
	f         func(point) // writes the point's rate
	tolerance float64
	floor     []float64 // by variable, the size that counts as negligible
	h         float64   // the length of the next step

	before, now point // the ends of the last step
	k2, k3      []float64
}

type point struct {
	t       float64
	y, rate []float64
}

func newStepper(f func(point), y, size []float64, tolerance float64) *stepper {
	s := &stepper{
		f: f, tolerance: tolerance, h: math.Inf(1),
		now:    point{y: y, rate: slices.Clone(y)},
		before: point{y: slices.Clone(y), rate: slices.Clone(y)},
		k2:     slices.Clone(y), k3: slices.Clone(y),
	}
	for _, v := range size {
		s.floor = append(s.floor, max(negligible*v, math.SmallestNonzeroFloat64))
	}
	s.refresh()
	return s
}

// refresh takes note that f or the state has changed.
func (s *stepper) refresh() { s.f(s.now) }

// step takes one step within the tolerance, which ends at limit or before.
func (s *stepper) step(limit float64) error {
	s.before, s.now = s.now, s.before
	for t := s.before.t; ; {
		end := limit
		if t+s.h < limit {
			end = t + s.h
		}
		excess := s.try(end) / s.tolerance
		factor := 0.2
		if finite(excess) {
			factor = min(max(0.9/math.Cbrt(excess), 0.2), 5)
		}
		if excess <= 1 && end == limit {
			s.h = max(s.h, (end-t)*factor) // a step cut short says little
			return nil
		}
		if s.h = (end - t) * factor; excess <= 1 {
			return nil
		}
		if s.h <= shortestStep*t {
			return fmt.Errorf("the weights or the control grow without bound or are not numbers, at t = %.6g", t)
		}
	}
}

// try steps from s.before to the given time, and returns the largest relative error.
func (s *stepper) try(end float64) float64 {
	h, y := end-s.before.t, s.before.y
	n := len(y)
	k1, k2, k3, k4 := s.before.rate[:n], s.k2[:n], s.k3[:n], s.now.rate[:n]
	next, floor := s.now.y[:n], s.floor[:n]
	for i := range y {
		next[i] = y[i] + h/2*k1[i]
	}
	s.f(point{s.before.t + h/2, next, k2})
	for i := range y {
		next[i] = y[i] + h*0.75*k2[i]
	}
	s.f(point{s.before.t + h*0.75, next, k3})
	for i := range y {
		next[i] = y[i] + h*(2./9*k1[i]+1./3*k2[i]+4./9*k3[i])
	}
	s.now.t = end
	s.f(s.now)

	worst := 0.0
	for i := range y {
		miss := h * math.Abs(-5./72*k1[i]+1./12*k2[i]+1./9*k3[i]-1./8*k4[i])
		size := math.Abs(next[i]) + floor[i]
		if !finite(miss + size) {
			return math.Inf(1)
		}
		if miss > worst*size {
			worst = miss / size
		}
	}
	return worst
}

// at returns variable i at a time within the last step, from the cubic through
// both ends.
func (s *stepper) at(i int, t float64) float64 {
	h := s.now.t - s.before.t
	x := (t - s.before.t) / h
	y0, y1, d0, d1 := s.before.y[i], s.now.y[i], h*s.before.rate[i], h*s.now.rate[i]
	return y0 + x*(y1-y0) + x*(x-1)*((1-2*x)*(y1-y0)+(x-1)*d0+x*d1)
}

// rewind shortens the last step so that it ends at t.
func (s *stepper) rewind(t float64) {
	for i := range s.now.y {
		s.now.y[i] = s.at(i, t)
	}
	s.now.t = t
	s.refresh()
}

// find returns a time within the last step at which past, true at its end,
// becomes true.
func (s *stepper) find(past func(t float64) bool) float64 {
	const halvings = 40
	lo, hi := s.before.t, s.now.t
	for range halvings {
		if mid := (lo + hi) / 2; mid > lo && past(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return hi
}
