package solver

import (
	"context"
	"runtime"

	"github.com/kerf-cut/kerf/internal/kernel"
)

// Annealer holds the soft assignments p(j|i) of a [Problem] and lowers the
// free energy
//
//	L = D − (1/β) Σᵢ dᵢ·Hᵢ
//
// where D is the expected cut, Hᵢ the entropy of node i and dᵢ its Degree.
// Each update is the exact minimum of L in one node, so L never rises at a
// fixed β. A pass costs O(K·|E|) and allocates nothing. Nodes that share no
// edge are updated in parallel, with the same result on any number of cores.
//
// Use it to steer the annealing yourself: between calls, the values in the
// problem's Pull, Weight and Degree, and in P, may be changed.
type Annealer struct {
	mesh    kernel.Mesh
	degree  []float32
	phases  []phase
	stale   []uint32 // 1 where a neighbour has moved since the node's update
	scratch []scratch
}

// NewAnnealer returns an annealer with every p(j|i) at 1/K. It shares the
// problem's arrays, and fails if they do not fit together.
func NewAnnealer(p *Problem) (*Annealer, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	a := &Annealer{
		mesh: kernel.Mesh{
			K: p.K, Start: p.Start, Neighbor: p.Neighbor, Weight: p.Weight, Pull: p.Pull,
			P: make([]float32, len(p.Pull)),
		},
		degree: p.Degree,
		phases: plan(p),
		stale:  make([]uint32, p.nodes()),
	}
	uniform := 1 / float32(p.K)
	for i := range a.mesh.P {
		a.mesh.P[i] = uniform
	}
	workers := min(runtime.GOMAXPROCS(0), 1+len(p.Neighbor)/edgesPerWorker)
	for range workers {
		a.scratch = append(a.scratch, newScratch(min(batchSize, p.nodes()), p.K))
	}
	return a, nil
}

// P returns the annealer's own array, with p(j|i) at index i*K+j.
func (a *Annealer) P() []float32 { return a.mesh.P }

// Relax repeats p(j|i) ∝ exp(β/dᵢ · Σₘ wᵢₘ·p(j|m)) until p rests, for at most
// the given number of passes. If ctx ends first it returns ctx's error.
func (a *Annealer) Relax(ctx context.Context, beta float64, passes int) error {
	s := sweep{Annealer: a, done: ctx.Done(), beta: float32(beta), passes: passes}
	s.run()
	return ctx.Err()
}

// relaxAtOnce is Relax as the paper prints it: all nodes are updated from the
// same old p, each with a loop of weight lambda, and at one temperature.
func (a *Annealer) relaxAtOnce(ctx context.Context, beta, lambda float64, passes int) error {
	k, width := a.mesh.K, kernel.Width(a.mesh.K)
	nodes, scale := make([]int32, len(a.stale)), make([]float32, len(a.stale))
	for i := range nodes {
		nodes[i], scale[i] = int32(i), float32(beta)
	}
	rows := make([]float32, len(nodes)*width)
	for moved := true; moved && passes > 0 && ctx.Err() == nil; passes-- {
		a.mesh.Fields(rows, nodes)
		for i, p := range a.mesh.P {
			rows[i/k*width+i%k] += float32(float32(lambda) * p)
		}
		kernel.Softmax(rows, scale, k)
		moved = false
		for i := range nodes {
			moved = replace(a.mesh.P[i*k:][:k], rows[i*width:]) || moved
		}
	}
	return ctx.Err()
}
