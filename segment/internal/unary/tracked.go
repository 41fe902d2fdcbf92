package unary

import "github.com/kerf-cut/kerf/segment/internal/seeds"

const trackedNetwork, trackedColour, trackedPairwise, trackedBeta = 1, 0.2, 0.3, 0.5

// Tracked returns the terms of a frame of a sequence: what the trackers say, and the frame's own colours.
func Tracked(s *seeds.Seeds, beliefs []Belief) *Sum {
	sources, _ := networks(s, beliefs, trackedNetwork)
	colours := newColourModel(s, colourWeights{codebook: [2]float32{trackedColour, trackedColour}, balance: 0.5, pinned: 1, sharp: true})
	return newSum(s, Schedule{Pairwise: trackedPairwise, FirstBeta: trackedBeta, Inertia: boxInertia, Heed: usualHeed}, append(sources, colours)...)
}
