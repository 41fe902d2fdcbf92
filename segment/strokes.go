package segment

import (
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
	looks, places := make([]kernel.Point, n), make([]kernel.Point, n)
	for i, l := range s.looks {
		looks[i], places[i] = l.point(markLight, markGrain, markPlace), kernel.Point{l.x, l.y}
	}
	lookCloud, placeCloud := kernel.NewCloud(looks), kernel.NewCloud(places)
	nearest := func(c kernel.Cloud, points []kernel.Point, regions []int32) []float32 {
		sites := make([]kernel.Point, len(regions))
		for r, i := range regions {
			sites[r] = points[i]
		}
		_, distance := c.Nearest(sites)
		return distance
	}

	score := make([]float32, n*k)
	parallel.For(k, 1, func(j, _ int) {
		var rim []int32
		if j == 0 {
			rim = s.openRim()
		}
		path := s.pathsFrom(j, rim, rimPath)
		unlike, away := nearest(lookCloud, looks, s.seeds[j]), nearest(placeCloud, places, s.seeds[j])
		var bias float32
		if j == 0 {
			bias = backgroundBias
			rimUnlike, rimAway := nearest(lookCloud, looks, rim), nearest(placeCloud, places, rim)
			for i := range n {
				unlike[i], away[i] = min(unlike[i], rimLookGain*rimUnlike[i]+rimLook), min(away[i], rimAway[i]+rimPlace)
			}
			if len(s.seeds[0]) == 0 {
				bias = aloneBias
			}
		}
		bias += seedCountWeight * kernel.Log(float32(len(s.seeds[j])+len(rim)/16+1))
		for i := range n {
			score[i*k+j] = bias - pathWeight*kernel.Log(path[i]+pathFloor) -
				lookWeight*kernel.Log(min(unlike[i], far)+lookFloor) - placeWeight*kernel.Log(min(away[i], far)+placeFloor)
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
