package document

import (
	"cmp"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// StartingLabels returns the labels of a new project: background and one object.
func StartingLabels() label.Set { return label.Set{label.Default(0), label.Default(1)} }

// MergeLabels returns own together with those of others whose IDs it lacks,
// sorted by ID.
func MergeLabels(own, others label.Set) label.Set {
	all := slices.Concat(own, others)
	slices.SortStableFunc(all, func(a, b label.Label) int { return cmp.Compare(a.ID, b.ID) })
	return slices.CompactFunc(all, func(a, b label.Label) bool { return a.ID == b.ID })
}

// CompleteLabels adds the labels that p's marks use but its list lacks, as in a
// file that another program wrote.
func CompleteLabels(p *project.Project) {
	m := p.Marks
	used := map[uint8]bool{0: true}
	if m.Box != nil && m.Base == nil {
		used[max(m.Object, 1)] = true
	}
	for _, s := range m.Strokes {
		used[s.Label] = used[s.Label] || !s.Erase
	}
	for shift, g := range []*image.Gray{m.Base, m.Scribbles} {
		if g == nil {
			continue
		}
		for value, area := range annotation.Areas(g) {
			if area > 0 && value >= shift {
				used[uint8(value-shift)] = true
			}
		}
	}
	var defaults label.Set
	for id, isUsed := range used {
		if isUsed {
			defaults = append(defaults, label.Default(id))
		}
	}
	p.Labels = MergeLabels(p.Labels, defaults)
}

// FreeLabel returns the default label with the lowest unused ID, if p has room
// for one. A loaded mask may have more labels than one solve takes.
func FreeLabel(p *project.Project) (label.Label, bool) {
	id := uint8(1)
	for id < segment.Ignore && IndexOf(p.Labels, id) >= 0 {
		id++
	}
	return label.Default(id), id < segment.Ignore && (len(p.Labels) < segment.MaxLabels || p.Marks.Base != nil)
}

// IndexOf returns the place of a label in labels, or -1.
func IndexOf(labels label.Set, id uint8) int {
	return slices.IndexFunc(labels, func(l label.Label) bool { return l.ID == id })
}

// SetLabel adds l, or replaces the label with its ID.
func SetLabel(l label.Label) Change {
	return Change{"the label change", func(p *project.Project) { p.Labels = MergeLabels(label.Set{l}, p.Labels) }}
}

// DeleteLabel removes a label with its marks. The background can't be deleted.
func DeleteLabel(id uint8) Change {
	return Change{"deleting the label", func(p *project.Project) {
		if id != 0 {
			p.Labels = slices.DeleteFunc(p.Labels, func(l label.Label) bool { return l.ID == id })
			unmark(&p.Marks, id)
		}
	}}
}

// reveal makes sure that a label is listed and shown.
func reveal(p *project.Project, id uint8) {
	l := p.Labels.Get(id)
	l.Hidden = false
	SetLabel(l).Apply(p)
}
