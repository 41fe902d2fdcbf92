package segment

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/track"
)

// frameStages are enough for a cut whose trackers leave little in doubt.
const frameStages = 6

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
	// same object in every frame, 0 is the background, and so is [Ignore].
	Mask func(ctx context.Context, frame int) (*image.Gray, error)

	// Objects, in place of Mask, is for more labels than a byte holds. It returns the
	// mask of each label, from 1, in the frame's coordinates. They must not overlap.
	Objects func(ctx context.Context, frame int) (map[int]*image.Alpha, error)

	// Wanted, unless nil, picks the frames to give. The others are solved only
	// where a wanted one depends on them, so no mask changes.
	Wanted func(frame int) bool
	// Resume, unless nil, is the [Frame.Checkpoint] of a frame that an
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
	// Doubt estimates 1 − IoU of the worst object, from 0 to 1. It counts
	// what went wrong on the way from a key frame.
	Doubt float64
	// Conflicts are those that were met since the frame that was given before.
	Conflicts []Conflict
	// Result holds the mask, of the frame's size, which must not be changed. It
	// has no stages where nothing was solved.
	Result *Result
	// Objects is the mask of each label, if the [Sequence] gives its own so. In Result, labels past 254 then begin at 1 again.
	Objects map[int]*image.Alpha

	checkpoint *checkpoint
}

// A Conflict is an object that is plainly in view where a key frame's mask has another label, or
// none. The mask stands, so the object ends or changes its label there, which is seldom meant.
type Conflict struct {
	// From is the key frame that the object was followed from, and Key the one that disagrees.
	From, Key int
	// Instead is the label that it has in Key, or 0.
	Label, Instead int
}

// Checkpoint returns what [Sequence.Resume] needs to go on after this frame. It
// may be called at any time, is of up to some megabytes, and serves only the
// same version of Kerf. It is nil where a run can go on without one.
func (f *Frame) Checkpoint() []byte {
	if f.checkpoint == nil {
		return nil
	}
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(f.checkpoint); err != nil {
		return nil
	}
	return data.Bytes()
}

// Propagate propagates the key frames' masks to all other frames, forwards and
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
	o.Flat = false
	if o.Stages == 0 {
		o.Stages = frameStages
	}
	if o, err = o.withDefaults(); err != nil {
		return err
	}
	serving, err := o.Model.serving(ctx, SequenceModel)
	if err != nil {
		return err
	}
	if s.Wanted == nil {
		s.Wanted = func(int) bool { return true }
	}
	if err := s.giveKeys(ctx, keys, each); err != nil {
		return err
	}
	s.Keys = keys
	r := propagation{Sequence: s, options: o, each: each, trackers: serving.Trackers}
	if gob.NewDecoder(bytes.NewReader(s.Resume)).Decode(&r.resume) != nil || r.resume.Tracker != r.trackers[0].Traits().Name {
		r.resume = checkpoint{} // it spares work and nothing else, so a run can do without
	}
	return r.solve(ctx)
}

func (s Sequence) giveKeys(ctx context.Context, keys []int, each func(*Frame) error) error {
	for _, key := range keys {
		if !s.Wanted(key) {
			continue
		}
		mask, masks, err := s.key(ctx, key, nil)
		if err != nil {
			return err
		}
		f := &Frame{Index: key, Key: true, Result: &Result{Mask: mask}}
		if s.Objects != nil {
			f.Objects = rle.Alphas(masks)
		}
		if err := each(f); err != nil {
			return err
		}
	}
	return nil
}

// frame reads a picture, which must have the size of a key frame, unless that is nil.
func (s Sequence) frame(ctx context.Context, i int, key *keyFrame) (*Picture, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	img, err := s.Picture(ctx, i)
	if err != nil {
		return nil, err
	}
	if img == nil {
		return nil, fmt.Errorf("frame %d has no picture", i)
	}
	if key != nil {
		err = checkFrame(i, img.Bounds(), key.index, key.picture.img.Rect)
	}
	return NewPicture(img), err
}

func checkFrame(frame int, got image.Rectangle, key int, want image.Rectangle) error {
	if got.Size() == want.Size() {
		return nil
	}
	return fmt.Errorf("%w: frame %d is %d×%d, and the mask of frame %d is %d×%d", ErrSize, frame, got.Dx(), got.Dy(), key, want.Dx(), want.Dy())
}

// key returns a key frame's mask, with its corner at the origin, and its objects. picture is the frame's, or nil if that is not read yet.
func (s Sequence) key(ctx context.Context, index int, picture *Picture) (mask *image.Gray, masks map[int]rle.Mask, err error) {
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	} else if s.Objects != nil {
		return s.keyObjects(ctx, index, picture)
	}
	if mask, err = s.Mask(ctx, index); err != nil {
		return nil, nil, err
	} else if mask == nil || mask.Rect.Empty() {
		return nil, nil, fmt.Errorf("the key frame %d has no mask", index)
	} else if picture != nil {
		err = checkFrame(index, picture.img.Rect, index, mask.Rect)
	}
	mask = atOrigin(mask)
	return mask, track.Split(mask), err
}

func (s Sequence) keyObjects(ctx context.Context, index int, picture *Picture) (*image.Gray, map[int]rle.Mask, error) {
	objects, err := s.Objects(ctx, index)
	if err == nil && picture == nil {
		picture, err = s.frame(ctx, index, nil)
	}
	if err != nil {
		return nil, nil, err
	}
	mask, masks := image.NewGray(picture.img.Rect), map[int]rle.Mask{}
	for label, alpha := range objects {
		if m := rle.FromAlpha(alpha).Clip(mask.Rect); label > 0 && !m.Empty() {
			masks[label] = m
			m.Paint(mask, Object{Label: label}.freeLabel(nil))
		}
	}
	return mask, masks, nil
}

// alphas returns a solved frame's [Frame.Objects].
func (s Sequence) alphas(masks map[int][]rle.Run) map[int]*image.Alpha {
	if s.Objects == nil {
		return nil
	}
	objects := map[int]*image.Alpha{}
	for label, runs := range masks {
		objects[label] = rle.New(slices.Clone(runs)).Alpha()
	}
	return objects
}

// check returns the key frames in order.
func (s Sequence) check() ([]int, error) {
	keys := slices.Compact(slices.Sorted(slices.Values(s.Keys)))
	switch {
	case s.Picture == nil || s.Mask == nil && s.Objects == nil:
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
//
// A key frame also mends its neighbours, so this is the frame with the most doubt
// in and round it, up to the next frames that have none.
func MostWorthMarking(doubts []float64) int {
	const fading = 0.7 // of a neighbour's share, with each frame
	worth := make([]float64, len(doubts))
	var before, after float64
	for i, doubt := range doubts {
		j := len(doubts) - 1 - i
		if before = doubt + fading*before; doubt <= 0 {
			before = 0
		}
		if after = doubts[j] + fading*after; doubts[j] <= 0 {
			after = 0
		}
		worth[i] += before
		worth[j] += after
	}
	if len(worth) == 0 || slices.Max(worth) <= 0 {
		return -1
	}
	return slices.Index(worth, slices.Max(worth))
}
