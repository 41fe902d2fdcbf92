package unary

import (
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
)

const (
	absentPenalty                        = 8          // against a label that neither the mask nor a mark brings near
	correctionKeep                       = 2.5        // for the mask's own labels
	correctionHeat                       = 9          // for a mark's label, on the surface under it
	correctionReach                      = 0.2        // the share of the window's side beyond which nothing changes
	correctionPairwise, correctionColour = 0.82, 0.17 // the weights of a boundary and of the colour models
)

// Correct returns the evidence of marks that contradict a loaded mask. The mask
// is in doubt only where such a mark is near, and most on the surface that the
// mark lies on; all else is pinned in s. Open holds, by column, the pixels that a mark may bring it to.
func Correct(s *seeds.Seeds, mask rle.Mask, wrong []rle.Mask) (u *Sum, open []rle.Mask) {
	n, k := len(s.Area), s.K
	share, cover := s.Shares(mask), s.Cover(wrong...)
	score, reached := make([]float32, n*k), make([]uint32, n)
	for at, v := range share {
		score[at] = correctionKeep * v
		if v == 0 {
			score[at] = -absentPenalty
		}
	}
	places := s.Places()
	for j := range k {
		var sites []int32
		path := numeric.Filled(n, superpixel.Far)
		for i := range n {
			if cover[i*k+j] > 0 {
				path[i], sites = 0, append(sites, int32(i))
			}
		}
		if len(sites) == 0 {
			continue
		}
		// Paths stay within the mistake: they end where the mask is already right.
		s.Geodesic(path, s.Step, func(i int32) bool { return path[i] > 0 && share[int(i)*k+j] > 0.5 })
		away := places.Distances(sites)
		warmth := warmthFrom(s, sites)
		for i := range n {
			if out := away[i] / (correctionReach * correctionReach); path[i] < superpixel.Far && out < 1 {
				reached[i] |= 1 << j
				score[i*k+j] = correctionKeep*share[i*k+j] + correctionHeat*(1-out*out)*warmth[i]*warmth[i]*warmth[i]
			}
		}
	}
	for i, columns := range reached {
		if columns == 0 && s.Pinned[i] < 0 {
			s.Pinned[i] = int8(numeric.Argmax(share[i*k:][:k]))
		}
	}
	for j := range k {
		open = append(open, s.Pixels(func(region int32) bool { return reached[region]>>j&1 != 0 }))
	}
	return seeded(s, correctionColour, correctionPairwise, fixed{"the mask and its strokes", score}), open
}

// warmthFrom returns the temperatures with the given regions held at about 1.
// A surface enclosed by an outline warms through, and an open one does not.
func warmthFrom(s *seeds.Seeds, regions []int32) []float32 {
	trial, warmth := make([]float32, len(s.Area)), make([]float32, len(s.Area))
	for _, i := range regions {
		trial[i] = 1
	}
	s.Diffuse(trial)
	for _, i := range regions {
		warmth[i] = 1 / trial[i]
	}
	s.Diffuse(warmth)
	for i, w := range warmth {
		warmth[i] = min(w, 1)
	}
	return warmth
}
