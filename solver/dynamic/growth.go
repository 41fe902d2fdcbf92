package dynamic

import "math"

// growthRadius is the largest exponent for which a growth's ten terms give 12 digits.
const growthRadius = 0.25

// growth is what the uncontrolled edges of a cut add to α: a sum of exponentials,
// held as its Taylor series, since the integration asks for it at every stage.
type growth struct {
	part       *partition
	about      float64     // the time about which the series is taken
	terms      [10]float64 // the derivatives there
	steepest   float64     // the largest |exponent| per unit of time
	integrated []int       // the slots of the cut's other edges
}

// alpha returns the uncontrolled edges' share of α, and the slots of the rest of the cut.
func (c *closedForm) alpha(part *partition, t float64) (alpha float64, integrated []int) {
	g := &c.growth
	if g.part != part || g.steepest*math.Abs(t-g.about) > growthRadius {
		c.expand(part, t)
	}
	for n := len(g.terms) - 1; n >= 0; n-- {
		alpha = g.terms[n] + alpha*(t-g.about)/float64(n+1)
	}
	return alpha, g.integrated
}

func (c *closedForm) expand(part *partition, t float64) {
	g := &c.growth
	*g = growth{part: part, about: t, integrated: g.integrated[:0]}
	power := 2.0 // of the weight, in its cost
	if c.Plain {
		power = 1
	}
	for _, e := range part.cut {
		if i := c.slot[e]; i >= 0 {
			g.integrated = append(g.integrated, int(i))
			continue
		}
		exponent, term := power*c.Drift[e], 2*c.cost(c.weight(e, t))
		for n := range g.terms {
			term *= exponent
			g.terms[n] += term
		}
		g.steepest = max(g.steepest, math.Abs(exponent))
	}
}
