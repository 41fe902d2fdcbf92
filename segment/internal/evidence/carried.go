package evidence

import "github.com/kerf-cut/kerf/segment/internal/seeds"

const (
	carriedPairwise                  = 0.7
	carriedBeta                      = 1.5
	carriedColour, carriedNearColour = 0.2, 0.3
	carriedIsland, carriedSpare      = 0.8, 0.15
)

// Carried returns the evidence for a frame of a sequence: the terms that other
// frames gave, and this one's own colours. The annealing begins at start.
func Carried(s *seeds.Seeds, terms []Term, start []float32) *Unary {
	sources := []source{newColourModel(s, colourWeights{codebook: [2]float32{carriedColour, carriedNearColour}, balance: 0.5, pinned: 1, sharp: true})}
	for _, term := range terms {
		sources = append(sources, fixed(term))
	}
	sources = append(sources, newConnectivity(s, carriedIsland, carriedSpare))
	return newUnary(s, Schedule{Pairwise: carriedPairwise, FirstBeta: carriedBeta, Inertia: 1.5, Start: start}, sources...)
}
