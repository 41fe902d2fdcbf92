package sequence

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// A seed is a frame that others are followed from: a key frame, or one that was solved along another axis.
type seed struct {
	objects map[int]rle.Mask
	doubt   float64
}

// across solves a stack with several axes, of which no line leads into the next. Masks go through the depths
// of each time point that has a key frame, and from those through the time points. They never leave their series.
func (r *Run) across(ctx context.Context, each func(*segment.Frame) error) error {
	seeds := map[int]seed{}
	for _, key := range r.Keys {
		objects, err := r.Objects(ctx, key)
		if err != nil {
			return err
		}
		seeds[key] = seed{objects: rle.FromAlphas(objects)}
	}
	for _, s := range r.Layout {
		for t := range s.Times {
			if err := r.along(ctx, s.Depths, func(z int) int { return s.At(t, z) }, seeds, true, each); err != nil {
				return err
			}
		}
		for z := range s.Depths {
			if err := r.along(ctx, s.Times, func(t int) int { return s.At(t, z) }, seeds, false, each); err != nil {
				return err
			}
		}
	}
	return nil
}

// along solves one line from the seeds on it. The first lines give key frames too, and leave seeds for the second.
func (r *Run) along(ctx context.Context, count int, frameAt func(int) int, seeds map[int]seed, first bool, each func(*segment.Frame) error) error {
	line, inherited := segment.Sequence{Len: count}, 0.0
	for i := range count {
		if s, ok := seeds[frameAt(i)]; ok {
			line.Keys, inherited = append(line.Keys, i), max(inherited, s.doubt)
		}
	}
	if line.Keys == nil && first {
		return nil
	} else if line.Keys == nil {
		return r.giveEmpty(ctx, count, frameAt, each)
	}
	line.Picture = func(ctx context.Context, i int) (image.Image, error) { return r.Picture(ctx, frameAt(i)) }
	line.Objects = func(_ context.Context, i int) (map[int]*image.Alpha, error) {
		return rle.Alphas(seeds[frameAt(i)].objects), nil
	}
	line.Wanted = func(i int) bool { return first || !slices.Contains(line.Keys, i) && r.Wanted(frameAt(i)) }
	return segment.Propagate(ctx, line, r.Options, func(f *segment.Frame) error {
		f.Index, f.Doubt = frameAt(f.Index), max(f.Doubt, inherited)
		for i, c := range f.Conflicts {
			f.Conflicts[i].From, f.Conflicts[i].Key = frameAt(c.From), frameAt(c.Key)
		}
		if first {
			seeds[f.Index] = seed{rle.FromAlphas(f.Objects), f.Doubt}
		} else {
			f.Conflicts = nil // its seeds are no key frames
		}
		if !r.Wanted(f.Index) {
			return nil
		}
		return each(f)
	})
}

func (r *Run) giveEmpty(ctx context.Context, count int, frameAt func(int) int, each func(*segment.Frame) error) error {
	picture, err := r.Picture(ctx, r.Keys[0])
	for i := 0; i < count && err == nil; i++ {
		if r.Wanted(frameAt(i)) {
			err = each(&segment.Frame{Index: frameAt(i), Doubt: 1, Result: &segment.Result{Mask: image.NewGray(picture.Bounds())}})
		}
	}
	return err
}

// Unmarked returns a warning if some series has no key frame.
func (r *Run) Unmarked() []string {
	unmarked := slices.DeleteFunc(slices.Clone(r.Layout), func(s imagefile.Series) bool {
		return slices.ContainsFunc(r.Keys, func(key int) bool { return s.First <= key && key < s.First+s.Len() })
	})
	if len(unmarked) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("masks stay in their series, so they are empty in the %d of %d that have no key frame", len(unmarked), len(r.Layout))}
}
