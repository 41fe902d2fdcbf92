package dataset

import (
	"context"
	"image"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// cut is what Kerf made of one box.
type cut struct {
	Mask     rle.Mask `json:"mask"` // empty if nothing was found
	Doubt    float64  `json:"doubt"`
	Warnings []string `json:"warnings,omitempty"`
	Class    int      `json:"class,omitzero"` // of what a classifier found
}

// waiting returns the objects that have only a box. A crowd's is around many, and is not cut.
func waiting(p *annotation.Picture) (objects []*annotation.Object) {
	for i := range p.Objects {
		if o := &p.Objects[i]; o.IsBox() && !o.Crowd && o.Box.Overlaps(p.Bounds()) {
			objects = append(objects, o)
		}
	}
	return objects
}

func solve(ctx context.Context, photo *image.NRGBA, p *annotation.Picture, o segment.Options) ([]cut, error) {
	if err := annotation.CheckSize("annotation", p.Size, photo.Rect.Size()); err != nil {
		return nil, err
	}
	var objects []segment.Object
	given := annotation.NewBoxIndex(p.Objects)
	for _, object := range waiting(p) {
		var others rle.Mask
		for _, i := range given.Overlapping(object.Box) {
			if other := &p.Objects[i]; !other.IsBox() && !other.Crowd {
				others = others.Union(other.Mask.Clip(segment.SnapWindow(object.Box)))
			}
		}
		objects = append(objects, segment.Object{Box: object.Box, Lasso: annotation.Lasso(object.Corners()), Avoid: others.Alpha()})
	}
	if objects == nil {
		return nil, nil
	}
	instances, err := segment.NewPicture(photo).SegmentObjects(ctx, objects, o)
	if err != nil {
		return nil, err
	}
	cuts := make([]cut, len(instances))
	for i, instance := range instances {
		cuts[i] = cut{Mask: rle.FromAlpha(instance.Mask), Doubt: instance.Doubt, Warnings: instance.Result.Warnings}
	}
	return cuts, nil
}

// apply takes a cut for each waiting object, and returns their warnings by ID.
// Somebody saw an object in each box, so one in which nothing was found is filled,
// and comes first for review.
func apply(p *annotation.Picture, cuts []cut) map[int]string {
	warned := map[int]string{}
	for i, o := range waiting(p) {
		warnings := cuts[i].Warnings
		filled := o.Mask
		if filled.Empty() {
			filled = rle.FromRect(o.Box.Intersect(p.Bounds()))
		}
		if o.Mask, o.Doubt = cuts[i].Mask.Intersect(filled), max(cuts[i].Doubt, annotation.LeastDoubt); o.Mask.Empty() {
			o.Mask, o.Doubt = filled, 1
			warnings = []string{"nothing was found in the box, so it is filled whole"}
		}
		for _, warning := range warnings {
			p.Lose("objects with the warning "+strconv.Quote(warning), 1)
		}
		warned[o.ID] = strings.Join(warnings, "; ")
	}
	return warned
}
