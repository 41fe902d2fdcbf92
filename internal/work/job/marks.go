package job

import (
	"cmp"
	"errors"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// MarksOf returns the marks of some boxes. A lone one holds all the labels.
func MarksOf(boxes []image.Rectangle) segment.Marks {
	if len(boxes) == 1 {
		return segment.Marks{Box: &boxes[0]}
	}
	return segment.Marks{Boxes: boxes}
}

// mark puts the job's marks and settings in the place of its project's. Other masks stand.
func (j Job) mark(in *inputs) error {
	p, m := in.project, MarksOf(j.Boxes)
	m.Scribbles, m.Clicks, m.Snap = in.scribbles, j.Clicks, j.Snap
	switch own := slices.ContainsFunc(p.Objects, func(o *project.Object) bool { return o.Label == 0 }); {
	case own && m.Box != nil && len(p.Objects) == 1 && in.base == nil:
		document.SetBox(p.Objects[0].ID, *m.Box).Apply(p)
		m.Box = nil
	case own && (j.Boxes != nil || j.Clicks != nil || in.base != nil):
		return errors.New("its objects have marks of their own, which a box, a click or a mask cannot replace: name the picture instead")
	case in.base != nil:
		m.Strokes = p.Background.Strokes
		replaceMask(p, in.base)
	}
	p.AddLabels(in.colours)
	if m.Box != nil || m.Boxes != nil || m.Clicks != nil || m.Scribbles != nil || m.Snap || m.Strokes != nil {
		if in.base != nil && !slices.ContainsFunc(p.Objects, func(o *project.Object) bool { return o.Given }) {
			m.Base = in.base.Mask // it has no object, and is still only mended
		}
		if err := p.AddMarks(m); err != nil {
			return err
		}
	}
	if in.base == nil && j.Project == "" && len(p.Objects) == 0 && !p.Background.HasMarks() {
		return segment.ErrNoMarks
	}
	var again []int
	for _, o := range p.Objects {
		if j.Settings != (project.Settings{}) && (in.base == nil || o.Given) || j.Model != nil && o.Settings.Model != project.NameOf(j.Model) && !o.Given && in.base == nil {
			again = append(again, o.ID)
		}
	}
	s := p.Settings
	s.Smoothness, s.Stages, s.Flat = cmp.Or(j.Settings.Smoothness, s.Smoothness), cmp.Or(j.Settings.Stages, s.Stages), j.Settings.Flat || s.Flat
	document.SetSettings(s, again...).Apply(p)
	return nil
}

// replaceMask gives p the objects of a mask file. The marks of its labels stay, and the file's boxes are not cut.
func replaceMask(p *project.Project, base *annotation.Item) {
	old, looks := p.Objects, p.Labels
	if len(old) == 0 {
		p.Classes = slices.Clone(base.Classes)
	}
	p.SetMask(base)
	p.AddLabels(looks)
	for _, o := range p.Objects {
		o.Due = false
	}
	for _, was := range old {
		at := slices.IndexFunc(p.Objects, func(o *project.Object) bool { return o.Label == was.Label })
		if at < 0 {
			at, p.Objects = len(p.Objects), append(p.Objects, &project.Object{ID: p.NextID(), Class: was.Class, Label: was.Label, Given: true, Shared: true})
		}
		p.Objects[at].Marks, p.Objects[at].Snap, p.Objects[at].Due = was.Marks, was.Snap, true
	}
}
