package main

import (
	"context"
	"time"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/segment"
)

// measureObjects cuts every object of a data set from its box. Crowds are left out.
func measureObjects(path string, model *segment.Model) (all figures, err error) {
	ctx := context.Background()
	set, err := dataset.Open(ctx, path, dataset.OpenOptions{})
	if err != nil {
		return nil, err
	}
	for n, e := range set.Entries {
		truth, err := e.Read()
		if err != nil {
			return nil, err
		}
		img, err := imagefile.Load(e.Path)
		if err != nil {
			return nil, err
		}
		var objects []segment.Object
		var masks []rle.Mask
		for _, o := range truth.Objects {
			if !o.Crowd {
				objects, masks = append(objects, segment.Object{Box: o.Box}), append(masks, o.Mask)
			}
		}
		start := time.Now()
		found, err := segment.NewPicture(img).SegmentObjects(ctx, objects, segment.Options{Model: model})
		if err != nil {
			return nil, err
		}
		elapsed := time.Since(start)
		for i, in := range found {
			all.note("every object: IoU", n, masks[i].IoU(rle.FromAlpha(in.Mask)))
			all.note("every object (ms)", n, elapsed.Seconds()*1000/float64(len(found)))
		}
	}
	return all, nil
}
