package sparse

import "math"

const (
	// wholeTolerance is the relative error up to which a weight passes for a
	// whole number of units: some rounding, as from parsing and scaling.
	wholeTolerance = 1e-14

	// maxUnits limits the heaviest edge, so that sums of weights stay exact
	// and the tolerance stays far below one unit.
	maxUnits = 1 << 30
)

// Normalize divides the weights, which must be positive, by a unit and returns
// that. If they have a common divisor, such as 0.01 for 1.98 and 1, it is the
// unit and they become whole numbers. Otherwise the heaviest becomes 1. Either
// way, the scale in which they were given drops out.
func (g *Graph) Normalize() (unit float64, whole bool) {
	if len(g.Weight) == 0 {
		return 1, true
	}
	lightest, heaviest := math.Inf(1), 0.0
	for _, w := range g.Weight {
		lightest, heaviest = min(lightest, w), max(heaviest, w)
	}
	parts := 1.0 // of the lightest edge
	for _, w := range g.Weight {
		parts *= denominator(w / lightest * parts)
		if whole = heaviest/lightest*parts <= maxUnits; !whole {
			break
		}
	}
	unit = heaviest
	if whole {
		unit = lightest / parts
	}
	for a, w := range g.Weight {
		if g.Weight[a] = w / unit; whole {
			g.Weight[a] = math.Round(w / lightest * parts)
		}
	}
	return unit, whole
}

// denominator returns the least q that makes q·x whole, from x's continued
// fraction, or +Inf if there is no small one.
func denominator(x float64) float64 {
	previous, q := 0.0, 1.0
	for rest := x; q <= maxUnits; {
		if math.Abs(q*x-math.Round(q*x)) <= wholeTolerance*q*x {
			return q
		}
		rest = 1 / (rest - math.Floor(rest))
		previous, q = q, math.Floor(rest)*q+previous
	}
	return math.Inf(1)
}
