package annotation

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation/label"
)

// Values returns each object's value in a label map of 32 bits: the one that it was read with, or else its number.
func (p *Picture) Values() []int {
	values, read, top := p.Numbers(), map[int]bool{}, 0
	for i, o := range p.Objects {
		read[o.Value], top = true, max(top, o.Value, values[i])
	}
	for i, o := range p.Objects {
		if o.Value == 0 && read[values[i]] {
			top++
			values[i] = top
		}
		values[i] = cmp.Or(o.Value, values[i])
	}
	return values
}

// LabelByValue labels objects that are in the order of their Value: with that, if 16 bits hold them all, and otherwise from 1.
func (p *Picture) LabelByValue() {
	for i := range p.Objects {
		if p.Objects[i].Label = cmp.Or(p.Objects[i].Value, i+1); p.Objects[len(p.Objects)-1].Value > math.MaxUint16 {
			p.Objects[i].Label = i + 1
		}
	}
}

// Plane returns each pixel's value, row by row, with the given one for "ignore".
func (p *Picture) Plane(ignore uint32) []uint32 {
	plane, values := make([]uint32, p.Size.X*p.Size.Y), p.Values()
	paint := func(o *Object, value uint32) {
		for _, r := range o.Mask.Clip(p.Bounds()).Runs() {
			row := plane[int(r.Y)*p.Size.X:][r.X0:r.X1]
			for x := range row {
				row[x] = value
			}
		}
	}
	paint(&Object{Mask: p.Ignore}, ignore)
	for _, i := range p.BackToFront() {
		paint(&p.Objects[i], uint32(values[i]))
	}
	return plane
}

// namedValues returns each label's value, if the labels stand for large values, which are then their names. Otherwise it is nil.
func (item *Item) namedValues() map[int]int {
	values, last := map[int]int{}, 0
	for _, id := range item.Objects() {
		v, err := strconv.ParseUint(item.Labels.Get(id).Name, 10, 32)
		if err != nil || int(v) <= last || v == math.MaxUint32 {
			return nil
		}
		values[int(id)], last = int(v), int(v)
	}
	if last <= math.MaxUint8 {
		return nil
	}
	return values
}

// ByValue is Annotations for those who keep and count instances. Labels that nobody has named are all of one class.
func (item *Item) ByValue() (*Picture, Classes) {
	p, classes := item.Annotations()
	merged, table := *p, slices.Clone(item.Classes)
	merged.Objects = slices.Clone(p.Objects)
	for i, o := range p.Objects {
		class := classes.Get(o.Class)
		if class.Name == label.Default(Wrap(max(o.Label, 1))).Name || class.Name == strconv.Itoa(o.Value) && item.Instances == nil {
			class.Name = label.Default(1).Name
		}
		if _, known := table.Named(class.Name); !known {
			table.Add(class.Name)
			table[len(table)-1].Color = class.Color
		}
		merged.Objects[i].Class = table.Add(class.Name).ID
	}
	return &merged, table
}
