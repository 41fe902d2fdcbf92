// Package track takes masks from one frame of a sequence to the next. It says where each object is
// expected, asks the trackers for it, keeps their memories, and says how far the outcome is in doubt.
// The cut itself is the caller's.
package track

import (
	"context"
	"image"
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
)

// A State is all that is known at one frame, on the way from a key frame. It
// does not change once made, and holds only what encoding/gob can write.
type State struct {
	Outcome
	Objects []Object
}

// An Outcome is a frame's mask, and the drift of each label.
type Outcome struct {
	Masks map[int][]rle.Run
	Drift map[int]float32
}

func (o *Outcome) mask(label int) rle.Mask { return rle.New(slices.Clone(o.Masks[label])) }

// Split returns the pixels of each label from 1 to 254 that a mask has.
func Split(mask *image.Gray) map[int]rle.Mask {
	masks := map[int]rle.Mask{}
	for label, m := range rle.Split(mask)[:255] {
		if !m.Empty() {
			masks[label] = m
		}
	}
	return masks
}

// Trackers are asked in turn. A later one stands in where the first has lost an object that it still plainly sees.
type Trackers []model.Tracker

// Start returns the state at a key frame, given the pixels of each label.
func (trackers Trackers) Start(ctx context.Context, frame *image.NRGBA, masks map[int]rle.Mask) (*State, error) {
	s, views := &State{Outcome: Outcome{Masks: map[int][]rle.Run{}}}, trackers.see(nil, frame)
	for _, label := range slices.Sorted(maps.Keys(masks)) {
		o, m := Object{Label: label}, masks[label]
		o.place(m)
		for _, v := range views {
			key, err := v.Remember(ctx, m)
			if err != nil {
				return nil, err
			}
			o.Memories = append(o.Memories, Memories{Keys: []model.Memory{key}})
		}
		s.Objects, s.Masks[o.Label] = append(s.Objects, o), m.Runs()
	}
	return s, ctx.Err()
}

func (trackers Trackers) see(before, frame *image.NRGBA) (views []model.View) {
	for _, t := range trackers {
		views = append(views, t.See(before, frame))
	}
	return views
}

// Meeting returns the state at a key frame, with what it can learn from the one at the
// key frame ahead: how the objects look there, which are yet to come, and which will go.
func (s *State) Meeting(ahead *State) *State {
	met := &State{Outcome: s.Outcome, Objects: slices.Clone(s.Objects)}
	for i := range met.Objects {
		met.Objects[i].Passing = ahead.Masks[met.Objects[i].Label] == nil
	}
	for _, other := range ahead.Objects {
		i := slices.IndexFunc(met.Objects, func(o Object) bool { return o.Label == other.Label })
		if i < 0 {
			other.Hidden, other.Drift, other.Passing = 1, 1, true
			met.Objects = append(met.Objects, other)
			continue
		}
		o := &met.Objects[i]
		o.Memories = slices.Clone(o.Memories)
		for n, m := range other.Memories {
			o.Memories[n].Keys = slices.Concat(o.Memories[n].Keys, m.Keys)
		}
	}
	slices.SortFunc(met.Objects, func(a, b Object) int { return a.Label - b.Label })
	return met
}
