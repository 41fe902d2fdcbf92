package segment

import (
	"image"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
)

// correctionPrior is the evidence of marks that contradict a loaded mask. The
// mask is in doubt only where such a mark is near, and most on the surface that
// the mark lies on.
type correctionPrior struct {
	maskPrior
	*solve
	open []uint32 // by region: a bit for each column that a mark may bring there
}

func newCorrectionPrior(s *solve, mask, wrong []run) *correctionPrior {
	n, k := len(s.area), s.k
	share, cover := s.shares(mask), s.cover(s.inWindow(wrong))
	p := &correctionPrior{maskPrior{make([]float32, n*k), correctionBond, correctionColour}, s, make([]uint32, n)}
	for at, v := range share {
		p.score[at] = correctionKeep * v
		if v == 0 {
			p.score[at] = -absentPenalty
		}
	}
	places := newSpace(s.places())
	for j := range k {
		var sites []int32
		path := filled(n, far)
		for i := range n {
			if cover[i*k+j] > 0 {
				path[i], sites = 0, append(sites, int32(i))
			}
		}
		if len(sites) == 0 {
			continue
		}
		// Paths stay within the mistake: they end where the mask is already right.
		s.spread(path, s.toll, func(i int32) bool { return path[i] > 0 && share[int(i)*k+j] > 0.5 })
		away := places.gaps(sites)
		warmth := s.warmthFrom(sites)
		for i := range n {
			if out := away[i] / (correctionReach * correctionReach); path[i] < far && out < 1 {
				p.open[i] |= 1 << j
				p.score[i*k+j] = correctionKeep*share[i*k+j] + correctionHeat*(1-out*out)*warmth[i]*warmth[i]*warmth[i]
			}
		}
	}
	for i, open := range p.open {
		if open == 0 && s.pinned[i] < 0 {
			s.pinned[i] = int8(likeliest(share[i*k:][:k]))
		}
	}
	return p
}

// warmthFrom returns the temperatures with the given regions held at about 1.
// A surface enclosed by an outline warms through, and an open one does not.
func (t *terrain) warmthFrom(regions []int32) []float32 {
	trial, warmth := make([]float32, len(t.area)), make([]float32, len(t.area))
	for _, i := range regions {
		trial[i] = 1
	}
	t.heat().Settle(trial)
	for _, i := range regions {
		warmth[i] = 1 / trial[i]
	}
	t.heat().Settle(warmth)
	for i, w := range warmth {
		warmth[i] = min(w, 1)
	}
	return warmth
}

// correct floods mask from the contradicting marks, over the open pixels that
// the solve gave the mark's label. All else stays exactly as it was.
func (p *correctionPrior) correct(mask *image.Gray, box image.Rectangle, wrong []run) {
	hard, column := p.stages[len(p.stages)-1].hard, p.columns()
	var stack []bitmap.Pixel
	for _, r := range wrong {
		fill(r.in(mask), r.value)
		for x := r.x0; x < r.x1; x++ {
			stack = append(stack, bitmap.Pixel{X: x, Y: r.y})
		}
	}
	for len(stack) > 0 {
		from := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		label := mask.Pix[int(from.Y)*mask.Stride+int(from.X)]
		for _, step := range [4]image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
			q := image.Pt(int(from.X), int(from.Y)).Add(step)
			at := q.Y*mask.Stride + q.X
			if q.In(box) && mask.Pix[at] != label && hard.Pix[at] == column[label] && p.open[p.regionAt(q.X, q.Y, 0)]>>column[label]&1 != 0 {
				mask.Pix[at] = label
				stack = append(stack, bitmap.Pixel{X: int32(q.X), Y: int32(q.Y)})
			}
		}
	}
}
