package live

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/sequence"
	"github.com/kerf-cut/kerf/segment"
)

// Pictures are the frames of a sequence, with what runs through them leave for later runs.
type Pictures struct {
	Read func(ctx context.Context, frame int) (image.Image, error) // on any goroutine
	checkpoints
}

// propagate solves the wanted frames of a sequence. The model is that which the settings name.
func (p *Pictures) propagate(ctx context.Context, s *project.Sequence, settings project.Settings, model *segment.Model, wanted func(int) bool, each func(*segment.Frame)) error {
	r := &sequence.Run{Options: settings.Options(), Checkpoints: p.all(), Basis: func(frame int) string { return fmt.Sprint(s.Basis(frame), settings) }}
	r.Options.Model, r.Sequence = model, segment.Sequence{Len: s.Len, Picture: p.Read, Wanted: wanted,
		Mask: func(_ context.Context, frame int) (*image.Gray, error) { return labelMap(s.Key(frame).Work) }}
	for _, k := range s.Keys {
		r.Keys = append(r.Keys, k.Frame)
	}
	var last *segment.Frame
	err := r.Each(ctx, func(f *segment.Frame) error {
		each(f)
		p.offer(r, f)
		last = f
		return nil
	})
	if last != nil {
		p.end(r, last)
	}
	return err
}

// labelMap gives each pixel the ID of its object.
func labelMap(work *project.Project) (*image.Gray, error) {
	picture := &annotation.Picture{Size: work.Size, Ignore: work.Ignore}
	for _, o := range work.Objects {
		if o.ID >= segment.Ignore {
			return nil, fmt.Errorf("object #%d cannot be propagated: the ids of a sequence's objects end at %d", o.ID, segment.Ignore-1)
		}
		picture.Objects = append(picture.Objects, annotation.Object{Label: o.ID, Mask: o.Mask, Crowd: o.Crowd})
	}
	return annotation.NewItem(picture, nil).Mask, nil
}

// masksOf returns the objects of a label map as [project.Propagated] holds them.
func masksOf(labels *image.Gray) (masks map[int]string) {
	for id, mask := range rle.Split(labels) {
		if mask.Empty() || id == segment.Ignore {
			continue
		}
		if masks == nil {
			masks = map[int]string{}
		}
		text, _ := mask.MarshalText() // it cannot fail
		masks[id] = string(text)
	}
	return masks
}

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

// Export returns the key frames of a finished project, and the propagated frames that are up to date.
func Export(p *project.Project) sequence.Export {
	e := sequence.Export{Classes: p.Classes, Labels: Labels(p), Picture: func(frame int) (*annotation.Picture, error) {
		picture := p.Showing(frame).Annotations(nil)
		picture.Objects = slices.DeleteFunc(picture.Objects, func(o annotation.Object) bool { return o.Mask.Empty() })
		return picture, nil
	}}
	if slices.ContainsFunc(p.Sequence.Keys, func(k *project.Key) bool { return !k.Work.Ignore.Empty() }) {
		e.Labels = append(e.Labels, p.Labels.Get(segment.Ignore))
	}
	for i, state := range NewOverview(p.Sequence).States {
		if state == Done || state == Key {
			e.Frames = append(e.Frames, i)
		}
	}
	return e
}
