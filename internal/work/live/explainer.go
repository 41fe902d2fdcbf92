package live

import (
	"context"
	"time"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// A Question asks for the solve that made a mask of the picture or frame shown.
type Question struct {
	Project *project.Project
	Picture *segment.Picture
	Frames  *Pictures      // nil unless it is a sequence
	Model   *segment.Model // that which is on
	// Object is the one whose claim is asked about, unless the frame was propagated to.
	// With a Rival, it is the cut between the two.
	Object, Rival *project.Object
}

// Answer may be called on any goroutine. The result is nil if no solve made the mask.
func (q Question) Answer(ctx context.Context) (*segment.Result, error) {
	switch {
	case q.Project.Propagated() != nil:
		return replayFrame(ctx, q.Frames, q.Model, q.Project)
	case q.Object == nil:
		return nil, nil
	case q.Rival != nil:
		return replayOverlap(ctx, q.Picture, q.Project, q.Object, q.Rival)
	}
	return Replay(ctx, q.Picture, q.Model, q.Project, q.Object)
}

// same reports whether two questions have one answer.
func (q Question) same(r Question) bool {
	if q.Project == nil || r.Project == nil || q.Model != r.Model || q.Project.Propagated() != r.Project.Propagated() {
		return q.Project == r.Project && q.Model == r.Model
	} else if q.Project.Propagated() != nil {
		return q.Project.Sequence.Basis(q.Project.At) == r.Project.Sequence.Basis(r.Project.At)
	}
	return q.Picture == r.Picture && q.Object == r.Object && q.Rival == r.Rival
}

// An Explainer answers one question at a time, off its owner's goroutine, on which its methods and callback run.
type Explainer struct {
	Post func(func())
	// Rest is how long a propagated frame must be shown before its solve is begun.
	Rest     time.Duration
	OnAnswer func()

	// Result and Err are both nil until the answer has come.
	Result *segment.Result
	Err    error

	question Question
	cancel   context.CancelFunc
	running  int
}

// Busy reports whether a goroutine is at work, even one that was told to stop.
func (e *Explainer) Busy() bool { return e.running > 0 }

// Working reports whether an answer is on its way.
func (e *Explainer) Working() bool { return e.cancel != nil }

// Ask replaces the question, unless it is the same. The zero Question only forgets it.
func (e *Explainer) Ask(q Question) {
	if q.same(e.question) {
		return
	} else if e.cancel != nil {
		e.cancel()
	}
	if e.question, e.cancel, e.Result, e.Err = q, nil, nil, nil; q.Project == nil {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	e.cancel = cancel
	e.running++
	go func() {
		if q.Project.Propagated() != nil {
			_ = wait(ctx, e.Rest) // the answer looks at the context too
		}
		result, err := q.Answer(ctx)
		e.Post(func() {
			if e.running--; ctx.Err() == nil {
				e.Result, e.Err, e.cancel = result, err, nil
			}
			cancel()
			e.OnAnswer()
		})
	}()
}
