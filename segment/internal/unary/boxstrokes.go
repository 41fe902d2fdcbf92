package unary

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
)

const (
	boxMarkWeight              = 1.1       // a stroke's evidence within a box
	boxMarkReach, boxMarkFloor = 2.2, 0.29 // the geodesic distance over which it fades, and below which it is full
	partClaim                  = 1.5       // what a marked label needs to take from an unmarked one
)

// strokesInBox lets each stroke mend its own surroundings, and shares the
// object among several labels. A label with no marks keeps what is far from all.
func strokesInBox(s *seeds.Seeds) fixed {
	k, score := s.K, make([]float32, len(s.Area)*s.K)
	if k > 2 {
		var claim float32
		if slices.ContainsFunc(s.Marked[1:], func(marked []int32) bool { return len(marked) == 0 }) {
			claim = partClaim
		}
		among := strokeScores(s, manyLabels).Scores
		for i := range s.Area {
			best := slices.Max(among[i*k:][1:k])
			for j := 1; j < k; j++ {
				if len(s.Marked[j]) > 0 {
					score[i*k+j] = among[i*k+j] - best - claim
				}
			}
		}
	}
	numeric.Add(score, nearStrokes(s).Scores)
	return fixed{"strokes", score}
}

// nearStrokes lets each stroke speak for the surface round it.
func nearStrokes(s *seeds.Seeds) fixed {
	k, score := s.K, make([]float32, len(s.Area)*s.K)
	for j, marked := range s.Marked {
		if len(marked) > 0 {
			path := numeric.Filled(len(s.Area), superpixel.Far)
			geodesicFromMarks(s, path, j)
			for i, d := range path {
				score[i*k+j] += boxMarkWeight * kernel.Log(1+boxMarkReach/(d+boxMarkFloor))
			}
		}
	}
	return fixed{"strokes", score}
}
