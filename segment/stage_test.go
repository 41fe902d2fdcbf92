package segment

import (
	"math"
	"testing"

	"github.com/kerf-cut/kerf/segment/internal/refine"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/solver"
)

// The mass drifts evenly with ln β, which moves most in the long first step, and it jumps near β = 4.
func TestATransitionIsWhereTheMassJumpsWhateverTheSchedule(t *testing.T) {
	for _, growth := range []float64{1.1, 1.3, 1.5} {
		s := &solve{Seeds: &seeds.Seeds{K: 2}}
		for i := -1; i < int(3/math.Log(growth)); i++ {
			beta := max(math.Pow(growth, float64(i))*float64(min(i+1, 1)), 1.0/16)
			mass := 0.3 + 0.04*math.Log(beta) + 0.1*math.Tanh(4*math.Log(beta/4))
			s.record(solver.Stage{Beta: beta}, refine.Layer{}, []float64{1 - mass, mass})
		}
		s.complete(0)
		var marked []float64
		for _, stage := range s.stages {
			if stage.Transition {
				marked = append(marked, stage.Beta)
			}
		}
		if len(marked) != 1 || marked[0] < 4 || marked[0] > 4*growth {
			t.Errorf("with steps of %v, transitions are marked at %v", growth, marked)
		}
	}
}
