package segment

import (
	"context"
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/settle"
)

// SegmentObjects solves each object, on all cores, and settles them. To spare
// memory each Result holds only Nodes and Warnings. Several goroutines may call
// o.Observe at once.
func (p *Picture) SegmentObjects(ctx context.Context, objects []Object, o Options) ([]*Instance, error) {
	instances, claims, errs := make([]*Instance, len(objects)), make([]*image.Alpha, len(objects)), make([]error, len(objects))
	parallel.For(len(objects), 1, func(i, _ int) {
		if errs[i] = ctx.Err(); errs[i] != nil {
			return
		}
		if instances[i], errs[i] = p.SegmentObject(ctx, objects[i], o); errs[i] == nil {
			instances[i].Result, claims[i] = &Result{Nodes: instances[i].Result.Nodes, Warnings: instances[i].Result.Warnings}, instances[i].Claim
		}
	})
	for i, err := range errs {
		if err != nil {
			return nil, fmt.Errorf("object %d: %w", i+1, err)
		}
	}
	masks, err := p.Settle(ctx, objects, claims, p.img.Rect)
	if err != nil {
		return nil, err
	}
	for i, mask := range masks {
		instances[i].Mask = mask
	}
	return instances, nil
}

// Settle returns the objects' final masks, given the [Instance.Claim] of each.
// Where claims overlap, one multiway cut among the claimants divides the pixels.
// Strokes for an object hold the pixels under them, and exact pixels overrule
// all; Box and Base are not read. Two masks then overlap only where both are
// painted in, or where an object would have lost half of its claim or more, as
// a part does to its whole: it keeps all of it.
//
// A mask depends only on the picture and on the objects that share a pixel with
// it. So after an edit, pass as near the bounds of the object's old and new
// claim and exact pixels: the objects that lie elsewhere are skipped, and get
// nil. So do those with a nil claim, which take no part.
func (p *Picture) Settle(ctx context.Context, objects []Object, claims []*image.Alpha, near image.Rectangle) ([]*image.Alpha, error) {
	if len(objects) != len(claims) {
		return nil, fmt.Errorf("%w: there are %d objects and %d claims", ErrSize, len(objects), len(claims))
	}
	bounds := make([]image.Rectangle, len(claims))
	var wanted []int
	for i, claim := range claims {
		if claim == nil {
			continue
		}
		if bounds[i] = claim.Rect; objects[i].Exact != nil {
			bounds[i] = bounds[i].Union(objects[i].Exact.Rect)
		}
		if bounds[i] = bounds[i].Intersect(p.img.Rect); bounds[i].Overlaps(near) || bounds[i].Empty() {
			wanted = append(wanted, i)
		}
	}
	kept, err := settle.Masks(ctx, p.img, bounds, func(i int) settle.Claim {
		exact := runsWithin(objects[i].Exact, bounds[i])
		return settle.Claim{
			Solved: runsOfAlpha(claims[i], bounds[i]), Stroked: objects[i].stroked(bounds[i]),
			In: having(exact, ExactIn), Out: having(exact, ExactOut),
		}
	}, wanted)
	if err != nil {
		return nil, err
	}
	masks := make([]*image.Alpha, len(claims))
	for at, i := range wanted {
		masks[i] = alphaOf(bitmap.Runs(kept[at]))
	}
	return masks, nil
}
