package track

import (
	"cmp"
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/rle"
)

// A Step leads from one frame to the next. Both have their corner at the origin.
type Step struct {
	From, To *image.NRGBA
	// Other, unless nil, is what the pass from the other side found in To.
	Other *Outcome
}

// A Search is what the trackers make of the next frame, before its cut.
type Search struct {
	trackers Trackers
	views    []model.View
	step     Step
	subjects []*subject
}

// A subject is an object that is being sought.
type subject struct {
	Object
	before, other rle.Mask // its pixels in the frame before, and by the other pass
	sighting      model.Sighting
	by            int             // the tracker that it is from
	window        image.Rectangle // of its cut
}

// Search asks the trackers for each object.
func (trackers Trackers) Search(ctx context.Context, from *State, step Step) (*Search, error) {
	s, all := &Search{trackers: trackers, views: trackers.see(step.From, step.To), step: step}, []rle.Mask{}
	for _, o := range from.Objects {
		before := from.mask(o.Label)
		s.subjects, all = append(s.subjects, &subject{Object: o, before: before}), append(all, before)
	}
	taken := rle.Mask{}.Union(all...)
	return s, s.each(ctx, func(o *subject) error {
		if o.predict(o.before, step); step.Other != nil {
			if o.other = step.Other.mask(o.Label); o.Hidden > 0 && !o.other.Empty() {
				o.Box = o.other.Bounds()
			}
		}
		t := model.Target{Label: o.Label, Box: o.Box, Motion: o.Motion, Mask: o.before, Taken: taken, Hidden: o.Hidden}
		for n, v := range s.views {
			t.Keys, t.Recent = o.Memories[n].Keys, slices.Concat(o.Memories[n].Latest, o.Memories[n].Lasting)
			found, err := v.Find(ctx, t)
			if err != nil {
				return err
			}
			goesOn := agreement(found.Odds, o.before.Moved(o.Motion)) > overlapping
			if n == 0 || goesOn && found.Score > plainly {
				o.sighting, o.by = found, n
			}
			if goesOn || o.Hidden > 0 {
				break
			}
		}
		o.window = o.reach()
		return nil
	})
}

// each calls do for the subjects on all cores, and returns the error of the first that has one.
func (s *Search) each(ctx context.Context, do func(*subject) error) error {
	errs := make([]error, len(s.subjects))
	parallel.For(len(errs), 1, func(i, _ int) {
		if errs[i] = ctx.Err(); errs[i] == nil {
			errs[i] = do(s.subjects[i])
		}
	})
	return cmp.Or(errs...)
}

// Accept returns the state at the frame, given the pixels of each label.
func (s *Search) Accept(ctx context.Context, found map[int]rle.Mask) (*State, error) {
	err := s.each(ctx, func(o *subject) error {
		m := found[o.Label]
		o.updateDoubt(m, s.step.Other)
		if o.follow(m, o.before); m.Empty() {
			return nil
		} else if o.isWhole(m) {
			o.Seen++
		}
		for n, v := range s.views {
			remember := v.Remember
			if n == o.by {
				remember = o.sighting.Remember
			}
			memory, err := remember(ctx, m)
			if err != nil {
				return err
			}
			o.remember(n, memory, o.isWhole(m) && o.Seen%memoryStride == 0)
		}
		return nil
	})
	next := &State{Outcome: Outcome{map[int][]rle.Run{}, map[int]float32{}}}
	for _, o := range s.subjects {
		if next.Objects, next.Drift[o.Label] = append(next.Objects, o.Object), o.distrust(); o.Hidden == 0 {
			next.Masks[o.Label] = found[o.Label].Runs()
		}
	}
	return next, err
}
