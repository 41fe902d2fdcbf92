package project

import (
	"image"

	"github.com/kerf-cut/kerf/internal/annotation"
)

// Imported returns the objects for a picture's annotations. One that has only a
// box is due to be cut.
func Imported(source *annotation.Picture) []*Object {
	var objects []*Object
	for i, o := range source.Objects {
		mask := o.Mask
		if !mask.Bounds().In(source.Bounds()) {
			mask = mask.Intersect(annotation.FromRect(source.Bounds()))
		}
		objects = append(objects, &Object{
			ID: i + 1, Class: o.Class, Source: i + 1, Crowd: o.Crowd, Box: o.Box.Intersect(source.Bounds()),
			Given: !mask.Empty(), Claim: mask, Mask: mask, Doubt: o.Doubt, Due: mask.Empty() && o.Box.Overlaps(source.Bounds()),
		})
	}
	return objects
}

// Annotations returns the objects as formats write them. Those that came from
// source, which may be nil, keep all that was not edited.
func (p *Project) Annotations(source *annotation.Picture) *annotation.Picture {
	if source == nil {
		source = &annotation.Picture{}
	}
	out, next := &annotation.Picture{Size: p.Size, Ignore: p.Ignore, Losses: source.Losses}, source.NextID()
	for _, o := range p.Objects {
		a := annotation.Object{ID: next - 1 + o.ID, Crowd: o.Crowd, Label: int(o.Label), Box: o.Box}
		if p.Sequence != nil {
			a.Label = o.ID
		}
		if o.Source > 0 && o.Source <= len(source.Objects) {
			a = source.Objects[o.Source-1]
		} else if o.Mask.Empty() && o.Box == (image.Rectangle{}) {
			continue
		}
		if !a.Mask.Equal(o.Mask) {
			a.Mask, a.Box = o.Mask, o.Mask.Bounds()
			if o.Mask.Empty() {
				a.Box = o.Box
			}
		}
		if a.Class, a.Doubt = o.Class, o.Doubt; o.Checked {
			a.Doubt = 0
		}
		out.Objects = append(out.Objects, a)
	}
	return out
}

// Item returns the finished masks as one label map, in which each object has a
// value of its own, and its look.
func (p *Project) Item() *annotation.Item {
	item := annotation.NewItem(p.Annotations(nil), p.Classes)
	item.SoftEdge = p.SoftPlane()
	shared := p.SharedLabels()
	for i, number := range item.Instances.Numbers() {
		at, o := indexOf(item.Labels, annotation.Wrap(number)), p.Object(item.Instances.Objects[i].ID)
		if at < 0 { // it has no pixels
			continue
		}
		if l := &item.Labels[at]; o.IsShared() {
			*l = shared.Get(o.Label)
			l.ID = annotation.Wrap(number)
		} else if number < annotation.Ignore {
			l.Color, l.Hidden = p.Classes.Get(o.Class).Color, o.Hidden
		}
	}
	for _, l := range shared {
		if !annotation.IsObject(l.ID) {
			item.Labels = append(item.Labels, l)
		}
	}
	item.PicturePath, item.Labels = p.Picture, annotation.Complete(item.Labels, item.Mask)
	return item
}

// SoftPlane returns Soft as a cut-out takes it, or nil if it is empty.
func (p *Project) SoftPlane() *image.Gray {
	if p.Soft.Empty() {
		return nil
	}
	plane := annotation.NewMask(p.Size)
	p.Soft.Paint(plane, 255)
	return plane
}

// ClassItem returns the finished masks as one label map, in which a pixel's
// value is the ID of its class.
func (p *Project) ClassItem() *annotation.Item {
	merged := &annotation.Picture{Size: p.Size, Ignore: p.Ignore}
	for _, class := range p.Classes {
		var runs []annotation.Run
		for _, o := range p.Objects {
			if o.Class == class.ID {
				runs = append(runs, o.Mask.Runs()...)
			}
		}
		if mask := annotation.NewRegion(runs); !mask.Empty() {
			merged.Objects = append(merged.Objects, annotation.Object{ID: class.ID, Class: class.ID, Label: class.ID, Box: mask.Bounds(), Mask: mask})
		}
	}
	item := annotation.NewItem(merged, p.Classes)
	for i, l := range item.Labels {
		if class, ok := p.Classes.Named(l.Class); ok {
			item.Labels[i].Color = class.Color
		}
	}
	item.PicturePath, item.Labels = p.Picture, annotation.Complete(item.Labels, item.Mask)
	return item
}
