package carry

import (
	"context"
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// Pictures are the frames of a sequence, with what runs through them leave for later runs.
type Pictures struct {
	Read func(ctx context.Context, frame int) (image.Image, error) // on any goroutine
	checkpoints
}

// A job is all that one propagation depends on.
type job struct {
	sequence *project.Sequence
	pictures *Pictures
	settings project.Settings
	model    *segment.Model // nil unless the settings ask for it
	wanted   func(frame int) bool
}

func (j job) run(ctx context.Context, each func(*segment.Frame)) error {
	s := segment.Sequence{Len: j.sequence.Len, Picture: j.pictures.Read, Wanted: j.wanted, Resume: j.pictures.best(j),
		Mask: func(_ context.Context, frame int) (*image.Gray, error) { return labelMap(j.sequence.Key(frame).Work) }}
	for _, k := range j.sequence.Keys {
		s.Keys = append(s.Keys, k.Frame)
	}
	options := j.settings.Options()
	options.Model = j.model
	var last *segment.Frame
	err := segment.Propagate(ctx, s, options, func(f *segment.Frame) error {
		each(f)
		j.pictures.offer(j, f)
		last = f
		return ctx.Err()
	})
	if last != nil {
		j.pictures.end(j, last)
	}
	return err
}

// labelMap gives each pixel the ID of its object.
func labelMap(work *project.Project) (*image.Gray, error) {
	picture := &annotation.Picture{Size: work.Size, Ignore: work.Ignore}
	for _, o := range work.Objects {
		if o.ID >= segment.Ignore {
			return nil, fmt.Errorf("object #%d cannot be carried: the ids of a sequence's objects end at %d", o.ID, segment.Ignore-1)
		}
		picture.Objects = append(picture.Objects, annotation.Object{Label: o.ID, Mask: o.Mask, Crowd: o.Crowd})
	}
	return annotation.NewItem(picture, nil).Mask, nil
}

// masksOf returns the objects of a label map as [project.Carried] holds them.
func masksOf(labels *image.Gray) (masks map[int]string) {
	for id, mask := range annotation.Split(labels) {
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
