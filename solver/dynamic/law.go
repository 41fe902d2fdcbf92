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
	closed    *closedForm // if set, the state holds only the integrated weights
	edges     []int       // all of them
}

// newLaw returns the law and the state at time 0.
func newLaw(p *Problem, w []float64, part *partition) (*law, []float64) {
	l := &law{Problem: p, part: part, direction: slices.Clone(p.Control), u: make([]float64, len(w))}
	l.edges = make([]int, len(w))
	for e := range l.edges {
		l.edges[e] = e
	}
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

// splitOff takes the edges that no control reaches out of the state at time 0,
// and returns what is left of it. The dynamics must be linear.
func (l *law) splitOff(state []float64) (integrated []float64) {
	l.closed = newClosedForm(l.Problem, l.direction)
	w, norm := split(state)
	for _, e := range l.closed.integrated {
		integrated = append(integrated, w[e])
	}
	return append(integrated, norm)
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
			descent[e] -= sign * l.alpha(point{y: w, rate: rate})
		}
		l.u[e] = 0
	}
	return descent
}

// alpha returns the paper's α, which is twice the rate at which the cut grows.
func (l *law) alpha(now point) (alpha float64) {
	slots := l.part.cut
	if l.closed != nil {
		alpha, slots = l.closed.alpha(l.part, now.t)
	}
	for _, i := range slots {
		alpha += 2 * l.slope(now.y[i]) * now.rate[i]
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

// rates writes the derivative of the state. Past the moment at which ‖U‖² reaches
// 0 it carries on smoothly, so that a step can straddle that moment and find it.
func (l *law) rates(now point) {
	w, norm := split(now.y)
	if l.closed != nil {
		l.closed.rates(now.rate, w, math.Sqrt(max(norm, 0)))
	} else {
		l.Dynamics(now.rate[:len(w)], w, l.control(norm))
	}
	l.fade(now)
}

// fade writes the rate of ‖U‖², given those of the weights.
func (l *law) fade(now point) {
	w, norm := split(now.y)
	if l.exhausted() {
		now.rate[len(w)] = 0
		return
	}
	alpha, effort := l.alpha(now), 4*l.Mu*max(norm, 0)
	sontag := alpha + math.Hypot(alpha, effort)
	if alpha < 0 { // the same, without the cancellation
		sontag = effort * effort / (math.Hypot(alpha, effort) - alpha)
	}
	now.rate[len(w)] = -2*l.C0*norm - sontag/(2*l.Mu)
}
