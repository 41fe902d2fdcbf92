package segment

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"sync"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/rle"
)

// A claimant is an object as its neighbours see it.
type claimant struct {
	shared, given                         bool
	claim, base, stroked, spared, in, out rle.Mask
	area                                  int // of the claim
}

func (p *Picture) claimant(object Object, claim *image.Alpha) *claimant {
	c := &claimant{shared: object.Shared, given: object.Base != nil, claim: rle.FromAlpha(claim).Clip(p.img.Rect), base: rle.FromAlpha(object.Base)}
	c.area, c.spared = c.claim.Area(), rle.FromAlpha(object.Spared)
	if c.stroked = object.marked(MarkFor, c.claim.Bounds()); object.Exact != nil {
		exact := rle.Split(object.Exact.SubImage(p.img.Rect).(*image.Gray))
		c.in, c.out = exact[ExactIn], exact[ExactOut]
	}
	return c
}

// Settle returns the objects' final masks, given the [Instance.Claim] of each.
//
// Where two claims overlap, a cut between the two divides the pixels. An object that would
// lose half of its claim or more that way, as a part does to its whole, keeps all of it. One with
// a Base takes no part in those cuts. A Shared one gives way to all that others were cut or mended to hold.
// Marks for an object hold the pixels under them, and exact pixels overrule all.
//
// A mask depends only on the picture and on the objects that share a pixel with
// it. So after an edit, pass as near the bounds of the object's old and new
// claim and exact pixels: the objects that lie elsewhere are skipped, and get
// nil. So do those with a nil claim, which take no part.
func (p *Picture) Settle(ctx context.Context, objects []Object, claims []*image.Alpha, near image.Rectangle) ([]*image.Alpha, error) {
	if len(objects) != len(claims) {
		return nil, fmt.Errorf("%w: there are %d objects and %d claims", ErrSize, len(objects), len(claims))
	}
	bounds, all := make([]image.Rectangle, len(claims)), make([]func() *claimant, len(claims))
	for i, claim := range claims {
		if all[i] = sync.OnceValue(func() *claimant { return p.claimant(objects[i], claim) }); claim == nil {
			continue
		}
		if bounds[i] = claim.Rect; objects[i].Exact != nil {
			bounds[i] = bounds[i].Union(objects[i].Exact.Rect)
		}
		bounds[i] = bounds[i].Intersect(p.img.Rect)
	}
	s := &settling{all: all, bounds: bounds, index: rle.NewIndex(bounds), cuts: map[[2]int]func() (rle.Mask, error){}}
	s.divide = func(a, b *claimant) (rle.Mask, error) { return p.divide(ctx, a, b) }
	masks, errs := make([]*image.Alpha, len(claims)), make([]error, len(claims))
	parallel.For(len(claims), 1, func(i, _ int) {
		if claims[i] != nil && (bounds[i].Overlaps(near) || bounds[i].Empty()) {
			var mask rle.Mask
			mask, errs[i] = s.mask(i)
			if masks[i] = claims[i]; claims[i].Rect != mask.Bounds() || !mask.Equal(all[i]().claim) {
				masks[i] = mask.Alpha()
			}
		}
	})
	if err := cmp.Or(append(errs, ctx.Err())...); err != nil {
		return nil, err
	}
	return masks, nil
}

// settling makes each claimant and each cut when it is first needed.
type settling struct {
	all    []func() *claimant
	bounds []image.Rectangle
	index  *rle.Index
	divide func(a, b *claimant) (rle.Mask, error)

	mu   sync.Mutex
	cuts map[[2]int]func() (rle.Mask, error)
}

// contests reports whether a cut decides between two objects. Two claims that are all but the same are one thing marked twice, and both stand.
func (a *claimant) contests(b *claimant) bool {
	const same = 0.9
	if a == b || a.shared || a.given || b.shared || b.given {
		return false
	}
	least := int(same * float64(max(a.area, b.area)))
	return min(a.area, b.area) <= least || !a.stroked.Equal(b.stroked) || !a.claim.Bounds().Overlaps(b.claim.Bounds()) || a.claim.Intersect(b.claim).Area() <= least
}

// lost returns the pixels of an area that the ith object loses in cuts.
func (s *settling) lost(i int, area rle.Mask) (lost rle.Mask, err error) {
	for _, j := range s.index.Overlapping(area.Bounds()) {
		a, b, pair := s.all[i](), s.all[j](), [2]int{min(i, j), max(i, j)}
		if !a.contests(b) {
			continue
		}
		both := area.Intersect(b.claim).Subtract(b.out)
		if lost = lost.Union(both.Intersect(a.spared).Subtract(b.spared)); !a.spared.Empty() || !b.spared.Empty() {
			both = both.Subtract(a.spared.Differences(b.spared))
		}
		if both.Empty() {
			continue
		}
		s.mu.Lock()
		if s.cuts[pair] == nil {
			s.cuts[pair] = sync.OnceValues(func() (rle.Mask, error) { return s.divide(s.all[pair[0]](), s.all[pair[1]]()) })
		}
		cut := s.cuts[pair]
		s.mu.Unlock()
		first, err := cut()
		if err != nil {
			return lost, err
		} else if j < i {
			lost = lost.Union(both.Intersect(first))
		} else {
			lost = lost.Union(both.Subtract(first))
		}
	}
	return lost, nil
}

func (s *settling) mask(i int) (rle.Mask, error) {
	a := s.all[i]()
	lost, err := s.lost(i, a.claim)
	orphans, ceded, painted := lost, rle.Mask{}, rle.Mask{}
	for _, j := range s.index.Overlapping(s.bounds[i]) {
		b := s.all[j]()
		if painted = painted.Union(b.in); a.shared && b.shared && j != i {
			ceded = ceded.Union(a.claim.Intersect(b.claim).Subtract(b.base.Subtract(b.stroked)).Subtract(b.out))
		} else if a.shared && j != i {
			ceded = ceded.Union(a.claim.Intersect(b.claim).Subtract(b.out))
		}
		// Three cuts may go round in a circle. The pixels that all lose then go to the first.
		if theirs := orphans.Intersect(b.claim); a.contests(b) && err == nil && !theirs.Empty() {
			var lostToo rle.Mask
			if j > i {
				lostToo, err = s.lost(j, theirs)
			}
			orphans = orphans.Subtract(theirs.Subtract(lostToo))
		}
	}
	mask := a.claim.Subtract(lost.Subtract(orphans))
	if 2*mask.Area() <= a.area {
		mask = a.claim.Subtract(lost.Intersect(a.spared))
	}
	if mask = mask.Subtract(ceded.Subtract(a.stroked)); a.shared || !a.given {
		mask = mask.Subtract(painted)
	}
	return mask.Subtract(a.out).Union(a.in), err
}
