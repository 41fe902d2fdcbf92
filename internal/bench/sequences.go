package main

import (
	"context"
	"image"
	"path/filepath"
	"time"

	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
	"github.com/kerf-cut/kerf/internal/work/sequence/keyframes"
	"github.com/kerf-cut/kerf/segment"
)

// measureSequence propagates the truth of the first frame, and gives J on the others.
func measureSequence(dir string, model *segment.Model) (all figures, err error) {
	ctx := context.Background()
	pictures, err := frames.Open(ctx, filepath.Join(dir, "frames"))
	if err != nil {
		return nil, err
	}
	defer pictures.Close()
	truth, err := keyframes.Read(ctx, filepath.Join(dir, "truth"), pictures, textfile.Encoding{})
	if err != nil {
		return nil, err
	}
	s := truth.Sequence(pictures)
	s.Keys = []int{0}
	masks, start := make([]*image.Gray, s.Len), time.Now()
	if err := segment.Propagate(ctx, s, segment.Options{Model: model}, func(f *segment.Frame) error {
		masks[f.Index] = f.Result.Mask
		return nil
	}); err != nil {
		return nil, err
	}
	all.note("frames a second", 0, float64(s.Len)/time.Since(start).Seconds())
	for i := 1; i < s.Len; i++ {
		want, _ := truth.Around(i)
		got := rle.Split(masks[i])
		for id := range truth.Keys[0].Masks {
			all.note("J", 2*i/s.Len, got[id].IoU(want.Masks[id]))
		}
	}
	return all, nil
}
