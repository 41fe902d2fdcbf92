package dynamic

// The methods here read the weights at a point, whether the state holds them
// or they closed.

// slotOf returns an edge's place in the state, or -1 if it coasts.
func (l *law) slotOf(e int) int {
	if l.closed == nil {
		return e
	}
	return int(l.closed.slot[e])
}

// edgeIn returns the edge at a place in the state.
func (l *law) edgeIn(slot int) int {
	if l.closed == nil {
		return slot
	}
	return l.closed.integrated[slot]
}

// motion returns an edge's weight and its rate.
func (l *law) motion(now point, e int) (w, rate float64) {
	if i := l.slotOf(e); i >= 0 {
		return now.y[i], now.rate[i]
	}
	w = l.closed.weight(e, now.t)
	return w, l.Drift[e] * w
}

// weights returns a slice by edge in which at least the listed edges have their
// weights. It is valid until the weights at another point are read.
func (l *law) weights(now point, lists ...[]int) []float64 {
	c := l.closed
	if c == nil {
		return now.y[:len(now.y)-1]
	}
	for _, edges := range lists {
		for _, e := range edges {
			if i := c.slot[e]; i >= 0 {
				c.w[e] = now.y[i]
			} else {
				c.w[e] = c.weight(e, now.t)
			}
		}
	}
	return c.w
}
