package segment

import (
	"context"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/track"
)

// Between two key frames, a pass sets out from each. Both solve so many frames
// where they meet, or the larger number if each key frame has an object that the
// other lacks. The backward pass's masks of those are all that is kept.
const sharedFrames, mostSharedFrames = 32, 512

// A propagation leads passes through a sequence: outwards from the first and the
// last key frame, and from both ends of the frames between two.
type propagation struct {
	Sequence
	options   Options
	trackers  track.Trackers
	resume    checkpoint // or the zero value
	each      func(*Frame) error
	last      *keyFrame // spares starting a key frame for each side
	conflicts []Conflict
	told      int // counts those that a frame has told of
}

// A keyFrame is where a pass sets out.
type keyFrame struct {
	index   int
	picture *Picture
	state   *track.State
}

// solve gives all wanted frames but the key frames.
func (r *propagation) solve(ctx context.Context) error {
	keys := r.Keys
	if err := r.outwards(ctx, keys[0], -1, 0); err != nil {
		return err
	}
	for n := 1; n < len(keys); n++ {
		if err := r.between(ctx, keys[n-1], keys[n]); err != nil {
			return err
		}
	}
	return r.outwards(ctx, keys[len(keys)-1], 1, r.Len-1)
}

// firstWanted looks from one frame to another, both included, in steps of ±1.
func (r *propagation) firstWanted(from, to, step int) (frame int, found bool) {
	for frame = from; (to-frame)*step >= 0; frame += step {
		if r.Wanted(frame) {
			return frame, true
		}
	}
	return 0, false
}

// outwards solves the frames from a key frame to an end of the sequence.
func (r *propagation) outwards(ctx context.Context, index, step, end int) error {
	last, found := r.firstWanted(end, index+step, -step)
	if !found {
		return nil
	}
	key, err := r.start(ctx, index)
	if err != nil {
		return err
	}
	return r.walk(ctx, pass{key: key, state: key.state, step: step, last: last, gives: func(int) bool { return true }})
}

// between solves the frames between two key frames. The backward pass goes
// first, and the forward one takes its masks as evidence where both solve.
func (r *propagation) between(ctx context.Context, first, second int) error {
	if _, found := r.firstWanted(first+1, second-1, 1); !found {
		return nil
	}
	a, err := r.start(ctx, first)
	if err != nil {
		return err
	}
	b, err := r.start(ctx, second)
	if err != nil {
		return err
	}
	if a.picture.img.Rect != b.picture.img.Rect {
		_, err := r.frame(ctx, second, a) // which says how they differ
		return err
	}
	lo, hi := sharedRange(a, b)
	forward := pass{key: a, ahead: b, state: a.state.Meeting(b.state), step: 1, gives: func(int) bool { return true }}
	backward := pass{key: b, ahead: a, state: b.state.Meeting(a.state), step: -1, gives: func(i int) bool { return i > hi }}
	var goForward, goBack bool
	forward.last, goForward = r.firstWanted(hi, first+1, -1)
	backward.last, goBack = r.firstWanted(hi+1, second-1, 1)
	if goForward && forward.last >= lo {
		if r.resume.Key == first && r.resume.Step == 1 && len(r.resume.Shared) > 0 {
			forward.shared = r.resume.Shared
		} else {
			forward.shared = map[int]*track.Outcome{}
			backward.shared, backward.last, goBack = forward.shared, lo, true
		}
	}
	if goBack {
		if err := r.walk(ctx, backward); err != nil {
			return err
		}
	}
	if !goForward {
		return nil
	}
	return r.walk(ctx, forward)
}

// sharedRange returns the first and last frame that both passes solve. Only the
// pass whose key frame has an object can follow it, so that one goes furthest.
func sharedRange(a, b *keyFrame) (lo, hi int) {
	lacks := func(k, other *keyFrame) bool {
		return slices.ContainsFunc(other.state.Objects, func(o track.Object) bool { return k.state.Masks[o.Label] == nil })
	}
	lo, hi = a.index+1, b.index-1
	comes, goes, count := lacks(a, b), lacks(b, a), sharedFrames
	switch {
	case comes && goes:
		count = mostSharedFrames
	case comes:
		return lo, min(hi, lo+count-1)
	case goes:
		return max(lo, hi-count+1), hi
	}
	spare := max(0, hi-lo+1-count)
	return lo + spare/2, hi - (spare+1)/2
}

func (r *propagation) start(ctx context.Context, index int) (key *keyFrame, err error) {
	if r.last != nil && r.last.index == index {
		return r.last, nil
	}
	key = &keyFrame{index: index}
	if key.picture, err = r.frame(ctx, index, nil); err != nil {
		return nil, err
	}
	_, masks, err := r.key(ctx, index, key.picture)
	if err != nil {
		return nil, err
	}
	if key.state, err = r.trackers.Start(ctx, key.picture.img, masks); err != nil {
		return nil, err
	}
	r.last = key
	return key, nil
}
