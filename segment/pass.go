package segment

import (
	"context"

	"github.com/kerf-cut/kerf/segment/internal/track"
	"github.com/kerf-cut/kerf/segment/internal/unary"
)

// A pass is the way of one state, from its key frame to the last frame, in steps of ±1.
type pass struct {
	key        *keyFrame
	state      *track.State
	step, last int
	// gives says which frames are this pass's to give. The outcomes of the rest go into shared.
	gives func(frame int) bool
	// shared holds the backward pass's outcomes, where both solve.
	shared map[int]*track.Outcome
}

// A checkpoint is a pass under way, in a form for encoding/gob.
type checkpoint struct {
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
		step := track.Step{From: before, To: read.Frame, Key: l.key.picture, KeyMask: l.key.mask}
		if l.step > 0 {
			step.Other = l.shared[at]
		}
		next, result, err := r.advance(ctx, state, step)
		if err != nil {
			return err
		}
		state, before = next, read.Frame
		switch {
		case !l.gives(at):
			outcome := state.Outcome // a copy, which lets the rest of the pass go
			l.shared[at] = &outcome
		case r.Wanted(at):
			c := &checkpoint{Key: l.key.index, Step: l.step, Frame: at, State: state}
			if l.step > 0 {
				c.Shared = l.shared
			}
			if err := r.each(&Frame{Index: at, Doubt: state.MeanDoubt(), Result: result, checkpoint: c}); err != nil {
				return err
			}
		}
	}
	return nil
}

type frameRead struct {
	track.Frame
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

// advance anneals each group of objects in the next frame.
func (r *propagation) advance(ctx context.Context, state *track.State, step track.Step) (*track.State, *Result, error) {
	var results []*Result
	for a := r.tracker.Advance(state, step); ; {
		p, err := a.Problem(ctx)
		if err != nil {
			return nil, nil, err
		} else if p == nil {
			joined := Join(results...)
			joined.Mask = a.Mask
			return a.State(), joined, nil
		}
		s, err := anneal(ctx, p.Seeds, p.Terms, []unary.Belief{p.Edges}, r.options)
		if err != nil {
			return nil, nil, err
		}
		results = append(results, s.result())
		a.Accept(track.Answer{Soft: s.stages[0].p, Hard: s.stages[s.Stages-1].p, Mask: s.mask()})
	}
}
