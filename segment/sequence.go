package segment

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
)

// A Sequence is the frames of a video or the slices of a stack, all of one size,
// of which some have a mask: the key frames.
type Sequence struct {
	// Len is the number of frames, which count from 0.
	Len int
	// Picture returns a frame, which must then stay as it is. Frames are asked
	// for in runs, forwards or backwards, and from any goroutine.
	Picture func(ctx context.Context, frame int) (image.Image, error)

	// Keys lists the key frames, in any order.
	Keys []int
	// Mask returns a key frame's labels, of the frames' size. A label is the
	// same object in every frame, 0 is the background, and [Ignore] is unknown.
	Mask func(ctx context.Context, frame int) (*image.Gray, error)

	// Wanted, unless nil, picks the frames to give. The others are solved only
	// where a wanted one depends on them, so no mask changes.
	Wanted func(frame int) bool
	// Resume, unless nil, is the [Frame.Checkpoint] of the last frame that an
	// earlier run gave. It spares solving again the frames up to that one, if they
	// are not wanted. The options, and the frames and masks from the key frame
	// before it to the one after it, must be as they were.
	Resume []byte
}

// A Frame is one solved frame of a [Sequence].
type Frame struct {
	Index int
	// Key says that the mask is a key frame's own.
	Key bool
	// Doubt estimates 1 − IoU, as a mean over the objects, from 0 to 1. It counts
	// what went wrong on the way from a key frame.
	Doubt float64
	// Result holds the mask, of the frame's size, which must not be changed. It
	// has no stages where nothing was solved.
	Result *Result

	checkpoint func() []byte
}

// Checkpoint returns what [Sequence.Resume] needs to go on after this frame. It
// may be called at any time, is of up to some megabytes, and serves only the
// same version of Kerf. It is nil where a run can go on without one.
func (f *Frame) Checkpoint() []byte {
	if f.checkpoint == nil {
		return nil
	}
	return f.checkpoint()
}

// Propagate carries the key frames' masks to all other frames, forwards and
// backwards. A frame depends only on the nearest key frame on each side, and
// the pictures from one to the other.
//
// It calls each once for every wanted frame, key frames included, one at a time
// but not in order, and stops at its first error.
func Propagate(ctx context.Context, s Sequence, o Options, each func(*Frame) error) error {
	keys, err := s.check()
	if err != nil {
		return err
	}
	wanted := func(i int) bool { return s.Wanted == nil || s.Wanted(i) }
	for n, key := range keys {
		mask, err := s.Mask(ctx, key)
		if err != nil {
			return err
		}
		if wanted(key) {
			if err := each(&Frame{Index: key, Key: true, Result: &Result{Mask: mask}}); err != nil {
				return err
			}
		}
		first, last := 0, s.Len-1
		if n > 0 {
			first = (keys[n-1]+key)/2 + 1
		}
		if n+1 < len(keys) {
			last = (key + keys[n+1]) / 2
		}
		for _, step := range []int{-1, 1} {
			before, doubt := mask, 0.0
			for i := key + step; first <= i && i <= last; i += step {
				img, err := s.Picture(ctx, i)
				if err != nil {
					return err
				}
				r, err := Segment(ctx, img, Marks{Base: before, Snap: true}, o)
				if err != nil {
					return fmt.Errorf("frame %d: %w", i, err)
				}
				before, doubt = r.Mask, doubt+(1-doubt)*r.Doubt()/4
				if wanted(i) {
					if err := each(&Frame{Index: i, Doubt: doubt, Result: r}); err != nil {
						return err
					}
				}
			}
		}
	}
	return nil
}

// check returns the key frames in order.
func (s Sequence) check() ([]int, error) {
	keys := slices.Compact(slices.Sorted(slices.Values(s.Keys)))
	switch {
	case s.Picture == nil || s.Mask == nil:
		return nil, errors.New("a sequence needs both Picture and Mask")
	case len(keys) == 0:
		return nil, errors.New("there is no key frame: mark at least one frame")
	}
	for _, key := range keys {
		if key < 0 || key >= s.Len {
			return nil, fmt.Errorf("the key frame %d is not among the %d frames", key, s.Len)
		}
	}
	return keys, nil
}

// MostWorthMarking returns the frame to mark next, given each frame's
// [Frame.Doubt], or -1 if none is in doubt. Give 0 for a frame that is not solved.
func MostWorthMarking(doubts []float64) int {
	if len(doubts) == 0 || slices.Max(doubts) <= 0 {
		return -1
	}
	return slices.Index(doubts, slices.Max(doubts))
}
