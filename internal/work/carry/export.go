package carry

import (
	"fmt"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/propagation"
	"github.com/kerf-cut/kerf/segment"
)

// Labels names and colours the labels of a sequence's masks and stages, where a label is an object's ID.
func Labels(p *project.Project) label.Set {
	labels := label.Set{p.Labels.Get(0)}
	for _, o := range p.Objects {
		if class := p.Classes.Get(o.Class); o.ID < segment.Ignore {
			labels = append(labels, label.Label{ID: uint8(o.ID), Name: fmt.Sprintf("%s #%d", class.Name, o.ID), Class: class.Name, Color: class.Color})
		}
	}
	return labels
}

// Export returns the key frames of a finished project, and the carried frames that are up to date.
func Export(p *project.Project) propagation.Export {
	e := propagation.Export{Classes: p.Classes, Labels: Labels(p), Picture: func(frame int) (*annotation.Picture, error) {
		picture := p.Showing(frame).Annotations(nil)
		picture.Objects = slices.DeleteFunc(picture.Objects, func(o annotation.Object) bool { return o.Mask.Empty() })
		return picture, nil
	}}
	if slices.ContainsFunc(p.Sequence.Keys, func(k *project.Key) bool { return !k.Work.Ignore.Empty() }) {
		e.Labels = append(e.Labels, p.Labels.Get(segment.Ignore))
	}
	for i, state := range NewSurvey(p.Sequence).States {
		if state == Done || state == Key {
			e.Frames = append(e.Frames, i)
		}
	}
	return e
}
