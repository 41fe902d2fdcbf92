package solver

import (
	"math"
	"slices"

	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

const (
	// A phase transition is a stage at which the masses move more than at the
	// stages around it, by at least prominence times the largest move of the
	// run, and by more than the noise of a fixed point that is not quite reached.
	prominence = 0.2
	massNoise  = 1e-3
)

// watcher restates the annealer's stages for the graph as the caller gave it,
// and notes how the masses move.
type watcher struct {
	in           *instance
	observe      func(Stage)
	between      float64   // the weight between terminals
	seeds        []float64 // by part, how many of the caller's nodes are fixed in it
	p            []float32
	mass         []float64
	betas, moves []float64
}

// newWatcher returns nil if there is no observer.
func newWatcher(in *instance, whole *sparse.Graph, observe func(Stage)) *watcher {
	if observe == nil {
		return nil
	}
	w := &watcher{in: in, observe: observe, p: make([]float32, len(in.place)*in.k)}
	w.seeds = make([]float64, in.k)
	for _, place := range in.place {
		if int(place) < in.k {
			w.seeds[place]++
		}
	}
	w.between = whole.Between()
	return w
}

func (w *watcher) see(s Stage) {
	k, unit := w.in.k, w.in.unit()
	for v, place := range w.in.place {
		if row, i := w.p[v*k:][:k], int(place)-k; i < 0 {
			row[place] = 1
		} else {
			copy(row, s.P[i*k:])
		}
	}
	s.P = w.p
	s.Beta /= unit
	s.ExpectedCut = (s.ExpectedCut + w.between) * unit
	s.FreeEnergy = (s.FreeEnergy + w.between) * unit
	move := 0.0
	for j, free := range s.Mass {
		s.Mass[j] = (free*float64(w.in.nodes-k) + w.seeds[j]) / float64(len(w.in.place))
		if w.mass != nil {
			move += math.Abs(s.Mass[j]-w.mass[j]) / 2
		}
	}
	w.mass = slices.Clone(s.Mass)
	w.betas, w.moves = append(w.betas, s.Beta), append(w.moves, move)
	w.observe(s)
}

// transitions returns the β of each phase transition.
func (w *watcher) transitions() (betas []float64) {
	if w == nil {
		return nil
	}
	least := max(massNoise, prominence*slices.Max(w.moves))
	moves := slices.Concat(w.moves, []float64{0})
	for i := 1; i < len(w.moves); i++ {
		if moves[i] >= least && moves[i] > moves[i-1] && moves[i] >= moves[i+1] {
			betas = append(betas, w.betas[i])
		}
	}
	return betas
}
