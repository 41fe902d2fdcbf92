package unary

import "github.com/kerf-cut/kerf/segment/internal/seeds"

const (
	trackedPairwise                  = 0.7
	trackedBeta                      = 1.5
	trackedColour, trackedNearColour = 0.2, 0.3
	trackedIsland, trackedSpare      = 0.8, 0.15
)

// Tracked returns the evidence for a frame of a sequence: the terms that other
// frames gave, and this one's own colours. The annealing begins at start.
func Tracked(s *seeds.Seeds, terms []Term, start []float32) *Sum {
	sources := []source{newColourModel(s, colourWeights{codebook: [2]float32{trackedColour, trackedNearColour}, balance: 0.5, pinned: 1, sharp: true})}
	for _, term := range terms {
		sources = append(sources, fixed(term))
	}
	sources = append(sources, newConnectivity(s, trackedIsland, trackedSpare))
	return newSum(s, Schedule{Pairwise: trackedPairwise, FirstBeta: trackedBeta, Inertia: 1.5, Start: start}, sources...)
}
