package live

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// settle returns a clone of p in which the objects near p.Unsettled have their
// final masks. Those that are due take part with the claims that they had.
func settle(ctx context.Context, picture *segment.Picture, p *project.Project) (*project.Project, error) {
	p = p.Clone()
	around := p.Unsettled
	for _, o := range p.Objects {
		if o.Reach().Overlaps(p.Unsettled) {
			around = around.Union(o.Reach())
		}
	}
	objects, claims := make([]segment.Object, len(p.Objects)), make([]*image.Alpha, len(p.Objects))
	for i, o := range p.Objects {
		if o.Locked && o.Reach().Overlaps(around) {
			claims[i] = o.Mask.Alpha()
			objects[i].Base = claims[i]
		} else if o.Reach().Overlaps(around) {
			objects[i], claims[i] = o.Input(), o.Claim.Alpha()
		}
	}
	if ignored := p.Ignore.Clip(around).Alpha(); slices.ContainsFunc(p.Objects, func(o *project.Object) bool { return o.Snap }) {
		objects, claims = append(objects, segment.Object{Base: ignored}), append(claims, ignored)
	}
	masks, err := picture.Settle(ctx, objects, claims, p.Unsettled)
	if err != nil {
		return nil, err
	}
	for i, o := range p.Objects {
		// One whose mask is no other stays as it is, so that it is not drawn again.
		if mask := rle.FromAlpha(masks[i]); masks[i] != nil && !o.Due && !mask.Equal(o.Mask) {
			p.Edit(i).Mask = mask
		}
	}
	p.Unsettled = image.Rectangle{}
	p.Keep()
	return p, nil
}
