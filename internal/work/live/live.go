// Package live keeps a segmentation in step with marks that are being edited.
package live

import (
	"context"
	"image"
	"slices"
	"sync/atomic"
	"time"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// A Problem is everything that a result depends on.
type Problem struct {
	Picture  *segment.Picture
	Marks    segment.Marks
	Settings project.Settings
}

// Same reports whether p and q are sure to have the same result. Pictures and
// masks are compared by identity.
func (p Problem) Same(q Problem) bool {
	a, b := p.Marks, q.Marks
	return p.Picture == q.Picture && p.Settings == q.Settings &&
		a.Base == b.Base && a.Scribbles == b.Scribbles && a.Snap == b.Snap && a.Object == b.Object &&
		sameBox(a.Box, b.Box) && slices.EqualFunc(a.Strokes, b.Strokes, sameStroke)
}

func sameBox(a, b *image.Rectangle) bool { return a == b || a != nil && b != nil && *a == *b }

func sameStroke(a, b segment.Stroke) bool {
	return a.Label == b.Label && a.Erase == b.Erase && a.Radius == b.Radius && slices.Equal(a.Points, b.Points)
}

// An Outcome is a finished solve.
type Outcome struct {
	Problem Problem
	Result  *segment.Result // nil if Err is not
	Err     error
	Areas   [256]int // pixels of each label
	Took    time.Duration
}

// A Solver runs one solve at a time, off its owner's goroutine. Its methods and
// callbacks all run on the owner's.
type Solver struct {
	// Post runs a function on the owner's goroutine.
	Post func(func())
	// Patience is how long a solve may take before its stages are reported.
	Patience  time.Duration
	OnStage   func(*segment.Stage)
	OnOutcome func(*Outcome)

	running *run
	waiting *run
	last    *Outcome
}

type run struct {
	problem   Problem
	draft     bool
	cancel    context.CancelFunc
	cancelled bool
}

// Follow asks for p while its marks are still being drawn. The solve under way
// is left to finish, so that results keep coming during a drag.
func (s *Solver) Follow(p Problem) { s.enqueue(&run{problem: p, draft: true}) }

// Solve asks for p at once, and cancels any solve of something else.
func (s *Solver) Solve(p Problem) {
	if s.running != nil && !s.running.problem.Same(p) {
		s.Stop()
	}
	s.enqueue(&run{problem: p})
}

// Stop cancels all solving.
func (s *Solver) Stop() {
	s.waiting = nil
	if s.running != nil {
		s.running.cancelled = true
		s.running.cancel()
	}
}

// Busy reports whether a solve is under way.
func (s *Solver) Busy() bool { return s.running != nil }

func (s *Solver) enqueue(r *run) {
	switch {
	case s.running == nil:
		s.start(r)
	case !s.running.cancelled && s.running.problem.Same(r.problem):
		s.running.draft, s.waiting = r.draft, nil
	default:
		s.waiting = r
	}
}

func (s *Solver) start(r *run) {
	if s.last != nil && s.last.Problem.Same(r.problem) {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.running, r.cancel = r, cancel
	observe := s.observer(r)
	go func() {
		defer cancel()
		outcome := r.problem.solve(ctx, observe)
		s.Post(func() { s.finish(r, outcome) })
	}()
}

// observer passes on the stages of a slow solve. Only the newest is kept, since
// the owner may fall behind.
func (s *Solver) observer(r *run) func(*segment.Stage) {
	var newest atomic.Pointer[segment.Stage]
	due := time.Now().Add(s.Patience)
	return func(stage *segment.Stage) {
		if time.Now().Before(due) || newest.Swap(stage) != nil {
			return
		}
		s.Post(func() {
			if stage := newest.Swap(nil); s.running == r && !r.draft && !r.cancelled {
				s.OnStage(stage)
			}
		})
	}
}

func (s *Solver) finish(r *run, outcome *Outcome) {
	next := s.waiting
	s.running, s.waiting = nil, nil
	if !r.cancelled {
		s.last = outcome
	}
	if next != nil {
		s.start(next)
	}
	// After a cancelled solve the last outcome may be the wanted one again.
	if s.last != nil && (!r.cancelled || s.running == nil) {
		s.OnOutcome(s.last)
	}
}

// Solve solves p on the caller's goroutine.
func (p Problem) Solve(ctx context.Context) *Outcome { return p.solve(ctx, nil) }

func (p Problem) solve(ctx context.Context, observe func(*segment.Stage)) *Outcome {
	options := p.Settings.Options()
	options.Observe = observe
	o, start := &Outcome{Problem: p}, time.Now()
	o.Result, o.Err = p.Picture.Segment(ctx, p.Marks, options)
	o.Took = time.Since(start)
	if o.Err == nil {
		o.Areas = annotation.Areas(o.Result.Mask)
	}
	return o
}
