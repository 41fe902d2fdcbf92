package relax

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/solver/internal/maxflow"
)

const (
	// maxRouters limits the memory for flows that are found side by side.
	maxRouters = 8
	// parallelArcs is the size from which a flow is worth a goroutine.
	parallelArcs = 2000
)

// newRouters returns a pool of empty networks, each for one flow at a time.
func newRouters() chan *maxflow.Network {
	routers := make(chan *maxflow.Network, min(maxRouters, runtime.GOMAXPROCS(0)))
	for range cap(routers) {
		routers <- &maxflow.Network{}
	}
	return routers
}

// repair returns a bound that is mostly far better than the last call of bound
// gave, and the arcs that it visited. The iteration soon knows what each node
// should pay, but is slow to carry the last small flows a long way. With those
// payments fixed the parts are independent, and a maximum flow for each lifts
// its prices to them wherever that can be done.
func (r *relaxation) repair(ctx context.Context) (bound float64, work int, err error) {
	payment := r.payments()
	lowest := slices.Repeat([]float64{math.Inf(1)}, len(payment))
	grain := 1
	if len(r.half) < parallelArcs {
		grain = r.k
	}
	var mu sync.Mutex
	parallel.For(r.k, grain, func(lo, hi int) {
		n := <-r.routers
		defer func() { r.routers <- n }()
		for j := lo; j < hi && ctx.Err() == nil; j++ {
			price := r.route(ctx, n, j, payment)
			mu.Lock()
			for v, p := range price {
				lowest[v] = min(lowest[v], p)
			}
			work += n.Work
			mu.Unlock()
		}
	})
	if err := ctx.Err(); err != nil {
		return 0, 0, err
	}
	bound = r.fixed
	for _, p := range lowest {
		bound += p
	}
	return bound, work, nil
}

// payments returns each node's prices, averaged by its shares of the parts.
func (r *relaxation) payments() []float64 {
	payment := make([]float64, len(r.Stride))
	for v := range payment {
		price, sum, total := r.price[v*r.k:][:r.k], 0.0, 0.0
		for j, x := range r.x(v) {
			if x > trace && !r.banned[v*r.k+j] {
				sum += float64(float64(x) * price[j])
				total += float64(x)
			}
		}
		if payment[v] = slices.Min(price); total > 0 {
			payment[v] = sum / total
		}
	}
	return payment
}

// trace is the share of a part that may be no more than float32's rounding.
const trace = 1e-4

// route returns the free nodes' prices for part j, once its flow is repaired.
func (r *relaxation) route(ctx context.Context, n *maxflow.Network, j int, payment []float64) []float64 {
	g := r.g
	if n.Flow == nil {
		*n = maxflow.Network{
			Start: g.Start, Head: g.Head, Reverse: g.Reverse, Capacity: r.half,
			Flow: make([]float64, len(g.Head)), Supply: make([]float64, g.Nodes()),
		}
	}
	n.Work = 2 * len(g.Head)
	for e, a := range r.arcs {
		f := flowOf(r.Flow[e*r.Width+j], r.half[a])
		n.Flow[a], n.Flow[g.Reverse[a]] = f, -f
	}
	for v := range payment {
		n.Supply[r.k+v] = payment[v] - r.charge(v*r.k+j)
	}
	_, _ = n.Cut(ctx) // it fails only when ctx ends, which repair sees
	// Prices are summed afresh, so that the bound rests on the flows alone.
	price := n.Supply[r.k:]
	for v := range price {
		price[v] = r.charge(v*r.k + j)
		for _, f := range n.Flow[g.Start[r.k+v]:g.Start[r.k+v+1]] {
			price[v] += f
		}
	}
	return price
}
