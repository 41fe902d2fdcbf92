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

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/solver/internal/maxflow"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// Both constants change only how fast the iteration converges.
const (
	// balance lengthens the steps of the flows and shortens those of x.
	balance = 1.2
	// overshoot stretches every step. It must be below 2.
	overshoot = 1.8
)

// relaxation solves primal and dual together by the first-order method of
// Chambolle and Pock, with a step size for each node and edge. The iteration
// runs in float32, but only proposes flows: bounds are summed in float64.
type relaxation struct {
	kernel.Simplices
	g       *sparse.Graph
	k       int
	unit    float64   // what a weight of 1 in Simplices is worth
	arcs    []int32   // by link, its arc in g
	half    []float64 // by arc, what may flow; 0 at a terminal
	fixed   float64   // the weight that every partition cuts
	cost    []float64 // by free node and part: the further terminal edges cut
	banned  []bool    // by free node and part: the branch rules it out
	price   []float64 // by free node and part, as of the last call of bound
	routers chan *maxflow.Network
}

// newRelaxation starts from the partition part, which cuts the weight upper.
// No better cut holds a heavier edge than that, so weights are capped there,
// which keeps "infinite" ones from drowning the rest in rounding error.
func newRelaxation(g *sparse.Graph, part []int32, upper float64) *relaxation {
	k, free, w := g.K, g.Nodes()-g.K, kernel.Width(g.K)
	r := &relaxation{
		g: g, k: k, unit: upper, fixed: g.Between(), half: make([]float64, len(g.Head)), routers: newRouters(),
		cost: make([]float64, free*k), price: make([]float64, free*k),
		Simplices: kernel.Simplices{
			Width: w, FlowStride: balance / 2, Overshoot: overshoot,
			X: make([]float32, free*w), Price: make([]float32, free*w),
			Cost:   slices.Repeat([]float32{float32(math.Inf(1))}, free*w),
			Stride: make([]float32, free), Level: make([]float32, free),
		},
	}
	for v := range free {
		cost, degree := r.cost[v*k:][:k], 0.0
		for a := g.Start[k+v]; a < g.Start[k+v+1]; a++ {
			u, weight := int(g.Head[a])-k, min(g.Weight[a], upper)
			if u < 0 {
				for j := range cost {
					if j != k+u {
						cost[j] += weight
					}
				}
				continue
			}
			r.half[a] = weight / 2
			degree += weight / 2
			if v < u {
				r.arcs = append(r.arcs, a)
				r.Links = append(r.Links, kernel.Link{U: int32(v * w), V: int32(u * w), Weight: r.narrow(weight / 2)})
			}
		}
		least := slices.Min(cost)
		r.fixed += least
		for j := range cost {
			cost[j] -= least
		}
		r.X[v*w+int(part[k+v])] = 1
		r.Stride[v] = float32(1 / (balance * max(degree/upper, faintest)))
	}
	r.Flow = make([]float32, len(r.Links)*w)
	return r
}

// faintest is the share of the cut below which the iteration ignores a weight.
const faintest = 1e-15

func (r *relaxation) narrow(weight float64) float32 {
	if weight < faintest*r.unit {
		return 0
	}
	return float32(weight / r.unit)
}

// ban makes banned the parts that are ruled out. Each node must keep one.
func (r *relaxation) ban(banned []bool) {
	r.banned = banned
	for v := range r.Stride {
		for j := range r.k {
			r.Cost[v*r.Width+j] = r.narrow(r.charge(v*r.k + j))
		}
	}
	copy(r.Price, r.Cost)
}

// charge returns an entry of cost, or +Inf if it is banned.
func (r *relaxation) charge(i int) float64 {
	if r.banned[i] {
		return math.Inf(1)
	}
	return r.cost[i]
}

func (r *relaxation) x(v int) []float32 { return r.X[v*r.Width:][:r.k] }

// flowOf returns what a share of Flow stands for. A long step may have overshot,
// and a full link hovers a rounding error short of 1.
func flowOf(share float32, half float64) float64 {
	if f := float64(share); math.Abs(f) < 1-1e-5 {
		return float64(f * half)
	}
	return math.Copysign(half, float64(share))
}

// bound returns the value of the dual, and sets the prices.
func (r *relaxation) bound() float64 {
	g, k := r.g, r.k
	for i := range r.price {
		r.price[i] = r.charge(i)
	}
	for e, a := range r.arcs {
		half := r.half[a]
		from, to := r.price[(int(g.Head[g.Reverse[a]])-k)*k:][:k], r.price[(int(g.Head[a])-k)*k:][:k]
		for j, share := range r.Flow[e*r.Width:][:k] {
			f := flowOf(share, half)
			from[j] += f
			to[j] -= f
		}
	}
	sum := r.fixed
	for price := range slices.Chunk(r.price, k) {
		sum += slices.Min(price)
	}
	return sum
}

// value returns the relaxed cut at x.
func (r *relaxation) value() float64 {
	sum := r.fixed
	for v := range r.Stride {
		for j, x := range r.x(v) {
			sum += float64(r.cost[v*r.k+j] * float64(x))
		}
	}
	for e, l := range r.Links {
		distance, other := 0.0, r.X[l.V:][:r.k]
		for j, x := range r.X[l.U:][:r.k] {
			distance += math.Abs(float64(x - other[j]))
		}
		sum += float64(r.half[r.arcs[e]] * distance)
	}
	return sum
}
