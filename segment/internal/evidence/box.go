package evidence

import (
	"sync"

	"github.com/kerf-cut/kerf/segment/internal/learned"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	boxSpare = 0.32 // the share of the largest piece that spares an island
	// boxFirstBeta leaves the regions soft, if the network counts once.
	boxFirstBeta = 0.4
)

// boxWeights weigh the evidence of a box.
type boxWeights struct {
	colour              [2]float32 // for the whole window, and for a region's surroundings
	contrast, tightness float32
	filtered, network   float32 // the network, before the edge-aware filter and after it
	trust, smallTrust   float32 // multiply those; the second is over the box's side in pixels
	island, pairwise    float32
}

var (
	boxAlone = boxWeights{
		colour: [2]float32{1.1, 0.5}, contrast: 0.8, tightness: 1.2,
		filtered: 0.6, network: 0.45, trust: 0.4, smallTrust: 160, island: 0.8, pairwise: 0.35,
	}
	boxPretrained = boxWeights{
		colour: [2]float32{0.6, 0.4}, contrast: 0.3, tightness: 0.3,
		filtered: 0.45, network: 0.45, trust: 1, smallTrust: 100, island: 0.3, pairwise: 0.2,
	}
)

// Box returns the evidence of a box, with any strokes in it: the object is where
// the network sees one, is walled off from the outside by outlines, differs from
// it in appearance, and spans the box. There are so many β stages.
func Box(s *seeds.Seeds, answer *learned.Map, stages int) *Unary {
	var ahead sync.WaitGroup
	defer ahead.Wait()
	ahead.Go(s.PrepareSmoothing)

	w := boxAlone
	if answer.Pretrained {
		w = boxPretrained
	}
	// A small box has few pixels to fit colours to, and the network sees them all.
	trust, odds := w.trust+w.smallTrust/numeric.Sqrt(float32(numeric.Area(s.Box))), network(s, answer)
	return newUnary(s, Schedule{Pairwise: w.pairwise, FirstBeta: boxFirstBeta / trust, Inertia: 1.5},
		newColourModel(s, colourWeights{codebook: w.colour, balance: 0.47, pinned: 1, sharp: true}),
		contrast(s).times(w.contrast),
		newTightness(s, w.tightness, stages),
		odds.times(trust*w.filtered),
		smoothing{s},
		odds.times(trust*w.network),
		&existence{Seeds: s, gain: pushGain(stages)},
		newConnectivity(s, w.island, boxSpare),
		strokesInBox(s),
	)
}
