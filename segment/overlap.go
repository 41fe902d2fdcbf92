package segment

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
	"github.com/kerf-cut/kerf/segment/internal/unary"
)

// The cut between two objects is small, since there may be thousands.
const overlapPixels, overlapRegions, overlapStages = 8000, 200, 6

// divide returns the pixels that a wins of those that b claims too.
func (p *Picture) divide(ctx context.Context, a, b *claimant) (rle.Mask, error) {
	s, err := p.solveOverlap(ctx, a, b)
	if err != nil {
		return rle.Mask{}, err
	}
	found := rle.Split(s.mask())
	if a.area < b.area { // a sliver that the cut leaves to neither goes to the smaller
		return a.claim.Intersect(b.claim).Subtract(found[2]), nil
	}
	return found[1].Intersect(b.claim), nil
}

func (p *Picture) solveOverlap(ctx context.Context, a, b *claimant) (*solve, error) {
	both := a.claim.Intersect(b.claim)
	window := padded(both.Bounds(), correctionMargin).Intersect(p.img.Rect)
	known := seeds.New(superpixel.NewSized(p.img, window, window, overlapPixels, overlapRegions), []uint8{0, 1, 2}, rle.Mask{},
		rle.Mask{}, a.stroked.Intersect(a.claim).Subtract(b.stroked), b.stroked.Intersect(b.claim).Subtract(a.stroked))
	terms, prior := unary.Overlap(known, [2]rle.Mask{a.claim, b.claim}, both)
	return anneal(ctx, known, terms, []unary.Belief{prior}, Options{Smoothness: 1, Stages: overlapStages})
}

// Overlap returns the cut by which [Picture.Settle] divides the pixels that two objects claim, given in
// the same order. Their labels in it are 1 and 2. It is nil if no cut is needed.
func (p *Picture) Overlap(ctx context.Context, objects [2]Object, claims [2]*image.Alpha) (*Result, error) {
	a, b := p.claimant(objects[0], claims[0]), p.claimant(objects[1], claims[1])
	if !a.contests(b) || a.claim.Intersect(b.claim).Empty() {
		return nil, nil
	}
	s, err := p.solveOverlap(ctx, a, b)
	if err != nil {
		return nil, err
	}
	return s.result(), nil
}
