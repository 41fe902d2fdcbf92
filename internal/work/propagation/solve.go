package propagation

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"image"
	"time"

	"github.com/kerf-cut/kerf/segment"
)

const (
	// queued is how many solved frames may wait for the disk.
	queued = 4
	// checkpointPeriod is the most solving that a kill can cost.
	checkpointPeriod = 5 * time.Second
)

// solve writes the masks on a goroutine of their own, which outlasts an interruption
// so that nothing solved is lost.
func (r *run) solve(parent context.Context, wanted []bool) error {
	s := segment.Sequence{
		Len: r.frames.Len(), Picture: r.picture, Mask: r.keys.Mask,
		Wanted: func(i int) bool { return wanted[i] },
	}
	for _, key := range r.keys.Keys {
		s.Keys = append(s.Keys, key.Frame)
	}
	if inputs, state := r.ledger.checkpoint(); !r.Force {
		for i, span := range r.span {
			if wanted[i] && (i == 0 || !wanted[i-1] || span != r.span[i-1]) && r.checkpointInputs(i) == inputs {
				s.Resume = state
			}
		}
	}

	ctx, cancel := context.WithCancel(parent)
	defer cancel()
	solved, written := make(chan *segment.Frame, queued), make(chan error)
	go func() {
		err := r.write(solved)
		cancel()
		for range solved {
		}
		written <- err
	}()
	err := segment.Propagate(ctx, s, r.Solve, func(f *segment.Frame) error {
		solved <- f
		return ctx.Err()
	})
	close(solved)
	return cmp.Or(<-written, parent.Err(), err)
}

// picture passes on the warnings of each frame as it is read.
func (r *run) picture(ctx context.Context, i int) (image.Image, error) {
	defer r.passWarnings()
	return r.frames.Picture(ctx, i)
}

// checkpointInputs adds to a frame's fingerprint the labels that the solver knows its objects by.
func (r *run) checkpointInputs(frame int) string {
	sum := sha256.Sum256(fmt.Append(nil, r.span[frame].inputs, r.span[frame].first, r.keys.Objects))
	return fmt.Sprintf("%x", sum[:12])
}

func (r *run) write(solved <-chan *segment.Frame) error {
	var last *segment.Frame
	saved := time.Now()
	checkpoint := func() error {
		if saved = time.Now(); last != nil {
			if state := last.Checkpoint(); state != nil {
				return r.ledger.saveCheckpoint(r.checkpointInputs(last.Index), state)
			}
		}
		return nil
	}
	for f := range solved {
		sum, err := r.writeMask(f.Index, f.Result.Mask)
		if err != nil {
			return err
		}
		rec := record{r.frames.Name(f.Index), r.span[f.Index].inputs, sum, f.Doubt}
		if err := r.ledger.add(rec); err != nil {
			return err
		}
		r.records[f.Index] = rec
		r.done++
		r.Progress(Solving, r.done+r.skipped, r.total())
		if !f.Key {
			last = f
		}
		if time.Since(saved) > checkpointPeriod {
			if err := checkpoint(); err != nil {
				return err
			}
		}
	}
	if r.done+r.skipped == r.frames.Len() {
		return nil
	}
	return checkpoint()
}
