package track

import (
	"image"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
)

const (
	nearOdds, returnOdds = 0.3, -0.5 // where a seen object is expected, and a hidden one
	farWeight            = 1.5       // for each of the object's sides from there
	geodesicWeight       = 0.2       // of the logarithm of the geodesic distance
)

const farthest, farthestGeodesic = 1.5, 10 // past these, all is equally far

// distance scores how far each region lies from where the object is expected.
func (s *scene) distance(o subject) []float32 {
	var expected []int32
	score := numeric.Filled(len(s.Area), superpixel.Far)
	for i, q := range s.prior[o.column] {
		at := image.Pt(int(s.looks.X[i]), int(s.looks.Y[i]))
		behindAnother := !o.Whole && o.Hidden == 0 && at.In(o.Box) && s.prior[0][i] < 0.5
		if q > 0.5 || behindAnother || s.other != nil && s.other.GrayAt(at.X, at.Y).Y == o.Label {
			expected, score[i] = append(expected, int32(i)), 0
		}
	}
	if len(expected) == 0 {
		reach := o.Side * float32(2+o.Hidden)
		for i := range score {
			x, y := s.looks.X[i]-o.X, s.looks.Y[i]-o.Y
			score[i] = returnOdds - farWeight*min(numeric.Sqrt(x*x+y*y)/reach, farthest)
		}
		return score
	}
	s.Geodesic(score, s.Graph.Step, func(int32) bool { return false })
	places, sites := make([]kernel.Point, len(score)), make([]kernel.Point, len(expected))
	for i := range places {
		places[i] = kernel.Point{s.looks.X[i] / o.Side, s.looks.Y[i] / o.Side}
	}
	for n, i := range expected {
		sites[n] = places[i]
	}
	_, squares := kernel.NewCloud(places).Nearest(sites)
	for i, square := range squares {
		score[i] = nearOdds - farWeight*min(numeric.Sqrt(square), farthest) - geodesicWeight*kernel.Log(1+min(score[i], farthestGeodesic))
	}
	return score
}
