package kernel

import "slices"

// Link joins the rows that start at U and V.
type Link struct {
	U, V   int32
	Weight float32
}

// Simplices is the state of a primal-dual iteration that minimises
// Σ ⟨Cost, X⟩ + Σ Weight·‖X[U] − X[V]‖₁ over rows of X that each sum to 1.
// Step does not check that its arrays fit together.
type Simplices struct {
	Width int // of a row, a multiple of Lanes
	Links []Link
	Flow  []float32 // a row for each link, as shares of its weight

	// These have a row for each node. Cost is +Inf where X must be 0, and
	// finite somewhere in each row. Price equals Cost between steps.
	X, Cost, Price []float32
	// These have a number for each node: the step size, and the level at which
	// the row was last cut off.
	Stride, Level []float32

	FlowStride float32
	Overshoot  float32 // stretches every step; below 2
}

// Step moves the flows up their gradient and then X down its own.
func (s *Simplices) Step() {
	if vector {
		ascendAVX2(s)
		descendAVX2(s, -1/float32(s.Width))
	} else {
		s.ascendGo()
		s.descendGo()
	}
}

func (s *Simplices) ascendGo() {
	w := s.Width
	for e, l := range s.Links {
		flow := s.Flow[e*w:][:w]
		xu, xv, pu, pv := s.X[l.U:][:w], s.X[l.V:][:w], s.Price[l.U:][:w], s.Price[l.V:][:w]
		for j, old := range flow {
			change := max(min(old+float32(s.FlowStride*(xu[j]-xv[j])), 1), -1) - old
			flow[j] = old + float32(s.Overshoot*change)
			ahead := float32(l.Weight * (old + change + change))
			pu[j] += ahead
			pv[j] -= ahead
		}
	}
}

func (s *Simplices) descendGo() {
	w := s.Width
	for v, stride := range s.Stride {
		x, target := s.X[v*w:][:w], s.Price[v*w:][:w]
		for j, price := range target {
			target[j] = x[j] - float32(stride*price)
		}
		top := slices.Max(target)
		for j := range target {
			target[j] -= top
		}
		level := waterLevel(target, max(min(s.Level[v]-top, -1/float32(w)), -1))
		s.Level[v] = level + top
		for j, t := range target {
			// Passing through 1 rounds away what would decay into slow subnormals.
			x[j] = x[j] + 1 + float32(s.Overshoot*(max(t-level, 0)-x[j])) - 1
		}
		copy(target, s.Cost[v*w:])
	}
}

// waterLevel returns the level above which the values sum to 1, by Newton's
// method from a guess. Cutting them off there is the projection onto the simplex.
func waterLevel(values []float32, level float32) float32 {
	last := 0
	for range values { // rounding could make it go round in circles
		var sums [Lanes]float32
		count := 0
		for j, t := range values {
			if t > level {
				sums[j%Lanes] += t
				count++
			}
		}
		if count == last {
			break
		}
		sum := ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
		level, last = (sum-1)/float32(count), count
	}
	return level
}
