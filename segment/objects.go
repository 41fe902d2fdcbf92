package segment

import (
	"context"
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// SegmentObjects solves each object, on all cores, and settles them. To spare
// memory the instances have no Result, and o.Observe is not called.
func (p *Picture) SegmentObjects(ctx context.Context, objects []Object, o Options) ([]*Instance, error) {
	o.Observe = nil
	instances, claims, errs := make([]*Instance, len(objects)), make([]*image.Alpha, len(objects)), make([]error, len(objects))
	parallel.For(len(objects), 1, func(i, _ int) {
		if errs[i] = ctx.Err(); errs[i] != nil {
			return
		}
		if instances[i], errs[i] = p.SegmentObject(ctx, objects[i], o); errs[i] == nil {
			instances[i].Result, claims[i] = nil, instances[i].Claim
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
// It does not yet divide contested pixels.
func (p *Picture) Settle(ctx context.Context, objects []Object, claims []*image.Alpha, near image.Rectangle) ([]*image.Alpha, error) {
	masks := make([]*image.Alpha, len(claims))
	for i, c := range claims {
		if c == nil {
			continue
		}
		mask := withExact(c, objects[i].Exact, p.img.Rect)
		if mask.Rect.Union(c.Rect).Overlaps(near) || mask.Rect.Empty() {
			masks[i] = mask
		}
	}
	return masks, ctx.Err()
}
