// Package live keeps the masks of a document in step with its marks: a [Solver] those of
// the objects that are due, and a [Propagator] those of the frames between key frames.
package live

import (
	"context"
	"image"
	"slices"
	"sync/atomic"
	"time"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

const (
	// batchSize objects are solved between two looks at what the user is doing.
	batchSize = 16
	// keptAnswers keep their stages, which may take megabytes each.
	keptAnswers = 4
)

// A Solver works off its owner's goroutine, in two lanes. The quick one cuts by
// colour, and settles. The learned one, if there is a model, gives the final
// answers, while the quick ones are only shown: so a stroke never waits for it.
// Its methods and callbacks all run on the owner's goroutine.
type Solver struct {
	// Post runs a function on the owner's goroutine.
	Post func(func())
	// Patience is how long a solve may take before its stages are reported.
	Patience time.Duration
	OnStage  func(*segment.Stage)
	// OnAnswers follows each piece of work, with the answers that became final in it.
	OnAnswers func([]*Answer)

	doc            *document.Document
	picture        *segment.Picture
	quick, learned lane
	focus          int
	kept           []*Answer       // final ones, the newest last
	previews       map[int]*Answer // shown for objects that are due
}

type lane struct {
	cut     Cutter
	running *run
}

type run struct {
	problem *Problem // nil for a batch, and for settling
	cancel  context.CancelFunc
	dropped bool
}

// Open takes up a document. learned may be nil.
func (s *Solver) Open(doc *document.Document, picture *segment.Picture, quick, learned Cutter) {
	s.Stop()
	s.doc, s.picture, s.quick.cut, s.learned.cut = doc, picture, quick, learned
	s.kept, s.previews = nil, map[int]*Answer{}
}

// Stop cancels all solving, until the next Open.
func (s *Solver) Stop() {
	s.quick.drop()
	s.learned.drop()
	s.doc = nil
}

func (l *lane) drop() {
	if l.running != nil {
		l.running.dropped = true
		l.running.cancel()
	}
}

// Busy reports whether any work is under way.
func (s *Solver) Busy() bool { return s.quick.running != nil || s.learned.running != nil }

// Learning reports whether a learned answer is on its way.
func (s *Solver) Learning() bool { return s.learned.running != nil }

// Update follows any change of the document. The object in focus, if there is one, is solved first.
func (s *Solver) Update(focus int) {
	s.focus = focus
	s.advance()
}

// Mask returns the pixels to show for an object of the current version.
func (s *Solver) Mask(o *project.Object) rle.Mask {
	if a := s.previews[keyOf(o)]; a != nil && o.Due && a.Err == nil {
		return a.maskOf(o)
	}
	return o.Mask
}

// Answer returns the newest solve of an object, which is of older marks while it
// is due, or nil.
func (s *Solver) Answer(o *project.Object) *Answer {
	if s.doc == nil || o == nil {
		return nil
	}
	if a := s.previews[keyOf(o)]; a != nil && o.Due {
		return a
	}
	problem := ProblemOf(s.doc.Current(), o)
	for _, a := range slices.Backward(s.kept) {
		if a.Problem.key == problem.key && (o.Due || a.Problem.Same(problem) && (a.Err != nil || a.Made(o))) {
			return a
		}
	}
	return nil
}

func (s *Solver) known(p Problem) *Answer {
	if i := slices.IndexFunc(s.kept, func(a *Answer) bool { return a.Problem.Same(p) }); i >= 0 {
		return s.kept[i]
	}
	return nil
}

func (s *Solver) advance() {
	if s.doc == nil {
		return
	}
	s.accept(s.kept)
	p := s.doc.Current()
	pending := map[int]bool{}
	for _, o := range p.Objects {
		pending[keyOf(o)] = pending[keyOf(o)] || o.Due
	}
	for id := range s.previews {
		if !pending[id] {
			delete(s.previews, id)
		}
	}
	for _, l := range []*lane{&s.quick, &s.learned} {
		if r := l.running; r != nil && r.problem != nil && s.outdated(l, *r.problem) {
			l.drop()
		}
		if l.running == nil && l.cut != nil {
			s.start(l, p)
		}
	}
}

// accept gives the committed version those of the answers that it waits for.
func (s *Solver) accept(answers []*Answer) (accepted []*Answer) {
	p := s.doc.Committed()
	for _, a := range answers {
		if slices.ContainsFunc(p.Objects, func(o *project.Object) bool {
			return o.Due && keyOf(o) == a.Problem.key && ProblemOf(p, o).Same(a.Problem)
		}) {
			accepted = append(accepted, a)
		}
	}
	if len(accepted) > 0 {
		s.doc.Amend(func(p *project.Project) { accept(p, accepted) })
	}
	return accepted
}

// outdated reports whether a solve is no longer worth its time. During a drag
// each is left to finish, so that masks keep coming. So is a learned one in the
// same box, since the next will reuse most of its work.
func (s *Solver) outdated(l *lane, running Problem) bool {
	p := s.doc.Current()
	i := slices.IndexFunc(p.Objects, func(o *project.Object) bool { return keyOf(o) == running.key })
	if s.doc.Drafting() || i < 0 {
		return !s.doc.Drafting()
	}
	wanted := ProblemOf(p, p.Objects[i])
	return !wanted.Same(running) && (l == &s.quick || wanted.objects[0].Box != running.objects[0].Box)
}

func (s *Solver) isFinal(l *lane) bool { return l == &s.learned || s.learned.cut == nil }

// wants reports whether a lane has something to add to an object that is due.
// Colour stands in for the model only where there is no mask yet: elsewhere it
// would replace a better one for a moment.
func (s *Solver) wants(l *lane, p *project.Project, o *project.Object) bool {
	problem, shown := ProblemOf(p, o), s.previews[keyOf(o)]
	switch {
	case s.known(problem) != nil:
		return false
	case !s.isFinal(l):
		return o.Claim.Empty() && (shown == nil || !shown.Problem.Same(problem))
	}
	return l == &s.quick || !o.Claim.Empty() || !s.doc.Drafting() || o == s.doc.Committed().Object(o.ID)
}

func (s *Solver) start(l *lane, p *project.Project) {
	focus, limit := p.Object(s.focus), batchSize
	if l == &s.learned {
		limit = 1
	}
	wanted := func(o *project.Object) bool { return s.wants(l, p, o) }
	if focus != nil && focus.Due && wanted(focus) {
		s.solveOne(l, ProblemOf(p, focus))
	} else if problems := due(p, limit, wanted); len(problems) == 1 {
		s.solveOne(l, problems[0])
	} else if len(problems) > 1 && !s.doc.Drafting() {
		cut := l.cut
		s.run(l, nil, func(ctx context.Context, _ *run) func() {
			answers := solveAll(ctx, cut, problems)
			return func() { s.deliver(l, answers) }
		})
	} else if committed := s.doc.Committed(); l == &s.quick && !committed.Unsettled.Empty() {
		s.settle(committed)
	}
}

func (s *Solver) solveOne(l *lane, problem Problem) {
	cut, patience := l.cut, s.Patience
	s.run(l, &problem, func(ctx context.Context, r *run) func() {
		var observe func(*segment.Stage)
		if l == &s.quick {
			observe = s.observer(r, patience)
		}
		a := cut(ctx, problem, observe)
		return func() {
			if s.isFinal(l) {
				s.kept = append(slices.Delete(s.kept, 0, max(len(s.kept)+1-keptAnswers, 0)), a)
			}
			s.deliver(l, []*Answer{a})
		}
	})
}

func (s *Solver) deliver(l *lane, answers []*Answer) {
	for _, a := range answers {
		s.previews[a.Problem.key] = a
	}
	var accepted []*Answer
	if s.isFinal(l) {
		accepted = s.accept(answers)
	}
	s.advance()
	s.OnAnswers(accepted)
}

func (s *Solver) settle(p *project.Project) {
	picture := s.picture
	s.run(&s.quick, nil, func(ctx context.Context, _ *run) func() {
		settled, err := settle(ctx, picture, p)
		return func() {
			var failed []*Answer
			if err != nil { // the masks stay as they were shown
				settled, failed = p.Clone(), []*Answer{{Err: err}}
				settled.Unsettled = image.Rectangle{}
			}
			if s.doc.Committed() == p {
				s.doc.Amend(func(next *project.Project) { *next = *settled })
			}
			s.advance()
			s.OnAnswers(failed)
		}
	})
}

// run does work in a lane, and then, unless it was dropped, what work returns.
func (s *Solver) run(l *lane, problem *Problem, work func(context.Context, *run) func()) {
	ctx, cancel := context.WithCancel(context.Background())
	r := &run{problem: problem, cancel: cancel}
	l.running = r
	go func() {
		defer cancel()
		done := work(ctx, r)
		s.Post(func() {
			if l.running = nil; !r.dropped {
				done()
			} else if s.doc != nil {
				s.advance()
				s.OnAnswers(nil)
			}
		})
	}()
}

// observer passes on the stages of a slow solve. Only the newest is kept, since
// the owner may fall behind.
func (s *Solver) observer(r *run, patience time.Duration) func(*segment.Stage) {
	var newest atomic.Pointer[segment.Stage]
	due := time.Now().Add(patience)
	return func(stage *segment.Stage) {
		if time.Now().Before(due) || newest.Swap(stage) != nil {
			return
		}
		s.Post(func() {
			if stage := newest.Swap(nil); s.quick.running == r && !r.dropped && !s.doc.Drafting() {
				s.OnStage(stage)
			}
		})
	}
}
