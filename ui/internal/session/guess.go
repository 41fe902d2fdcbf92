package session

import (
	"context"

	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/internal/work/teach"
	"github.com/kerf-cut/kerf/segment/learn"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

func (f *Folder) course() func(context.Context) (teach.Course, error) {
	all, entry := f.List.Snapshot(), f.Entry
	return func(ctx context.Context) (teach.Course, error) { return all.Course(ctx, entry) }
}

// CanGuess reports whether there may be a finished picture to learn from.
func (f *Folder) CanGuess() bool { return f.s.HasObjects() || f.List.HasExamples(-1) }

// withGuesser saves the picture, learns from all that are finished, and runs some work as a task.
func (f *Folder) withGuesser(t *task, work func(context.Context, *folder.Folder, folder.Guesser) error) {
	f.leave(func() {
		f.s.Learner.Dismiss()
		all := f.List.Snapshot()
		g := folder.Guesser{Model: f.s.Model.model, View: f.s.Doc.Committed().View, Doubt: f.s.Learner.Doubt, Progress: f.s.tasks.counter(t)}
		t.run = func(ctx context.Context) error {
			course, err := all.Course(ctx, -1)
			if err == nil {
				g.Classifier, err = course.Train(ctx, learn.Options{Model: g.Model})
			}
			if err != nil {
				return err
			}
			return work(ctx, all, g)
		}
		t.ended = func() {
			if g.Classifier != nil {
				f.s.Learner.classifier = g.Classifier
			}
			f.adopt(all)
		}
		f.s.tasks.add(t)
	})
}

// adopt takes what a pass over a snapshot has done.
func (f *Folder) adopt(all *folder.Folder) {
	copy(f.List.Entries, all.Entries)
	f.Summaries, f.Filter, f.Order, f.s.ByDoubt = nil, folder.Filter{}, nil, false
}

// GoToMostInstructive opens the picture that would teach the classifier most.
func (f *Folder) GoToMostInstructive() {
	best, entry := -1, f.Entry
	t := &task{doing: "Looking for the picture that would teach most", failure: "No picture was chosen", blocks: true}
	t.done = func() {
		if best < 0 {
			f.s.links.Status.Say("No other picture is left to label")
		} else {
			f.GoToEntry(best)
		}
	}
	f.withGuesser(t, func(ctx context.Context, all *folder.Folder, g folder.Guesser) (err error) {
		best, err = all.MostInstructive(ctx, g, entry)
		return err
	})
}

// LabelRest labels every picture that has no work, and begins the review by doubt.
func (f *Folder) LabelRest() {
	var labelled int
	var failures []error
	t := &task{doing: "Labelling the rest", failure: "The pictures were not all labelled", blocks: true}
	t.done = func() {
		f.reopen(func() {
			f.summarise(func() {
				f.arrange(f.Filter, true)
				f.goToDoubt()
			})
			f.s.showWarnings(words.Count(labelled, "picture")+" got labels", sentences(failures))
		})
	}
	t.stopped = func() { f.reopen(nil) }
	f.withGuesser(t, func(ctx context.Context, all *folder.Folder, g folder.Guesser) (err error) {
		labelled, failures, err = all.LabelRest(ctx, g)
		return err
	})
}

// TakeBack undoes LabelRest, but for the objects that the user has changed or checked.
func (f *Folder) TakeBack() {
	f.leave(func() {
		t, all, pictures := &task{doing: "Taking the labels back", failure: "The labels were not all taken back", blocks: true}, f.List.Snapshot(), 0
		t.run = func(ctx context.Context) (err error) {
			pictures, err = all.TakeBack(ctx, f.s.tasks.counter(t))
			return err
		}
		t.ended, t.stopped = func() { f.adopt(all) }, func() { f.reopen(nil) }
		t.done = func() {
			f.reopen(func() { f.s.links.Status.Say("Took back Kerf’s labels of " + words.Count(pictures, "picture")) })
		}
		f.s.tasks.add(t)
	})
}

// reopen reads the picture's work again, which a pass may have changed. Then may be nil.
func (f *Folder) reopen(then func()) {
	p := f.s.Doc.Current()
	f.s.Open.open(opening{folder: f.List, entry: f.Entry, settings: p.Settings, view: p.View, opened: then})
}

func sentences(errs []error) (all []string) {
	for _, err := range errs {
		all = append(all, words.Sentence(err))
	}
	return all
}
