package evidence

import (
	"github.com/kerf-cut/kerf/segment/internal/learned"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const boxSpare = 0.32 // the share of the largest piece that spares an island

// boxWeights weigh the evidence of a box.
type boxWeights struct {
	colour, localColour           float32
	contrast, tightness float32
	filtered, network             float32 // the network, before the edge-aware filter and after it
	smallSide                     float32 // in a box of this many pixels a side, the network counts double
	island, marks, pairwise       float32
}

var (
	boxAlone = boxWeights{
		colour: 1.1, localColour: 0.5, contrast: 0.6, tightness: 1.2,
		filtered: 0.6, network: 0.45, smallSide: 100, island: 0.8, marks: 1, pairwise: 0.35,
	}
	boxPretrained = boxWeights{
		colour: 0.6, localColour: 0.4, contrast: 0.3, tightness: 0.3,
		filtered: 0.3, network: 0.6, smallSide: 100, island: 0.3, marks: 1, pairwise: 0.2,
	}
)

// Box returns the evidence of a box, with any strokes in it: the object is where
// the network sees one, is walled off from the outside by outlines, differs from
// it in appearance, and spans the box. There are so many β stages.
func Box(s *seeds.Seeds, answer *learned.Map, stages int) *Unary {
	w := boxAlone
	if answer.Pretrained {
		w = boxPretrained
	}
	// A small box has few pixels to fit colours to, and the network sees them all.
	trust, odds := 1+w.smallSide/numeric.Sqrt(float32(numeric.Area(s.Box))), network(s, answer)
	return newUnary(s, Schedule{Pairwise: w.pairwise, FirstBeta: 0.6, Inertia: 1.5},
		newColourModel(s, colourWeights{codebook: [2]float32{w.colour, w.localColour}, balance: 0.47, pinned: 1, sharp: true}),
		contrast(s).times(w.contrast),
		newTightness(s, w.tightness, stages),
		odds.times(trust*w.filtered),
		smoothing{s},
		odds.times(trust*w.network),
		&existence{Seeds: s, gain: slabGain * gainStages / float32(stages)},
		newConnectivity(s, w.island, boxSpare),
		strokesInBox(s).times(w.marks),
	)
}
