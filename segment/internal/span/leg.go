package span

import (
	"context"

	"github.com/kerf-cut/kerf/segment/internal/carry"
)

// A leg is the way of one front, from its key frame to the last frame, in steps of ±1.
type leg struct {
	key        *keyFrame
	front      *carry.Front
	step, last int
	// gives says which frames are this leg's to give. The outcomes of the rest go into shared.
	gives func(frame int) bool
	// shared holds the backward front's outcomes, where both solve.
	shared map[int]*carry.Outcome
}

// A Checkpoint is a leg under way, in a form for encoding/gob.
type Checkpoint struct {
	Key, Step, Frame int
	Front            *carry.Front
	Shared           map[int]*carry.Outcome
}

// walk solves a leg, from the checkpoint if that lies on it before all that is wanted.
func (r *Run) walk(ctx context.Context, l leg) error {
	at, front, before := l.key.index, l.front, l.key.picture
	if c := r.Resume; c.Front != nil && c.Key == at && c.Step == l.step && (l.last-c.Frame)*l.step > 0 {
		if _, missed := r.firstWanted(at+l.step, c.Frame, l.step); !missed {
			var err error
			if before, err = r.frame(ctx, c.Frame, l.key); err != nil {
				return err
			}
			at, front = c.Frame, c.Front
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
		step := carry.Step{From: before, To: read.Frame, Key: l.key.picture, KeyMask: l.key.mask}
		if l.step > 0 {
			step.Other = l.shared[at]
		}
		next, err := r.Advance(ctx, front, step)
		if err != nil {
			return err
		}
		front, before = next, read.Frame
		switch {
		case !l.gives(at):
			outcome := front.Outcome // a copy, which lets the rest of the front go
			l.shared[at] = &outcome
		case r.Wanted(at):
			c := &Checkpoint{Key: l.key.index, Step: l.step, Frame: at, Front: front}
			if l.step > 0 {
				c.Shared = l.shared
			}
			if err := r.Give(c); err != nil {
				return err
			}
		}
	}
	return nil
}

type frameRead struct {
	carry.Frame
	err error
}

// readAhead reads the rest of a leg, a frame ahead of its use. After stop it reads no more.
func (r *Run) readAhead(ctx context.Context, from int, l leg) (frames <-chan frameRead, stop func()) {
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
