// Package settle divides the pixels that several objects claim.
//
// The pixels claimed by exactly the same objects are a contest, and one multiway
// cut among those claimants decides it. A contest looks at no other object, so
// an object's mask depends only on the claims that share a pixel with its own.
package settle

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
)

// A Claim is one object, as sets of pixels within the picture. The runs go
// from the top down, and their values are not read.
type Claim struct {
	Solved  []bitmap.Run // what its own solve gave
	Stroked []bitmap.Run // under the strokes for it
	In, Out []bitmap.Run // painted exactly
}

// Masks returns the pixels, as 255, that are left to each of the claims listed
// in wanted. Only those and the claims around them are fetched. Each has bounds
// that hold its Solved and In pixels.
func Masks(ctx context.Context, picture *image.NRGBA, bounds []image.Rectangle, fetch func(int) Claim, wanted []int) ([]*image.Gray, error) {
	rivals := overlapping(bounds, wanted)
	var needed []int
	for _, around := range rivals {
		needed = append(needed, around...)
	}
	slices.Sort(needed)
	needed = slices.Compact(needed)
	all := make([]*claimant, len(bounds))
	parallel.For(len(needed), 1, func(at, _ int) {
		all[needed[at]] = newClaimant(picture, bounds[needed[at]], fetch(needed[at]))
	})
	for _, i := range wanted {
		all[i].kept = image.NewGray(bounds[i])
		paint(all[i].kept, all[i].Solved, won)
	}

	found := make([][]*contest, len(wanted))
	parallel.For(len(wanted), 1, func(at, _ int) {
		if ctx.Err() == nil {
			found[at] = contestsLedBy(wanted[at], rivals[at], all)
		}
	})
	contests := slices.Concat(found...)
	errs := make([]error, len(contests))
	parallel.For(len(contests), 1, func(at, _ int) { errs[at] = contests[at].decide(ctx, picture) })
	for _, err := range append(errs, ctx.Err()) {
		if err != nil {
			return nil, err
		}
	}

	masks := make([]*image.Gray, len(wanted))
	parallel.For(len(wanted), 1, func(at, _ int) {
		c := all[wanted[at]]
		c.finish()
		for _, rival := range rivals[at] {
			paint(c.kept, all[rival].In, 0)
		}
		paint(c.kept, c.Out, 0)
		paint(c.kept, c.In, won)
		masks[at] = c.kept
	})
	return masks, nil
}

// overlapping lists, for each wanted rectangle, itself and those that overlap
// it, in rising order. It sweeps from left to right.
func overlapping(bounds []image.Rectangle, wanted []int) [][]int {
	lists, slot := make([][]int, len(wanted)), make(map[int]int, len(wanted))
	var reach image.Rectangle
	for at, i := range wanted {
		lists[at], slot[i], reach = []int{i}, at, reach.Union(bounds[i])
	}
	var order []int
	for i, b := range bounds {
		if b.Overlaps(reach) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return bounds[a].Min.X - bounds[b].Min.X })
	add := func(i, other int) {
		if at, ok := slot[i]; ok {
			lists[at] = append(lists[at], other)
		}
	}
	for n, a := range order {
		for _, b := range order[n+1:] {
			if bounds[b].Min.X >= bounds[a].Max.X {
				break
			}
			if bounds[a].Overlaps(bounds[b]) {
				add(a, b)
				add(b, a)
			}
		}
	}
	for _, list := range lists {
		slices.Sort(list)
	}
	return lists
}
