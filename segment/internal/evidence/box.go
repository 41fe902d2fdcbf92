package evidence

import "github.com/kerf-cut/kerf/segment/internal/seeds"

const boxIsland, boxSpare = 4.5, 0.32 // an island's penalty, and the share of the largest piece that spares it

var (
	boxColour   = colourWeights{codebook: [2]float32{1.1, 0.52}, balance: 0.47, pinned: 1, sharp: true}
	boxSchedule = Schedule{Pairwise: 0.55, FirstBeta: 0.6, Inertia: 1.5}
)

// Box returns the evidence of a box, with any strokes in it: the object is
// walled off from the outside by outlines, differs from it in appearance, and
// spans the box. There are so many β stages.
func Box(s *seeds.Seeds, stages int) *Unary {
	tight := newTightness(s, stages)
	return newUnary(s, boxSchedule,
		newColourModel(s, boxColour),
		location(s, contrast(s)),
		tight,
		smoothing{s},
		&existence{tightness: tight},
		newConnectivity(s, boxIsland, boxSpare),
		strokesInBox(s),
	)
}
