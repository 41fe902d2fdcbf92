// Package span leads fronts through a sequence: outwards from the first and the
// last key frame, and from both ends of each span between two.
package span

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/carry"
)

// Between two key frames, a front sets out from each. Both solve so many frames
// where they meet, or the larger number if each key frame has an object that the
// other lacks. The backward front's masks of those are all that is kept.
const sharedFrames, mostSharedFrames = 32, 512

// A Run is one pass over a sequence.
type Run struct {
	Len  int
	Keys []int // in rising order, and at least one
	// Picture returns a frame, which must have the size of a key frame's mask.
	Picture func(ctx context.Context, frame, key int, size image.Point) (carry.Frame, error)
	// Mask returns a key frame's objects, with its corner at the origin.
	Mask   func(ctx context.Context, key int) (*image.Gray, error)
	Wanted func(frame int) bool
	Resume Checkpoint // or the zero value

	Carrier carry.Carrier
	// Advance solves a frame. If that is wanted and final, Give is called next.
	Advance func(context.Context, *carry.Front, carry.Step) (*carry.Front, error)
	Give    func(*Checkpoint) error

	last *keyFrame // spares starting a key frame for each side
}

// A keyFrame is where a front sets out.
type keyFrame struct {
	index   int
	picture carry.Frame
	mask    *image.Gray
	front   *carry.Front
}

// Solve gives all wanted frames but the key frames.
func (r *Run) Solve(ctx context.Context) error {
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
func (r *Run) firstWanted(from, to, step int) (frame int, found bool) {
	for frame = from; (to-frame)*step >= 0; frame += step {
		if r.Wanted(frame) {
			return frame, true
		}
	}
	return 0, false
}

// outwards solves the frames from a key frame to an end of the sequence.
func (r *Run) outwards(ctx context.Context, index, step, end int) error {
	last, found := r.firstWanted(end, index+step, -step)
	if !found {
		return nil
	}
	key, err := r.start(ctx, index)
	if err != nil {
		return err
	}
	return r.walk(ctx, leg{key: key, front: key.front, step: step, last: last, gives: func(int) bool { return true }})
}

// between solves the frames between two key frames. The backward front goes
// first, and the forward one takes its masks as evidence where both solve.
func (r *Run) between(ctx context.Context, first, second int) error {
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
	if a.mask.Rect != b.mask.Rect {
		_, err := r.frame(ctx, second, a) // which says how they differ
		return err
	}
	lo, hi := sharedRange(a, b)
	forward := leg{key: a, front: a.front.Meeting(b.front), step: 1, gives: func(int) bool { return true }}
	backward := leg{key: b, front: b.front.Meeting(a.front), step: -1, gives: func(i int) bool { return i > hi }}
	var goForward, goBack bool
	forward.last, goForward = r.firstWanted(hi, first+1, -1)
	backward.last, goBack = r.firstWanted(hi+1, second-1, 1)
	if goForward && forward.last >= lo {
		if r.Resume.Key == first && r.Resume.Step == 1 && len(r.Resume.Shared) > 0 {
			forward.shared = r.Resume.Shared
		} else {
			forward.shared = map[int]*carry.Outcome{}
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

// sharedRange returns the first and last frame that both fronts solve. Only the
// front whose key frame has an object can follow it, so that one goes furthest.
func sharedRange(a, b *keyFrame) (lo, hi int) {
	lacks := func(k, other *keyFrame) bool {
		return slices.ContainsFunc(other.front.Objects, func(o carry.Object) bool {
			return !slices.ContainsFunc(k.front.Objects, func(own carry.Object) bool { return own.Label == o.Label })
		})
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

func (r *Run) start(ctx context.Context, index int) (key *keyFrame, err error) {
	if r.last != nil && r.last.index == index {
		return r.last, nil
	}
	key = &keyFrame{index: index}
	if key.mask, err = r.Mask(ctx, index); err != nil {
		return nil, err
	}
	if key.picture, err = r.frame(ctx, index, key); err != nil {
		return nil, err
	}
	if key.front, err = r.Carrier.Start(ctx, key.picture, key.mask); err != nil {
		return nil, err
	}
	r.last = key
	return key, nil
}

func (r *Run) frame(ctx context.Context, i int, key *keyFrame) (carry.Frame, error) {
	return r.Picture(ctx, i, key.index, key.mask.Rect.Size())
}
