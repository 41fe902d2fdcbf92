package unary

import (
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

// Fitted on the training photos.
const (
	overlapColour, overlapPairwise = 0.4, 0.5
	claimOdds                      = 4        // of either against the background
	sizeWeight                     = 0.5      // against a claim's area: the smaller is in front
	insideWeight, insideFloor      = 0.3, 0.1 // against the share of it that the other lacks
	lowWeight                      = 0.6      // against its foot, which what stands nearer hides
)

// Overlap returns the terms of the pixels that two objects claim, and pins all others in s.
// The prior also serves on the pixels.
func Overlap(s *seeds.Seeds, claims [2]rle.Mask, both rle.Mask) (_ *Sum, prior Belief) {
	const side = 8
	own := [2]rle.Mask{claims[0].Subtract(both), claims[1].Subtract(both)}
	s.Pins[0] = s.InWindow(rle.FromRect(s.Window).Subtract(claims[0]).Subtract(claims[1]))
	prior = Belief{model.Traits{Name: "size and place", Weight: 1, Cues: 1}, make([]*model.Odds, 3)}
	for n, claim := range claims {
		s.Pins[n+1] = s.Pins[n+1].Union(s.InWindow(own[n]))
		area, box, odds := float32(claim.Area()), claim.Bounds(), make([]float32, side*side)
		for i := range odds {
			down := (float32(s.Window.Min.Y-box.Min.Y) + (float32(i/side)+0.5)/side*float32(s.Window.Dy())) / float32(box.Dy())
			odds[i] = claimOdds - sizeWeight*kernel.Log(area/float32(both.Area())) - insideWeight*kernel.Log(float32(own[n].Area())/area+insideFloor) - lowWeight*(2*down-1)
		}
		prior.Odds[n+1] = &model.Odds{Window: s.Window, Side: side, Values: odds}
	}
	share, contested := s.Shares(own[0], own[1]), s.Cover(both)
	for i, r := range s.Regions.Nodes {
		if share[i*s.K] -= contested[i*s.K] / r.Area; s.Pinned[i] < 0 && contested[i*s.K] < r.Area/2 {
			s.Pinned[i] = int8(numeric.Argmax(share[i*s.K:][:s.K]))
		}
	}
	return seeded(s, overlapColour, overlapPairwise, network(s, prior), nearStrokes(s)), prior
}
