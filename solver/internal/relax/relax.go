// Package relax bounds the multiway cut from below by its simplex relaxation
// (Călinescu, Karloff and Rabani), in which node v is a point xᵥ of the simplex
// and an edge costs w/2·‖xᵤ − xᵥ‖₁.
//
// In the dual, each edge carries a flow of each part, of at most w/2 either
// way. A node's price for a part is what its terminal edges would cost there,
// plus its net outflow. Whatever the flows, no cut weighs less than the sum of
// each node's lowest price, so the bound holds however early the work stops.
package relax

import (
	"math"
	"slices"

	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// Both constants change only how fast the iteration converges.
const (
	// balance lengthens the steps of the flows and shortens those of x.
	balance = 0.5
	// overshoot stretches every step. It must be below 2.
	overshoot = 1.4
)

// relaxation solves primal and dual together by the first-order method of
// Chambolle and Pock, with a step size for each node and edge.
type relaxation struct {
	k     int
	links []link
	fixed float64   // the weight between terminals
	cost  []float64 // by node and part: the terminal edges cut
	step  []float64 // by node
	price []float64 // scratch, by node and part
	state
}

// link is an edge between free nodes. Its ends are offsets of rows.
type link struct {
	u, v int32
	half float64
}

// state is what a branch of the search starts from.
type state struct {
	x      []float64 // by node and part
	flow   []float64 // by link and part
	banned []float64 // by node and part: 0, or +Inf where the branch rules it out
}

func (s state) clone() state {
	return state{slices.Clone(s.x), slices.Clone(s.flow), slices.Clone(s.banned)}
}

// newRelaxation starts from the partition part, which cuts the weight upper.
// No better cut holds a heavier edge than that, so weights are capped there,
// which keeps "infinite" ones from drowning the rest in rounding error.
func newRelaxation(g *sparse.Graph, part []int32, upper float64) *relaxation {
	k := g.K
	size := (g.Nodes() - k) * k
	r := &relaxation{k: k, cost: make([]float64, size), step: make([]float64, size/k), price: make([]float64, size)}
	for e := range g.Edges {
		u, v, w := int(e.U)-k, int(e.V)-k, min(e.Weight, upper)
		switch {
		case v < 0:
			r.fixed += w
		case u < 0:
			for j := range k {
				if j != int(e.U) {
					r.cost[v*k+j] += w
				}
			}
		default:
			r.links = append(r.links, link{int32(u * k), int32(v * k), w / 2})
			r.step[u] += w / 2
			r.step[v] += w / 2
		}
	}
	r.state = state{make([]float64, size), make([]float64, len(r.links)*k), make([]float64, size)}
	for v, j := range part[k:] {
		r.x[v*k+int(j)] = 1
		r.step[v] = 1 / (balance * max(r.step[v], 1e-12*upper))
	}
	return r
}

// work returns the cost of one iteration, in edges times parts.
func (r *relaxation) work() int { return len(r.flow) + 3*len(r.x) }

// iterate moves the flows up their gradient and then x down its own.
func (r *relaxation) iterate() {
	k := r.k
	copy(r.price, r.cost)
	for e, l := range r.links {
		flow := r.flow[e*k:][:k]
		xu, xv := r.x[l.u:][:k], r.x[l.v:][:k]
		pu, pv := r.price[l.u:][:k], r.price[l.v:][:k]
		step := balance / 2 * l.half
		for j, old := range flow {
			change := clamp(old+step*(xu[j]-xv[j]), l.half) - old
			flow[j] = old + overshoot*change
			pu[j] += old + 2*change
			pv[j] -= old + 2*change
		}
	}
	for v, step := range r.step {
		x, target, banned := r.x[v*k:][:k], r.price[v*k:][:k], r.banned[v*k:][:k]
		for j := range target {
			target[j] = x[j] - step*target[j] - banned[j]
		}
		level := waterLevel(target)
		for j, t := range target {
			if t -= level; t < 0 {
				t = 0
			}
			x[j] += overshoot * (t - x[j])
		}
	}
}

func clamp(f, limit float64) float64 {
	if math.Abs(f) > limit {
		return math.Copysign(limit, f)
	}
	return f
}

// waterLevel returns the level above which the values sum to 1. Cutting them
// off there is the projection onto the simplex.
func waterLevel(values []float64) float64 {
	top := values[0]
	for _, t := range values {
		if t > top {
			top = t
		}
	}
	for level, above := top-1, len(values)+1; ; {
		sum, count := 0.0, 0
		for _, t := range values {
			if t > level {
				sum += t
				count++
			}
		}
		if count <= 1 || count >= above {
			return level
		}
		level, above = (sum-1)/float64(count), count
	}
}

// bound returns the value of the dual, and leaves the prices in r.price.
func (r *relaxation) bound() float64 {
	k := r.k
	for i, c := range r.cost {
		r.price[i] = c + r.banned[i]
	}
	for e, l := range r.links {
		for j, f := range r.flow[e*k:][:k] {
			f = clamp(f, l.half) // a long step may have overshot
			r.price[int(l.u)+j] += f
			r.price[int(l.v)+j] -= f
		}
	}
	sum := r.fixed
	for price := range slices.Chunk(r.price, k) {
		sum += slices.Min(price)
	}
	return sum
}
