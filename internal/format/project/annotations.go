package project

import (
	"cmp"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/rle"
)

// Imported returns the objects for a picture's annotations. One that has only a
// box is due to be cut.
func Imported(source *annotation.Picture) []*Object {
	var objects []*Object
	for i, o := range source.Objects {
		mask := o.Mask
		if o.IsBox() {
			mask = rle.Mask{}
		} else if !mask.Bounds().In(source.Bounds()) {
			mask = mask.Intersect(rle.FromRect(source.Bounds()))
		}
		objects = append(objects, &Object{
			ID: i + 1, Class: o.Class, Source: i + 1, Crowd: o.Crowd, Box: o.Box.Intersect(source.Bounds()),
			Given: !mask.Empty(), Base: mask, Claim: mask, Mask: mask, Doubt: o.Doubt, Lasso: annotation.Lasso(o.Corners()),
			Due: mask.Empty() && !o.Crowd && o.Box.Overlaps(source.Bounds()),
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
		a := annotation.Object{ID: next - 1 + o.ID, Crowd: o.Crowd, Box: o.Box}
		if from := o.In(source); from != nil {
			a = *from
		}
		if a.Crowd, a.Attributes = o.Crowd, o.Attributes; o.Outline.Polygons != nil && !o.Mask.Empty() {
			a.Drawn = p.OutlineOf(o, source).Polygons
		}
		if o.Mask.Empty() && o.Box == (image.Rectangle{}) && (o.Source == 0 || o.Given) {
			continue
		}
		if a.Label = cmp.Or(o.Label, a.Label); p.Sequence != nil {
			a.Label = o.ID
		}
		// A box that came with the data set stands for as long as Kerf has only filled it.
		marked := o.HasMarks() || !o.Painted.Empty() || !o.Erased.Empty()
		stands := o.Source > 0 && !marked && !o.Given && a.Box.Intersect(p.Bounds()) == o.Box
		if !a.Mask.Equal(o.Mask) && (!stands || !o.Mask.Empty()) {
			if a.Mask = o.Mask; !stands {
				a.Box = cmp.Or(o.Mask.Bounds(), o.Box)
			}
		}
		if marked || o.Checked {
			a.Score = nil // a person has vouched for it
		}
		if a.Class, a.Doubt = o.Class, o.Doubt; o.Checked {
			a.Doubt = 0
		}
		out.Objects = append(out.Objects, a)
	}
	return out
}

// Item returns the finished masks as one label map, in which each object has a
// value of its own, and its look. Source is as for Annotations.
func (p *Project) Item(source *annotation.Picture) *annotation.Item {
	item := annotation.NewItem(p.Annotations(source), p.Classes)
	looks := slices.DeleteFunc(slices.Clone(p.Labels), func(l label.Label) bool { return p.Sequence != nil && annotation.IsObject(l.ID) })
	for i, number := range item.Instances.Numbers() {
		l, class := item.Labels.Get(annotation.Wrap(number)), p.Classes.Get(item.Instances.Objects[i].Class)
		if number >= annotation.Ignore {
			continue
		} else if at := slices.IndexFunc(looks, func(own label.Label) bool { return own.ID == l.ID }); at < 0 {
			l.Color = class.Color
			looks = append(looks, l)
		} else if looks[at].Category() != class.Name {
			looks[at].Class = class.Name
		}
	}
	item.PicturePath, item.MatteHints, item.Labels = p.Picture, p.MatteHints, annotation.Complete(append(looks, item.Labels...), item.Mask)
	return item
}

// MatteHints returns what a cut-out needs to know beside the mask.
func (p *Project) MatteHints() *image.Gray {
	plane := annotation.NewMask(p.Size)
	for _, o := range p.Objects {
		o.Erased.Paint(plane, matte.Erased)
	}
	for _, o := range p.Objects {
		if o.Mask.Paint(plane, 0); o.IsCut() && !o.Given {
			o.Mask.Subtract(o.Painted).Paint(plane, matte.Rough)
		}
	}
	p.Soft.Paint(plane, matte.Soft)
	return plane
}

// ClassItem returns the finished masks as one label map, in which a pixel's
// value is the ID of its class.
func (p *Project) ClassItem() *annotation.Item {
	merged := &annotation.Picture{Size: p.Size, Ignore: p.Ignore}
	for _, class := range p.Classes {
		var runs []rle.Run
		for _, o := range p.Objects {
			if o.Class == class.ID {
				runs = append(runs, o.Mask.Runs()...)
			}
		}
		if mask := rle.New(runs); !mask.Empty() {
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
