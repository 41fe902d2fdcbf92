package segment

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
	"github.com/kerf-cut/kerf/segment/internal/track"
	"github.com/kerf-cut/kerf/segment/internal/unary"
)

// A frame's cut has about so many regions, made of at most so many pixels for each of its first three objects.
const frameRegions, framePixels = 2000, 70_000

// A pass is the way of one state, from its key frame to the last frame, in steps of ±1.
type pass struct {
	key, ahead *keyFrame // the second is nil on the way to an end of the sequence
	state      *track.State
	step, last int
	// gives says which frames are this pass's to give. The outcomes of the rest go into shared.
	gives func(frame int) bool
	// shared holds the backward pass's outcomes, where both solve.
	shared map[int]*track.Outcome
}

// A checkpoint is a pass under way, in a form for encoding/gob.
type checkpoint struct {
	Tracker          string
	Key, Step, Frame int
	State            *track.State
	Shared           map[int]*track.Outcome
}

// walk solves a pass, from the checkpoint if that lies on it before all that is wanted.
func (r *propagation) walk(ctx context.Context, l pass) error {
	at, state, before := l.key.index, l.state, l.key.picture
	if c := r.resume; c.State != nil && c.Key == at && c.Step == l.step && (l.last-c.Frame)*l.step > 0 {
		if _, missed := r.firstWanted(at+l.step, c.Frame, l.step); !missed {
			var err error
			if before, err = r.frame(ctx, c.Frame, l.key); err != nil {
				return err
			}
			at, state = c.Frame, c.State
		}
	}
	frames, stop := r.readAhead(ctx, at+l.step, l)
	defer stop()
	for at != l.last {
		at += l.step
		read := <-frames
		if read.err != nil {
			return read.err
		}
		step := track.Step{From: before.img, To: read.img}
		if l.step > 0 {
			step.Other = l.shared[at]
		}
		next, result, err := r.advance(ctx, l, state, step, read.transparent)
		if err == nil && l.ahead != nil && at+l.step == l.ahead.index {
			var s *track.Search
			if s, err = r.trackers.Search(ctx, next, track.Step{From: read.img, To: l.ahead.picture.img, Other: &l.ahead.state.Outcome}); err == nil {
				r.note(l, s, true)
			}
		}
		if err != nil {
			return err
		}
		state, before = next, read.Picture
		switch {
		case !l.gives(at):
			outcome := state.Outcome // a copy, which lets the rest of the pass go
			l.shared[at] = &outcome
		case r.Wanted(at):
			c := &checkpoint{Tracker: r.trackers[0].Traits().Name, Key: l.key.index, Step: l.step, Frame: at, State: state}
			if l.step > 0 {
				c.Shared = l.shared
			}
			if err := r.each(&Frame{Index: at, Doubt: state.Doubt(), Conflicts: r.conflicts[r.told:], Result: result, Objects: r.alphas(state.Masks), checkpoint: c}); err != nil {
				return err
			}
			r.told = len(r.conflicts)
		}
	}
	return nil
}

type frameRead struct {
	*Picture
	err error
}

// readAhead reads the rest of a pass, a frame ahead of its use. After stop it reads no more.
func (r *propagation) readAhead(ctx context.Context, from int, l pass) (frames <-chan frameRead, stop func()) {
	read, stopped := make(chan frameRead), make(chan struct{})
	go func() {
		defer close(read)
		for i := from; (l.last-i)*l.step >= 0; i += l.step {
			frame, err := r.frame(ctx, i, l.key)
			select {
			case read <- frameRead{frame, err}:
			case <-stopped:
				return
			}
			if err != nil {
				return
			}
		}
	}()
	return read, func() {
		close(stopped)
		for range read {
		}
	}
}

// note keeps the conflicts of a search. An object that the key frame ahead lacks may leave before it, so that counts only there.
func (r *propagation) note(l pass, s *track.Search, atKey bool) {
	for _, c := range s.Conflicts() {
		known := slices.ContainsFunc(r.conflicts, func(k Conflict) bool {
			return min(k.From, k.Key) == min(l.key.index, l.ahead.index) && (k.Label == c.Label && k.Instead == c.Instead || k.Label == c.Instead && k.Instead == c.Label)
		})
		if !known && (atKey || c.Instead != 0) {
			r.conflicts = append(r.conflicts, Conflict{l.key.index, l.ahead.index, c.Label, c.Instead})
		}
	}
}

// advance anneals each group of objects in the next frame.
func (r *propagation) advance(ctx context.Context, l pass, state *track.State, step track.Step, transparent rle.Mask) (*track.State, *Result, error) {
	search, err := r.trackers.Search(ctx, state, step)
	if err != nil {
		return nil, nil, err
	} else if step.Other != nil {
		r.note(l, search, false)
	}
	var results []*Result
	mask, found := image.NewGray(step.To.Rect), map[int]rle.Mask{}
	for _, p := range search.Problems() {
		graph := superpixel.NewSized(step.To, p.Window, p.Window, framePixels*min(len(p.Labels)-1, 3), frameRegions)
		columns := []uint8{0}
		for _, label := range p.Labels[1:] {
			columns = append(columns, Object{Label: label}.freeLabel(columns))
		}
		known := seeds.New(graph, columns, transparent)
		s, err := anneal(ctx, known, unary.Tracked(known, p.Beliefs), p.Beliefs, r.options)
		if err != nil {
			return nil, nil, err
		}
		result := s.result()
		results = append(results, result)
		taken := rle.Mask{}.Union(rle.Split(mask.SubImage(p.Window).(*image.Gray))[:]...) // by an earlier part of a crowd
		cut := rle.Split(result.Mask)
		for n, label := range p.Labels[1:] {
			found[label] = cut[columns[n+1]].Subtract(taken)
			found[label].Paint(mask, Object{Label: label}.freeLabel(nil))
		}
	}
	joined := Join(results...)
	joined.Mask = mask
	state, err = search.Accept(ctx, found)
	return state, joined, err
}
