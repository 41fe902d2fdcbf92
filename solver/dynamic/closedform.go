package dynamic

import (
	"math"
	"slices"
)

// closedForm splits the edges of linear dynamics in two. Those that the control
// reaches are part of the integrated state. The others follow
// w(0)·exp(drift·t), and cost nothing until their weight is asked for.
type closedForm struct {
	*Problem
	integrated []int     // the edges of the state, in its order
	push       []float64 // for each of those, gain·u at ‖U‖ = 1
	slot       []int32   // by edge, its place in the state, or -1

	since float64   // the last time at which all weights were worked out
	base  []float64 // by edge, its weight then
	w     []float64 // by edge, the weight that was last asked for

	heaviest, fastest float64 // the largest |w(0)| and drift

	growth growth
}

func newClosedForm(p *Problem, direction []float64) *closedForm {
	n := len(p.Graph.Edges)
	c := &closedForm{Problem: p, slot: slices.Repeat([]int32{-1}, n), w: make([]float64, n), base: make([]float64, n)}
	for e, edge := range p.Graph.Edges {
		if direction != nil && p.Gain[e]*direction[e] != 0 {
			c.slot[e] = int32(len(c.integrated))
			c.integrated, c.push = append(c.integrated, e), append(c.push, p.Gain[e]*direction[e])
		}
		c.base[e] = edge.Weight
		c.heaviest, c.fastest = max(c.heaviest, math.Abs(edge.Weight)), max(c.fastest, p.Drift[e])
	}
	return c
}

// weight returns that of a uncontrolled edge.
func (c *closedForm) weight(e int, t float64) float64 {
	// Up to 1/8 the series is good to 10⁻¹², and far quicker than math.Exp.
	if x := c.Drift[e] * (t - c.since); math.Abs(x) <= 0.125 {
		xx := x * x
		return c.base[e] * (1 + x + xx*(1./2+x*(1./6)) + xx*xx*(1./24+x*(1./120)+xx*(1./720+x*(1./5040))))
	}
	if start := c.Graph.Edges[e].Weight; start != 0 { // 0 stays 0 where the factor overflows
		return start * math.Exp(c.Drift[e]*t)
	}
	return 0
}

// rebase takes the weights w at time t as the start of the series.
func (c *closedForm) rebase(t float64, w []float64) {
	c.since = t
	copy(c.base, w)
}

// rates writes those of the integrated weights, for a control of the given ‖U‖.
func (c *closedForm) rates(rate, w []float64, length float64) {
	for i, e := range c.integrated {
		rate[i] = c.Drift[e]*w[i] + c.push[i]*length
	}
}

// ceiling returns a bound on the cost of all uncontrolled edges up to time t.
func (c *closedForm) ceiling(t float64) float64 {
	return float64(len(c.w)) * c.cost(c.heaviest*math.Exp(c.fastest*t))
}
