// Package sequence propagates the masks of key frames through a video or a stack. A [Run] serves
// the window, Python and a [Job], which goes from files to files and takes up an earlier run's work.
package sequence

import (
	"cmp"
	"context"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/segment"
)

// A Run is one propagation.
type Run struct {
	segment.Sequence // with its Keys in order
	Options          segment.Options
	// Layout, unless nil, is how the frames lie. With more than one axis the Sequence needs Objects, and there are no checkpoints.
	Layout imagefile.Layout
	// Checkpoints are those of earlier runs. Basis, which they need, stands for all that a frame depends on.
	Checkpoints []Checkpoint
	Basis       func(frame int) string
}

// A Checkpoint spares a run the way from a key frame to this one. It changes no mask.
type Checkpoint struct {
	Frame int
	Basis string
	State []byte
}

// Checkpoint returns that of a frame which the run gave. Its State is nil if none is needed.
func (r *Run) Checkpoint(f *segment.Frame) Checkpoint {
	if !r.isLine() {
		return Checkpoint{}
	}
	return Checkpoint{f.Index, r.Basis(f.Index), f.Checkpoint()}
}

func (r *Run) isLine() bool { return r.Layout == nil || r.Layout.IsLine() }

// Each calls each for every wanted frame, going on from the checkpoint that spares most.
func (r *Run) Each(ctx context.Context, each func(*segment.Frame) error) error {
	if !r.isLine() {
		return r.across(ctx, each)
	}
	most := 0
	for _, c := range r.Checkpoints {
		if spared := r.spared(c.Frame); spared > most && c.Basis == r.Basis(c.Frame) {
			r.Resume, most = c.State, spared
		}
	}
	return segment.Propagate(ctx, r.Sequence, r.Options, func(f *segment.Frame) error { return cmp.Or(each(f), ctx.Err()) })
}

// spared counts the frames from the key frame up to this one, if the first that is
// wanted lies beyond it. Frames are given forwards, but for those before the first key frame.
func (r *Run) spared(frame int) int {
	at, isKey := slices.BinarySearch(r.Keys, frame)
	if isKey || frame >= r.Len || len(r.Keys) == 0 {
		return 0
	}
	key, step := r.Keys[max(at-1, 0)], min(2*at-1, 1)
	for i := key + step; 0 <= i && i < r.Len && (at == len(r.Keys) || i != r.Keys[at]); i += step {
		if r.Wanted(i) && (i-frame)*step > 0 {
			return (frame - key) * step
		} else if r.Wanted(i) {
			break
		}
	}
	return 0
}
