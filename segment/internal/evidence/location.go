package evidence

import (
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	boxBias                 = 0.54       // for the object, everywhere in the box
	centreWeight            = 1.9        // against it, by the squared distance from the centre
	insetWeight, insetFloor = 0.54, 0.11 // for it, by the distance from the nearest side
	outsideWeight           = 2.6        // against it, on surfaces that run on outside
)

// location is a centre prior: an object fills the middle of its box more often
// than the sides.
func location(s *seeds.Seeds) fixed {
	score := make([]float32, len(s.Area)*s.K)
	for i := range s.Area {
		if s.IsBlank[i] {
			score[i*s.K] = outsideWeight
			continue
		}
		u, v := placeInBox(s, i)
		offCentre, inset := (u-0.5)*(u-0.5)+(v-0.5)*(v-0.5), 4*min(u, v, 1-u, 1-v)
		numeric.Fill(score[i*s.K:][1:s.K], boxBias+insetWeight*kernel.Log(inset+insetFloor)-centreWeight*offCentre)
	}
	return fixed{"place in the box", score}
}

// placeInBox returns a region's centre as shares of the box's sides, below 1.
func placeInBox(s *seeds.Seeds, region int) (u, v float32) {
	r := &s.Regions.Nodes[region]
	u = min(max((r.X+0.5-float32(s.Fence.Min.X))/float32(max(s.Fence.Dx(), 1)), 0), 0.999)
	v = min(max((r.Y+0.5-float32(s.Fence.Min.Y))/float32(max(s.Fence.Dy(), 1)), 0), 0.999)
	return u, v
}
