package segment

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/parallel"
)

// strokePrior is the evidence of strokes: a region belongs with the marks that
// it resembles, and that it can reach without crossing an outline.
type strokePrior struct {
	strokeWeights
	score   []float32
	islands *islands
}

// strokeWeights weigh the evidence of strokes.
type strokeWeights struct {
	object, background cueWeights
	claim              float32 // the log-odds that the rim is background
	colour             float32 // multiplies the weights of the colour model
	island             float32 // the penalty for a piece with no mark in it
}

// cueWeights multiply the logarithms of a label's cues.
type cueWeights struct{ heat, path, unlike, away, bias float32 }

// cues say, by region, how near it is to one label's marks.
type cues struct {
	heat   []float32 // its temperature when the marks are heated
	path   []float32 // the toll of the cheapest way there
	unlike []float32 // the squared distance to the most similar marked region
	away   []float32 // the squared distance as the crow flies
}

func newStrokePrior(s *solve) *strokePrior {
	w := oneObject
	if len(s.seeds[0]) == 0 {
		w.claim, w.background.bias = aloneClaim, aloneBias
	} else if s.k > 2 {
		w = manyLabels
	}
	return &strokePrior{w, s.strokeScores(w), newIslands(s)}
}

func (p *strokePrior) style() style { return strokeStyle(p.colour, strokeBond) }

func (p *strokePrior) refine(score, soft []float32, progress float32) {
	add(score, p.score)
	if progress > islandsFrom {
		p.islands.find(soft, spareNone)
		p.islands.penalise(score, p.island)
	}
}

func (s *solve) strokeScores(w strokeWeights) []float32 {
	looks, places := newSpace(s.points(metric{markLight, markTexture, markPlace})), newSpace(s.places())
	all := make([]cues, s.k)
	parallel.For(s.k, 1, func(j, _ int) {
		all[j] = cues{heat: s.heatFrom(j), unlike: looks.gaps(s.seeds[j]), away: places.gaps(s.seeds[j])}
	})
	rim := s.claimRim(all, w.claim)

	byColumn := make([][]float32, s.k)
	parallel.For(s.k, 1, func(j, _ int) {
		c, weights := all[j], w.object
		c.path = jumps(c.unlike, strokeJump, strokeJumpLook)
		if j == 0 {
			weights = w.background
			unlike, away := looks.gaps(rim), places.gaps(rim)
			for i := range unlike {
				c.unlike[i], c.away[i] = min(c.unlike[i], unlike[i]+rimLook), min(c.away[i], away[i]+rimPlace)
			}
			for _, i := range rim {
				c.path[i] = min(c.path[i], rimPath)
			}
		}
		s.spreadFromMarks(c.path, j)
		byColumn[j] = c.scores(weights)
	})

	score := make([]float32, len(s.area)*s.k)
	for j, column := range byColumn {
		for i, v := range column {
			score[i*s.k+j] = v
		}
	}
	return score
}

// scores sums the cues, each relative to its usual size so that the weights
// bias no label. It overwrites them.
func (c cues) scores(w cueWeights) []float32 {
	const usualHeat, usualPath, usualUnlike, usualAway = 0.25, 4, 40, 0.03
	for i, heat := range c.heat {
		c.heat[i] = w.bias + w.heat*kernel.Log((heat+coldest)/usualHeat) -
			w.path*kernel.Log((min(c.path[i], longestPath)+pathFloor)/usualPath) -
			w.unlike*kernel.Log((min(c.unlike[i], lookCap)+lookFloor)/usualUnlike) -
			w.away*kernel.Log((min(c.away[i], 4)+placeFloor)/usualAway)
	}
	return c.heat
}

// heatFrom returns the temperatures when a column's marks are heated. A long
// stroke gives more heat than a click, but far from in proportion.
func (s *solve) heatFrom(column int) []float32 {
	heat, seeds := make([]float32, len(s.area)), s.seeds[column]
	var sum float32
	for _, i := range seeds {
		heat[i] = s.covered[int(i)*s.k+column] * s.area[i]
		sum += heat[i]
	}
	total := pow(float32(len(seeds))/usualSeeds, heatGrowth)
	for _, i := range seeds {
		heat[i] *= total / sum
	}
	s.heat().Settle(heat)
	return heat
}

// claimRim lets the window's rim and the blank regions stand in for marks of
// the background, except where an object has the better claim. It adds
// their heat to the background's, and returns those that are likely background.
func (s *solve) claimRim(all []cues, claim float32) (rim []int32) {
	open := slices.Concat(s.blank, slices.DeleteFunc(slices.Clone(s.rim), func(i int32) bool { return s.pinned[i] >= 0 }))
	heat := make([]float32, len(s.area))
	for _, i := range open {
		right := func(c cues) float32 {
			return claimHeat*kernel.Log(c.heat[i]+claimFloor) - claimLook*kernel.Log(min(c.unlike[i], claimLookCap)+claimLookFloor)
		}
		object := right(all[1])
		for _, c := range all[2:] {
			object = max(object, right(c))
		}
		if lead := claim + right(all[0]) - object; lead > 0 {
			heat[i], rim = rimHeat*sigmoid(lead)/float32(len(open)), append(rim, i)
		}
	}
	s.heat().Settle(heat)
	for i, h := range heat {
		all[0].heat[i] += h
	}
	return rim
}
