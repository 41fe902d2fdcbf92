package project

import (
	"cmp"
	"image"
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// Look returns the name and colour of o: its label's, if that has its own, or else its class's.
func (p *Project) Look(o *Object) (string, color.NRGBA) {
	if i := p.lookOf(o); i >= 0 {
		return p.Labels[i].Name, p.Labels[i].Color
	}
	class := p.Classes.Get(o.Class)
	return class.Name, class.Color
}

func (p *Project) lookOf(o *Object) int {
	return slices.IndexFunc(p.Labels, func(l label.Label) bool { return o.Label != 0 && int(l.ID) == o.Label && l.ID != segment.Ignore })
}

// ForgetLook gives an object the name and colour of its class.
func (p *Project) ForgetLook(o *Object) {
	if i := p.lookOf(o); i >= 0 {
		p.Labels = slices.Delete(p.Labels, i, i+1)
	}
}

// AddLabels adds the looks of those labels that have none.
func (p *Project) AddLabels(labels label.Set) {
	for _, l := range labels {
		if !slices.ContainsFunc(p.Labels, func(have label.Label) bool { return have.ID == l.ID }) {
			p.Labels = append(p.Labels, l)
		}
	}
}

// classOf returns the ID of a label's class. A new one has the label's ID and colour, unless that ID is taken.
func (p *Project) classOf(l label.Label) int {
	if _, known := p.Classes.Named(l.Category()); !known && p.Classes.Index(int(l.ID)) < 0 {
		p.Classes = append(p.Classes, annotation.Class{ID: int(l.ID), Name: l.Category(), Color: l.Color})
	}
	return p.Classes.Add(l.Category()).ID
}

// AddMarks gives marks that go by label to the objects of those labels, which it adds
// if need be. They are then due. Scribbles replace those that were loaded before.
func (p *Project) AddMarks(m segment.Marks) error {
	var known []segment.Object
	places, next := map[int]int{}, p.NextID()
	for i, o := range p.Objects {
		if in := o.Input(); o.Label != 0 {
			in.Scribbles, in.Strokes = nil, nil
			known, places[o.Label], m.Snap = append(known, in), i, m.Snap || o.Snap
		}
	}
	objects, err := m.Objects(p.Bounds(), known...)
	for _, in := range objects {
		marks := &p.Background
		if in.Label != 0 {
			if _, ok := places[in.Label]; !ok {
				l := p.Labels.Get(annotation.Wrap(in.Label))
				if in.Label >= segment.Ignore || (m.Boxes != nil || m.Clicks != nil) && l.Category() == label.Default(l.ID).Name {
					l.Class = label.Default(1).Name
				}
				p.AddLabels(label.Set{l})
				id := max(next, in.Label)
				places[in.Label], next, p.Objects = len(p.Objects), id+1, append(p.Objects, &Object{ID: id, Class: p.classOf(l), Label: in.Label, Hidden: l.Hidden})
			}
			o := p.Edit(places[in.Label])
			o.Box, o.Given, o.Base, o.Snap, o.Shared = cmp.Or(in.Within, in.Box), in.Base != nil, rle.FromAlpha(in.Base), in.Snap, in.Shared
			marks, o.Due = &o.Marks, true
		}
		if marks.Strokes = slices.Concat(in.Strokes, marks.Strokes); in.Scribbles != nil {
			scribbled := rle.Split(in.Scribbles)
			marks.For, marks.Against = scribbled[segment.MarkFor], scribbled[segment.MarkAgainst]
		} else if m.Scribbles != nil {
			marks.For, marks.Against = rle.Mask{}, rle.Mask{}
		}
	}
	if m.Base != nil && err == nil {
		p.Ignore = rle.Split(m.Base)[segment.Ignore]
	}
	if !p.Ignore.Empty() {
		p.Ignore = p.Ignore.Subtract(rle.Mask{}.Union(rle.Split(m.Paint(p.Ignore.Bounds()))[:]...))
	}
	return err
}

// SetMask replaces all objects with those of a mask file, which stand as they are. Each has its
// place there as its Source. They are Shared, unless they overlap. The classes join the project's by name.
func (p *Project) SetMask(item *annotation.Item) {
	source, classes := item.Annotations()
	p.Objects, p.Ignore, p.Background, p.Labels = Imported(source), source.Ignore, Marks{}, slices.Clone(item.Labels)
	numbers, shared := source.Numbers(), source.Overlapping() == 0
	for i, o := range p.Objects {
		class := classes.Get(o.Class)
		o.Class = p.classOf(label.Label{ID: annotation.Wrap(max(class.ID, 1)), Name: class.Name, Color: class.Color})
		if o.Given {
			o.Label, o.Shared, o.Box = numbers[i], shared, image.Rectangle{}
		}
	}
	for i, taken := 0, map[int]bool{}; i < len(p.Objects); i++ { // several shapes of a file may be one label
		o := p.Objects[i]
		if o.ID = numbers[i]; taken[o.ID] {
			o.ID = slices.Max(numbers) + i
		}
		taken[o.ID] = true
	}
}
