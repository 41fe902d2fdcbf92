package annotation

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/rle"
)

// Numbers returns each object's value in a label map: its Label, or else the
// lowest that is free. A map of 8 bits cannot hold one of Ignore or more.
func (p *Picture) Numbers() []int {
	numbers, taken := make([]int, len(p.Objects)), map[int]bool{}
	for i, o := range p.Objects {
		numbers[i], taken[o.Label] = o.Label, true
	}
	next := 1
	for i := range numbers {
		for ; numbers[i] == 0; next++ {
			if !taken[next] {
				numbers[i] = next
			}
		}
	}
	return numbers
}

// BackToFront orders the objects for painting: where they overlap, the smaller
// is usually in front, and a crowd behind.
func (p *Picture) BackToFront() []int {
	order := make([]int, len(p.Objects))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		a, b := &p.Objects[i], &p.Objects[j]
		if a.Crowd && !b.Crowd {
			return -1
		} else if b.Crowd && !a.Crowd {
			return 1
		}
		return cmp.Compare(b.Mask.Area(), a.Mask.Area())
	})
	return order
}

// Overlapping counts the objects, crowds aside, that lose pixels to others in a label map.
func (p *Picture) Overlapping() int {
	order, covered := p.BackToFront(), map[int]bool{}
	object := func(depth int) *Object { return &p.Objects[order[depth]] }
	stacked := make([]Object, len(order))
	for depth := range stacked {
		stacked[depth].Box = object(depth).Mask.Bounds()
	}
	index := NewBoxIndex(stacked)
	for a := range stacked {
		for _, b := range index.Overlapping(stacked[a].Box) {
			behind, front := object(a), object(b)
			if b > a && !behind.Crowd && (front.Label == 0 || front.Label != behind.Label) && !behind.Mask.Intersect(front.Mask).Empty() {
				covered[a] = true
				break
			}
		}
	}
	return len(covered)
}

// NewItem returns the item for a picture's objects, with their label map as its Mask.
func NewItem(p *Picture, classes Classes) *Item {
	item := &Item{Mask: NewMask(p.Size), Instances: p, Classes: classes}
	numbers, seen := p.Numbers(), map[int]int{}
	var named [256]bool
	for i, o := range p.Objects {
		id, class := Wrap(numbers[i]), classes.Get(o.Class).Name
		if named[id] || o.Mask.Empty() {
			continue
		}
		l := label.Named(id, cmp.Or(class, label.Default(id).Name))
		if seen[o.Class]++; seen[o.Class] > 1 && class != "" {
			l.Name += " " + strconv.Itoa(seen[o.Class])
		}
		l.Class, named[id] = class, true
		item.Labels = append(item.Labels, l)
	}
	for _, loss := range p.Losses {
		item.Warnings = append(item.Warnings, loss.String())
	}
	p.Ignore.Paint(item.Mask, Ignore)
	for _, i := range p.BackToFront() {
		p.Objects[i].Mask.Paint(item.Mask, Wrap(numbers[i]))
	}
	return item
}

// Deep reports whether the item has labels that its Mask cannot tell apart.
func (item *Item) Deep() bool {
	if item.Instances == nil {
		return false
	}
	for i, number := range item.Instances.Numbers() {
		if number >= Ignore && !item.Instances.Objects[i].Mask.Empty() {
			return true
		}
	}
	return false
}

// Annotations returns the item's Instances and Classes. An item that has only a
// Mask gets an object for each label, and labels of one category share a class.
// With no table, a class has the ID of its first label.
func (item *Item) Annotations() (*Picture, Classes) {
	if item.Instances != nil {
		return item.Instances, item.Classes
	}
	regions, classes := rle.Split(item.Mask), slices.Clone(item.Classes)
	p := &Picture{Size: item.Mask.Rect.Size(), Ignore: regions[Ignore]}
	for id, values := 1, item.namedValues(); id < Ignore; id++ {
		if regions[id].Empty() {
			continue
		}
		l := item.Labels.Get(uint8(id))
		class, ok := classes.Named(l.Category())
		if !ok && item.Classes != nil {
			class = classes.Add(l.Category())
		} else if !ok {
			class = Class{ID: id, Name: l.Category(), Color: l.Color}
			classes = append(classes, class)
		}
		p.Objects = append(p.Objects, Object{ID: id, Class: class.ID, Box: regions[id].Bounds(), Mask: regions[id], Label: id, Value: values[id]})
	}
	return p, classes
}
