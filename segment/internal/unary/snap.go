package unary

import "github.com/kerf-cut/kerf/segment/internal/seeds"

// Snap returns the terms of a loaded mask whose edges may move to where the networks see them.
func Snap(s *seeds.Seeds, beliefs []Belief) *Sum {
	sources, _ := networks(s, beliefs, 1)
	return newSum(s, Schedule{Pairwise: trackedPairwise, FirstBeta: trackedBeta, Inertia: boxInertia, Heed: boxHeed, Whole: true}, sources...)
}
