package unary

import (
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	strokePairwise, strokeHeed  = 2.6, 0.35
	strokeNetwork, clickNetwork = 0.5, 4 // the weight of the networks beside strokes, and beside clicks alone
)

// strokeWeights weigh the evidence of strokes.
type strokeWeights struct {
	object, background cueWeights
	claim              float32 // the log-odds that the rim is background
	colour             float32 // multiplies the weights of the colour model
	island             float32 // the penalty for a piece with no mark in it
}

// cueWeights multiply the logarithms of a label's cues.
type cueWeights struct{ walk, geodesic, appearance, place, bias float32 }

var (
	// oneObject serves one object against the background, or any number against
	// the rim. A stroke covers little of either, so the random walk matters most.
	oneObject = strokeWeights{
		object:     cueWeights{walk: 1, geodesic: 0.6, appearance: 0.29, place: 0.11},
		background: cueWeights{walk: 0.48, geodesic: 0.51, appearance: 0.96, place: 0.11},
		claim:      3.8, colour: 0.56, island: 7.9,
	}
	// manyLabels serves a scene divided among three labels or more, where the
	// background is just another one and a label often has several pieces.
	manyLabels = strokeWeights{
		object:     cueWeights{walk: 0.38, geodesic: 0.67, appearance: 0.75, place: 0.076},
		background: cueWeights{walk: 0.3, geodesic: 0.67, appearance: 1.2, place: 0.076},
		claim:      0, colour: 0.47, island: 0.38,
	}
)

// Strokes returns the terms of strokes with no box: a region belongs with the
// marks that it resembles, and that it can reach without crossing an outline.
func Strokes(s *seeds.Seeds, beliefs []Belief, clicked bool) *Sum {
	w, trust := weightsFor(s), float32(strokeNetwork)
	if clicked && s.K == 2 {
		trust = clickNetwork
	}
	learned, cues := networks(s, beliefs, trust)
	if s.K > 2 {
		cues = 1
	}
	sum := seeded(s, w.colour, cues*strokePairwise, append(learned, strokeScores(s, w).times(cues), newConnectivity(s, cues*cues*w.island))...)
	sum.Heed, sum.Whole = strokeHeed, true
	return sum
}

func weightsFor(s *seeds.Seeds) strokeWeights {
	if len(s.Marked[0]) > 0 && s.K > 2 {
		return manyLabels
	}
	return oneObject
}

// seeded puts a colour model that trusts the pinned regions before the sources.
func seeded(s *seeds.Seeds, colour, pairwise float32, sources ...source) *Sum {
	model := newColourModel(s, colourWeights{codebook: [2]float32{colour, 0.41 * colour}, balance: 1, pinned: 4.1})
	return newSum(s, Schedule{Pairwise: pairwise, FirstBeta: 0.74, Inertia: 0.9, Heed: usualHeed}, append([]source{model}, sources...)...)
}

// cues say, by region, how near it is to one label's marks.
type cues struct {
	walk       []float32 // the density of a random walk from them
	geodesic   []float32 // the length of the shortest way there
	appearance []float32 // the squared distance to the most similar marked region
	place      []float32 // the squared distance as the crow flies
}

func strokeScores(s *seeds.Seeds, w strokeWeights) fixed {
	nearest := newNearestNeighbour(s)
	all := make([]cues, s.K)
	parallel.For(s.K, 1, func(j, _ int) {
		all[j].walk = randomWalk(s, j)
		all[j].appearance, all[j].place = nearest.distances(s.Marked[j])
	})
	rim := claimRim(s, all, w.claim)

	byColumn := make([][]float32, s.K)
	parallel.For(s.K, 1, func(j, _ int) {
		c, weights := all[j], w.object
		c.geodesic = jumps(c.appearance, strokeJump, strokeJumpPerDistance)
		if j == 0 {
			weights = w.background
			c.includeRim(rim, nearest)
		}
		geodesicFromMarks(s, c.geodesic, j)
		byColumn[j] = c.scores(weights)
	})

	score := make([]float32, len(s.Area)*s.K)
	for j, column := range byColumn {
		for i, v := range column {
			score[i*s.K+j] = v
		}
	}
	return fixed{"strokes", score}
}

// scores sums the cues, each relative to its usual size so that the weights
// bias no label. It overwrites them.
func (c cues) scores(w cueWeights) []float32 {
	for i, walk := range c.walk {
		c.walk[i] = w.bias + w.walk*walkScore(walk) - w.geodesic*geodesicCost(c.geodesic[i]) -
			w.appearance*appearanceCost(c.appearance[i]) - w.place*placeCost(c.place[i])
	}
	return c.walk
}
