package unary

import (
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	// The networks count before the edge-aware filter, and again after it. They count for more in a small box,
	// which has few pixels to fit colours to: the second figure is over its side.
	boxNetwork, boxSmallNetwork = 0.22, 70
	boxColour, boxNear          = 1.4, 0.5 // the colour models of the whole window, and of a region's surroundings
	boxContrast, boxTightness   = 1.4, 0.7
	boxPairwise, boxInertia     = 0.45, 1.5
	boxFirstBeta, boxHeed       = 0.17, 1.2
)

// Box returns the terms of a box, with any strokes in it: the object is where the networks
// see one, differs from the outside in appearance, and spans the box. There are so many β stages.
func Box(s *seeds.Seeds, beliefs []Belief, stages int) *Sum {
	var ahead sync.WaitGroup
	defer ahead.Wait()
	ahead.Go(s.PrepareSmoothing)
	trust := boxNetwork + boxSmallNetwork/numeric.Sqrt(float32(numeric.Area(s.Box)))
	learned, cues := networks(s, beliefs, trust)
	schedule := Schedule{Pairwise: cues * boxPairwise, FirstBeta: boxFirstBeta / (trust * beliefs[0].Weight), Inertia: boxInertia, Heed: boxHeed, Whole: true}
	return newSum(s, schedule, slices.Concat(
		[]source{
			newColourModel(s, colourWeights{codebook: [2]float32{cues * boxColour, cues * boxNear}, balance: 0.47, pinned: 1, sharp: true}),
			contrast(s).times(cues * cues * boxContrast),
			newTightness(s, cues*cues*boxTightness, stages),
		},
		learned, []source{smoothing{s}}, learned,
		[]source{&existence{Seeds: s, gain: pushGain(stages)}, strokesInBox(s)},
	)...)
}
