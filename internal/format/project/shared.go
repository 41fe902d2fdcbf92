package project

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/segment"
)

// MarkedLabels reports which labels the shared marks use.
func (p *Project) MarkedLabels() (used [256]bool) {
	m := p.Marks
	for _, s := range m.Strokes {
		used[s.Label] = used[s.Label] || !s.Erase
	}
	for shift, layer := range []*image.Gray{m.Base, m.Scribbles} {
		if layer == nil {
			continue
		}
		for value, area := range annotation.Areas(layer) {
			if area > 0 && value >= shift {
				used[value-shift] = true
			}
		}
	}
	if m.Box != nil && m.Base == nil && (m.Object != 0 || !slices.Contains(used[1:], true)) {
		used[max(m.Object, 1)] = true
	}
	return used
}

// AdoptLabels makes an object, due to be solved, of each label that is listed or
// marked and has none. Labels of one category share a class, which has the ID
// and colour of the first unless that ID is taken. This is the whole migration
// from version 1, whose marks stay as they were and so give the same mask.
func (p *Project) AdoptLabels() {
	wanted := p.MarkedLabels()
	for _, l := range p.Labels {
		wanted[l.ID] = true
	}
	for _, o := range p.Objects {
		wanted[o.Label] = false
	}
	for id := uint8(1); id < segment.Ignore; id++ {
		if !wanted[id] {
			continue
		}
		l := p.Labels.Get(id)
		class, ok := p.Classes.Named(l.Category())
		if !ok && p.Classes.Index(int(id)) >= 0 {
			class = p.Classes.Add(l.Category())
		} else if !ok {
			class = annotation.Class{ID: int(id), Name: l.Category(), Color: l.Color}
			p.Classes = append(p.Classes, class)
		}
		p.Objects = append(p.Objects, &Object{ID: max(p.NextID(), int(id)), Class: class.ID, Label: id, Hidden: l.Hidden, Due: true})
	}
}

// SetSharedMask makes a label map the finished mask of the shared cut.
func (p *Project) SetSharedMask(mask *image.Gray) {
	regions := annotation.Split(mask)
	for i, o := range p.Objects {
		if o.IsShared() {
			o = p.Edit(i)
			o.Claim, o.Mask, o.Due = regions[o.Label], regions[o.Label], false
		}
	}
	p.Ignore = regions[segment.Ignore]
}

func indexOf(labels label.Set, id uint8) int {
	return slices.IndexFunc(labels, func(l label.Label) bool { return l.ID == id })
}
