package segment

import (
	"image"
	"slices"
)

// maskPrior is the evidence of a loaded mask: fixed scores, within the regions
// that are left free.
type maskPrior struct {
	score        []float32
	bond, colour float32
}

func (p *maskPrior) style() style { return strokeStyle(p.colour, p.bond) }

func (p *maskPrior) refine(score, _ []float32, _ float32) {
	add(score, p.score)
}

// shares returns each column's share of each region in a mask.
func (s *solve) shares(mask []run) []float32 {
	share := s.cover(s.inWindow(mask))
	for row := range slices.Chunk(share, s.k) {
		var sum float32
		for _, v := range row {
			sum += v
		}
		for j := range row {
			row[j] /= sum
		}
	}
	return share
}

// newSnapPrior frees the regions along the mask's edges and pins the rest.
func newSnapPrior(s *solve, mask []run) *maskPrior {
	const pure = 0.98
	k, share := s.k, s.shares(mask)
	p := &maskPrior{make([]float32, len(share)), snapBond, snapColour}
	core := make([]int, k) // by column: the region that holds most of it
	for i := range s.area {
		own := int(likeliest(share[i*k:][:k]))
		inner := share[i*k+own] > pure
		around := s.around(int32(i))
		for j := range k {
			var near float32
			for _, to := range around {
				near += share[int(to)*k+j] / float32(len(around))
			}
			inner = inner && (j == own || near < snapReach)
			p.score[i*k+j] = snapWeight * (share[i*k+j] + near)
			if share[i*k+j]+near == 0 {
				p.score[i*k+j] = -absentPenalty
			}
			if share[i*k+j]*s.area[i] > share[core[j]*k+j]*s.area[core[j]] {
				core[j] = i
			}
		}
		if inner && s.pinned[i] < 0 {
			s.pinned[i] = int8(own)
		}
	}
	// A small object has no inner region, and must not be smoothed away.
	for j, i := range core {
		if share[i*k+j] > 0.5 && s.pinned[i] < 0 {
			s.pinned[i] = int8(j)
		}
	}
	return p
}

// snap writes the solved labels over mask, whose runs are loaded, inside the box.
// Ignored pixels stay, and so does a label too small to have survived the solve.
func (s *solve) snap(mask *image.Gray, loaded []run, box image.Rectangle) {
	solved := s.mask(mask.Rect)
	survivors := labelsOf(labelRuns(solved))
	for _, r := range loaded {
		if b := r.bounds().Intersect(box); !b.Empty() && slices.Contains(survivors, r.value) {
			r.x0, r.x1 = int32(b.Min.X), int32(b.Max.X)
			copy(r.in(mask), r.in(solved))
		}
	}
}
