package unary

import (
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	absentPenalty = 8 // against a label that neither the mask nor a mark brings near

	snapWeight               = 1.8       // for the mask's own labels
	snapReach                = 0.084     // a region is free if its neighbours hold this share of another label
	snapPairwise, snapColour = 1.4, 0.43 // the weights of a boundary and of the colour models
)

// Snap returns the evidence of a loaded mask whose edges may move. It leaves the
// regions along those edges free, and pins the rest in s.
func Snap(s *seeds.Seeds, masks ...rle.Mask) *Sum {
	const pure = 0.98
	k, share := s.K, s.Shares(masks...)
	score := make([]float32, len(share))
	core := make([]int, k) // by column: the region that holds most of it
	for i := range s.Area {
		own := int(numeric.Argmax(share[i*k:][:k]))
		inner := share[i*k+own] > pure
		around := s.Around(int32(i))
		for j := range k {
			var near float32
			for _, to := range around {
				near += share[int(to)*k+j] / float32(len(around))
			}
			inner = inner && (j == own || near < snapReach)
			score[i*k+j] = snapWeight * (share[i*k+j] + near)
			if share[i*k+j]+near == 0 {
				score[i*k+j] = -absentPenalty
			}
			if share[i*k+j]*s.Area[i] > share[core[j]*k+j]*s.Area[core[j]] {
				core[j] = i
			}
		}
		if inner && s.Pinned[i] < 0 {
			s.Pinned[i] = int8(own)
		}
	}
	// A small object has no inner region, and must not be smoothed away.
	for j, i := range core {
		if share[i*k+j] > 0.5 && s.Pinned[i] < 0 {
			s.Pinned[i] = int8(j)
		}
	}
	return seeded(s, snapColour, snapPairwise, fixed{"the mask", score})
}
