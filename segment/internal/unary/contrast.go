package unary

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
)

const (
	contrastWeight, contrastFloor = 0.24, 2.7 // of the distance in appearance from the outside
	barrierWeight, barrierFloor   = 0.25, 0.5 // of the barrier distance from the outside
	boxJump, boxJumpPerDistance   = 1.5, 0.32 // see jumps
	boxRimBarrier, boxRimContrast = 3.2, 71   // what the picture's rim lags behind the outside
)

var contrastMetric = superpixel.Metric{Light: 1.2, Texture: 3, Place: 4.6}

// contrast is saliency against the outside of the box: it scores how each region
// differs from the outside, and its minimum barrier distance from there,
// relative to the rest of the box. The window's rim stands in for the outside
// where the box touches it.
func contrast(s *seeds.Seeds) fixed {
	appearance := s.Appearance(contrastMetric)
	unlike, unlikeRim := appearance.Distances(s.Blank), appearance.Distances(s.Rim)
	barrier := jumps(unlike, boxJump, boxJumpPerDistance)
	for _, i := range s.Rim {
		barrier[i] = min(barrier[i], boxRimBarrier)
	}
	for _, i := range s.Blank {
		barrier[i] = 0
	}
	step := make([]float32, len(s.Step))
	for e, t := range s.Step {
		step[e] = t * t * t // so that a path costs about as much as its worst step
	}
	s.Geodesic(barrier, step, func(int32) bool { return false })

	apart := make([]float32, len(barrier))
	inside := make([]float32, 0, len(barrier))
	for i := range apart {
		apart[i] = barrierWeight*kernel.Log(barrier[i]+barrierFloor) + contrastWeight*kernel.Log(min(unlike[i], unlikeRim[i]+boxRimContrast)+contrastFloor)
		if !s.IsBlank[i] {
			inside = append(inside, apart[i])
		}
	}
	slices.Sort(inside)
	score := make([]float32, len(apart)*s.K)
	for i, v := range apart {
		if !s.IsBlank[i] {
			score[i*s.K] = (inside[len(inside)/5]+inside[len(inside)*4/5])/2 - v
		}
	}
	return fixed{"contrast with the outside", score}
}
