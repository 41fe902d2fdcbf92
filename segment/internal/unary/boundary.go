package unary

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

// The boundary prior: a picture's rim is mostly background, so one click on an
// object is enough.
const (
	rimHeat                              = 1.5            // the whole rim's, relative to a usual stroke
	rimGeodesic, rimAppearance, rimPlace = 7.6, 33, 0.051 // what the rim lags behind a true mark in each cue

	claimWalk, claimWalkFloor                                 = 0.59, 0.06  // the weight of the random walk in a claim to the rim
	claimAppearance, claimAppearanceFloor, claimAppearanceCap = 1.8, 2, 140 // and of appearance
)

// claimRim lets the window's rim and the blank regions stand in for marks of
// the background, except where an object has the better claim. It adds
// their heat to the background's, and returns those that are likely background.
func claimRim(s *seeds.Seeds, all []cues, claim float32) (rim []int32) {
	open := slices.Concat(s.Blank, slices.DeleteFunc(slices.Clone(s.Rim), func(i int32) bool { return s.Pinned[i] >= 0 }))
	heat := make([]float32, len(s.Area))
	for _, i := range open {
		right := func(c cues) float32 {
			return claimWalk*kernel.Log(c.walk[i]+claimWalkFloor) - claimAppearance*kernel.Log(min(c.appearance[i], claimAppearanceCap)+claimAppearanceFloor)
		}
		object := right(all[1])
		for _, c := range all[2:] {
			object = max(object, right(c))
		}
		if lead := claim + right(all[0]) - object; lead > 0 {
			heat[i], rim = rimHeat*numeric.Sigmoid(lead)/float32(len(open)), append(rim, i)
		}
	}
	s.Diffuse(heat)
	for i, h := range heat {
		all[0].walk[i] += h
	}
	return rim
}

// includeRim counts the rim among the background's marks, at a handicap.
func (c cues) includeRim(rim []int32, nearest nearestNeighbour) {
	appearance, place := nearest.distances(rim)
	for i := range appearance {
		c.appearance[i], c.place[i] = min(c.appearance[i], appearance[i]+rimAppearance), min(c.place[i], place[i]+rimPlace)
	}
	for _, i := range rim {
		c.geodesic[i] = min(c.geodesic[i], rimGeodesic)
	}
}
