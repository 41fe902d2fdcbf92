package live

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// settle returns a clone of p in which the objects near p.Unsettled have their
// final masks. Those that are due take part with the claims that they had.
func settle(ctx context.Context, picture *segment.Picture, p *project.Project) (*project.Project, error) {
	p = p.Clone()
	changed := p.Unsettled
	places := rivals(p)
	objects, claims := make([]segment.Object, len(places)), make([]*image.Alpha, len(places))
	for n, i := range places {
		o := p.Objects[i]
		objects[n], claims[n] = segment.Object{Strokes: o.Strokes, Exact: exact(o)}, o.Claim.Alpha()
	}
	masks, err := picture.Settle(ctx, objects, claims, p.Unsettled)
	if err != nil {
		return nil, err
	}
	for n, i := range places {
		if o := p.Objects[i]; masks[n] != nil && !o.Due {
			changed = changed.Union(o.Reach())
			setMask(p, i, annotation.FromAlpha(masks[n]))
		}
	}
	settleShared(p, changed)
	p.Unsettled = image.Rectangle{}
	p.Keep()
	return p, nil
}

// rivals returns the places of the cut objects that reach into p.Unsettled, and
// of those that they touch in turn.
func rivals(p *project.Project) (places []int) {
	contests := func(o *project.Object, area image.Rectangle) bool {
		return !o.IsShared() && !o.Given && o.Reach().Overlaps(area)
	}
	around := p.Unsettled
	for _, o := range p.Objects {
		if contests(o, p.Unsettled) {
			around = around.Union(o.Reach())
		}
	}
	for i, o := range p.Objects {
		if contests(o, around) {
			places = append(places, i)
		}
	}
	return places
}

func exact(o *project.Object) *image.Gray {
	bounds := o.Painted.Bounds().Union(o.Erased.Bounds())
	if bounds.Empty() {
		return nil
	}
	layer := image.NewGray(bounds)
	o.Erased.Paint(layer, segment.ExactOut)
	o.Painted.Paint(layer, segment.ExactIn)
	return layer
}

// settleShared puts the labels of the shared cut behind the objects that are
// solved alone, and behind each other's exact pixels.
func settleShared(p *project.Project, changed image.Rectangle) {
	stale := func(o *project.Object) bool { return o.IsShared() && !o.Due && o.Reach().Overlaps(changed) }
	if !slices.ContainsFunc(p.Objects, stale) {
		return
	}
	var runs []annotation.Run
	for _, o := range p.Objects {
		if o.IsShared() {
			runs = append(runs, o.Painted.Runs()...)
		} else {
			runs = append(runs, o.Mask.Runs()...)
		}
	}
	front := annotation.NewRegion(runs)
	for i, o := range p.Objects {
		if stale(o) {
			setMask(p, i, o.Exactly(o.Claim.Subtract(front)))
		}
	}
}

// setMask leaves an object whose mask is no other as it is, so that it is not drawn again.
func setMask(p *project.Project, i int, mask annotation.Region) {
	if !mask.Equal(p.Objects[i].Mask) {
		p.Edit(i).Mask = mask
	}
}
