package segment

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/parallel"
)

// strokePrior is the evidence of strokes: a region belongs with the marks that
// it can reach without crossing an outline, and that it resembles.
type strokePrior struct {
	*solve
	score   []float32
	islands *islands
}

func newStrokePrior(s *solve) *strokePrior {
	return &strokePrior{s, s.strokeScores(), newIslands(s)}
}

func (p *strokePrior) style() style {
	return style{
		colour:    colourWeights{[2]float32{strokeGlobal, strokeLocal}, strokeFloor, strokeBalance, strokePinned, strokeSharp},
		bond:      strokeBond,
		firstBeta: strokeFirstBeta, inertia: strokeInertia,
	}
}

func (p *strokePrior) scores(dst, soft []float32, progress float32) {
	copy(dst, p.score)
	if progress > strokeIslandFrom {
		p.islands.find(soft, 2)
		p.islands.penalise(dst, strokeHole, strokeIsland)
	}
}

// pathsFrom returns the cost of the way from a column's marks to each region.
// Paths also start from the given regions, at a cost.
func (s *solve) pathsFrom(column int, also []int32, cost float32) []float32 {
	distance := filled(len(s.area), far)
	for _, i := range also {
		distance[i] = cost
	}
	for _, i := range s.seeds[column] {
		distance[i] = 0
	}
	s.spread(distance, s.toll, func(i int32) bool { return s.pinned[i] >= 0 && int(s.pinned[i]) != column })
	return distance
}

func (s *solve) strokeScores() []float32 {
	n, k := len(s.area), s.k
	looks, places := newSpace(s.points(metric{markLight, markGrain, markPlace})), newSpace(s.places())
	type cues struct{ path, unlike, away, heat, kin []float32 }
	all := make([]cues, k)
	parallel.For(k, 1, func(j, _ int) {
		c := cues{s.pathsFrom(j, nil, 0), looks.gaps(s.seeds[j]), places.gaps(s.seeds[j]), make([]float32, n), nil}
		var sum float32
		for _, i := range s.seeds[j] {
			c.heat[i] = pow(s.covered[int(i)*k+j]*s.area[i], heatCover)
			sum += c.heat[i]
		}
		scale := pow(float32(len(s.seeds[j]))/20+0.01, heatCount) / sum
		for _, i := range s.seeds[j] {
			c.heat[i] *= scale
		}
		s.heat.Settle(c.heat)
		all[j] = c
	})
	special, claim := float32(1), rimClaim
	if len(s.seeds[0]) == 0 {
		claim = aloneClaim
	} else if k > 2 {
		special, claim = manySpecial, manyClaim
	}
	// The rim is background, except where an object's marks have the better claim.
	rimHeat, path := make([]float32, n), slices.Clone(all[0].path)
	var rim []int32
	open := s.openRim()
	for _, i := range open {
		own := func(j int) float32 {
			return claimHeat*kernel.Log(all[j].heat[i]+claimHeatFloor) - claimLook*kernel.Log(min(all[j].unlike[i], claimLookCap)+lookFloor)
		}
		best := own(1)
		for j := 2; j < k; j++ {
			best = max(best, own(j))
		}
		trust := 1 / (1 + kernel.Exp(min(80, best-own(0)-claim)))
		rimHeat[i] = rimHeatGain * trust / float32(len(open))
		path[i] = min(path[i], rimPath/(trust+0.01))
		if trust > 0.5 {
			rim = append(rim, i)
		}
	}
	s.heat.Settle(rimHeat)
	s.spread(path, s.toll, func(i int32) bool { return s.pinned[i] > 0 })
	rimUnlike, rimAway := looks.gaps(rim), places.gaps(rim)
	bg := &all[0]
	bg.path = path
	for i := range n {
		bg.unlike[i], bg.away[i] = min(bg.unlike[i], rimLookGain*rimUnlike[i]+rimLook), min(bg.away[i], rimAway[i]+rimPlace)
		bg.heat[i] += rimHeat[i]
	}

	score := make([]float32, n*k)
	parallel.For(k, 1, func(j, _ int) {
		c := all[j]
		wp, wl, wa, wh, bias := pathWeight, lookWeight, placeWeight, heatWeight, float32(0)
		if j == 0 {
			bias = special * backgroundBias
			if len(s.seeds[0]) == 0 {
				bias = aloneBias
			}
			wp, wl, wa, wh = wp*pow(bgPath, special), wl*pow(bgLook, special), wa*pow(bgPlace, special), wh*pow(bgHeat, special)
		}
		bias += seedCountWeight * kernel.Log(float32(len(s.seeds[j])+1)/20)
		for i := range n {
			score[i*k+j] = bias - wp*kernel.Log((c.path[i]+pathFloor)/4) + wh*kernel.Log((c.heat[i]+heatLogFloor)*heatLeak) -
				wl*kernel.Log((min(c.unlike[i], lookCap)+lookFloor)/40) - wa*kernel.Log((min(c.away[i], 4)+placeFloor)/0.03)
		}
	})
	return score
}

// openRim returns the regions that stand in for the background: those on the
// window's edge that no object has claimed, and the blank ones.
func (s *solve) openRim() []int32 {
	rim := append([]int32(nil), s.blank...)
	for _, i := range s.rim {
		if s.pinned[i] < 0 {
			rim = append(rim, i)
		}
	}
	return rim
}
