package dynamic

import (
	"math"
	"slices"
)

// law is the graph under the paper's control law, with a hard partition. Since
// the law only shrinks U, the state is the weights and then one number, ‖U‖².
// Unlike U̇, its rate has no pole at U = 0.
type law struct {
	*Problem
	part      *partition
	direction []float64 // U at ‖U‖ = 1
	u         []float64
}

// newLaw returns the law and the state at time 0.
func newLaw(p *Problem, w []float64, part *partition) (*law, []float64) {
	l := &law{Problem: p, part: part, direction: slices.Clone(p.Control), u: make([]float64, len(w))}
	if p.Control == nil {
		l.direction = l.descent(w)
	}
	norm := 0.0
	for _, u := range l.direction {
		norm += p.entries() * u * u
	}
	if norm != 0 {
		for e := range l.direction {
			l.direction[e] /= math.Sqrt(norm)
		}
		if p.Control == nil {
			norm = p.weigh(part, w) / p.Mu
		}
	}
	return l, append(w, norm)
}

// descent returns a multiple of −∂α/∂U at U = 0.
func (l *law) descent(w []float64) []float64 {
	const nudge = 1e-4 // of the largest weight, or of 1
	descent := make([]float64, len(w))
	if l.Gain != nil {
		for _, e := range l.part.cut {
			descent[e] -= l.slope(w[e]) * l.Gain[e]
		}
		return descent
	}
	step, rate := nudge, make([]float64, len(w))
	for _, weight := range w {
		step = max(step, nudge*math.Abs(weight))
	}
	for e := range descent {
		for _, sign := range []float64{-1, 1} {
			l.u[e] = sign * step
			l.Dynamics(rate, w, l.u)
			descent[e] -= sign * l.alpha(rate, w)
		}
		l.u[e] = 0
	}
	return descent
}

// alpha returns the paper's α, which is twice the rate at which the cut grows.
func (l *law) alpha(rate, w []float64) (alpha float64) {
	for _, e := range l.part.cut {
		alpha += 2 * l.slope(w[e]) * rate[e]
	}
	return alpha
}

// split returns the weights and ‖U‖² of a state.
func split(state []float64) (w []float64, norm float64) {
	return state[:len(state)-1], state[len(state)-1]
}

// control returns U for a given ‖U‖². It is valid until the next call.
func (l *law) control(norm float64) []float64 {
	length := math.Sqrt(max(norm, 0))
	for e, d := range l.direction {
		l.u[e] = length * d
	}
	return l.u
}

// exhaust switches the control off for good.
func (l *law) exhaust() { l.direction = nil; clear(l.u) }

func (l *law) exhausted() bool { return l.direction == nil }

// rates writes the derivative of state. Past the moment at which ‖U‖² reaches
// 0 it carries on smoothly, so that a step can straddle that moment and find it.
func (l *law) rates(rate, state []float64) {
	w, norm := split(state)
	l.Dynamics(rate[:len(w)], w, l.control(norm))
	l.fade(rate, state)
}

// fade writes the rate of ‖U‖², given those of the weights.
func (l *law) fade(rate, state []float64) {
	w, norm := split(state)
	if l.exhausted() {
		rate[len(w)] = 0
		return
	}
	alpha, effort := l.alpha(rate, w), 4*l.Mu*max(norm, 0)
	sontag := alpha + math.Hypot(alpha, effort)
	if alpha < 0 { // the same, without the cancellation
		sontag = effort * effort / (math.Hypot(alpha, effort) - alpha)
	}
	rate[len(w)] = -2*l.C0*norm - sontag/(2*l.Mu)
}
