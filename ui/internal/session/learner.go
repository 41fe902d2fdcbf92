package session

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/teach"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/segment/learn"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// prefSuggest is "never" if a folder's new pictures are to open with no suggestions.
const prefSuggest = "suggest"

// mostIgnored pictures show that the folder's are too unlike. The next then get suggestions only when asked.
const mostIgnored = 2

// A Learner suggests objects like those that the user has marked, in this picture and in the finished ones of its folder.
// It learns off the session's goroutine. Suggestions are no part of the project, but the answers to them are.
type Learner struct {
	// Doubt is that up to which suggestions are shown.
	Doubt float64
	// Record says what became of the suggestions in the last picture that had some.
	Record string

	s *Session
	suggesting
	classifier *learn.Classifier // the newest of the folder, or nil
	running    int
	ignored    int // pictures in a row in which no suggestion was taken
}

// suggesting is the learner's work on one picture.
type suggesting struct {
	on       bool
	picture  *learn.Picture
	leftOut  []int // the objects that are no examples
	found    []teach.Suggestion
	accepted []rle.Mask
	taught   lesson // of the newest training
	cancel   context.CancelFunc

	passedOver bool // it had suggestions, and the user worked without them

	shown     []teach.Suggestion
	shownFor  *project.Project
	shownUpTo float64
}

// A lesson changes whenever there is something new to learn.
type lesson struct {
	objects, classes, pixels, rejected int
	model                              *segment.Model
}

// IsOn reports whether the picture has suggestions, or will soon.
func (l *Learner) IsOn() bool { return l.on }

// Busy reports whether it is learning.
func (l *Learner) Busy() bool { return l.running > 0 }

// Shown returns the suggestions that wait for an answer.
func (l *Learner) Shown() []teach.Suggestion {
	if p := l.s.Doc.Committed(); p != l.shownFor || l.Doubt != l.shownUpTo {
		l.shown, l.shownFor, l.shownUpTo = teach.Open(l.found, p, l.Doubt), p, l.Doubt
	}
	return l.shown
}

// CanFindSimilar reports whether the picture has examples.
func (l *Learner) CanFindSimilar() bool { return l.s.HasObjects() && !l.s.IsSequence() }

// FindSimilar suggests all that is like the selected objects. One alone stands for all of its class, and none for all objects.
func (l *Learner) FindSimilar() {
	l.leftOut = nil
	for _, o := range l.s.Doc.Committed().Objects {
		if n := len(l.s.Selected); n > 1 && !slices.Contains(l.s.Selected, o.ID) || n == 1 && o.Class != l.s.Object().Class {
			l.leftOut = append(l.leftOut, o.ID)
		}
	}
	l.on, l.taught = true, lesson{objects: -1}
	l.s.Select()
}

// Dismiss takes the picture's suggestions away.
func (l *Learner) Dismiss() {
	l.stop()
	l.on, l.found, l.shownFor = false, nil, nil
}

func (l *Learner) stop() {
	if l.cancel != nil {
		l.cancel()
	}
}

// Answer returns the change that accepts the suggestion at a pixel, or rejects it, if there is one.
func (l *Learner) Answer(at image.Point, accept bool) (document.Change, bool) {
	i := slices.IndexFunc(l.Shown(), func(s teach.Suggestion) bool { return s.Mask.Contains(at) })
	if i < 0 {
		return document.Change{}, false
	} else if !accept {
		return reject(l.shown[i]), true
	}
	return l.accept(true, l.shown[i]), true
}

// AcceptAll makes objects of all that are shown. They keep their doubt, for the review.
func (l *Learner) AcceptAll() {
	l.s.links.Status.Say("Accepted " + words.Count(len(l.Shown()), "suggestion"))
	l.s.Commit(l.accept(false, l.shown...))
}

// RejectAll tells that all that are shown are wrong.
func (l *Learner) RejectAll() { l.s.Commit(reject(l.Shown()...)) }

func (l *Learner) accept(checked bool, suggestions ...teach.Suggestion) document.Change {
	return document.Change{Name: "accepting " + words.Count(len(suggestions), "suggestion"), Apply: func(p *project.Project) {
		teach.Accept(p, suggestions...)
		for _, o := range p.Objects[len(p.Objects)-len(suggestions):] {
			o.Checked, l.accepted = checked, append(l.accepted, o.Mask)
		}
	}}
}

func reject(suggestions ...teach.Suggestion) document.Change {
	return document.Change{Name: "rejecting " + words.Count(len(suggestions), "suggestion"), Apply: func(p *project.Project) {
		p.Rejected = p.Rejected.Union(masksOf(suggestions)...)
	}}
}

func masksOf(suggestions []teach.Suggestion) (masks []rle.Mask) {
	for _, s := range suggestions {
		masks = append(masks, s.Mask)
	}
	return masks
}

// Automatic reports whether a folder's new pictures open with suggestions.
func (l *Learner) Automatic() bool { return l.s.links.Memory.String(prefSuggest) != "never" }

func (l *Learner) ToggleAutomatic() {
	l.s.links.Memory.SetString(prefSuggest, map[bool]string{true: "never", false: "always"}[l.Automatic()])
	l.ignored, l.passedOver = 0, false
	l.opened(true)
	l.follow()
}

// opened takes up the session's new picture.
func (l *Learner) opened(sameFolder bool) {
	if l.stop(); l.passedOver {
		l.ignored++
	} else if len(l.accepted) > 0 {
		l.ignored = 0
	}
	if !sameFolder {
		l.classifier, l.Record, l.ignored = nil, "", 0
	}
	f := l.s.Folder()
	l.suggesting = suggesting{picture: learn.NewPicture(l.s.Picture.solvable), taught: lesson{objects: -1}}
	l.on = f != nil && l.Automatic() && l.ignored < mostIgnored && !l.s.HasWork() && f.List.HasExamples(f.Entry)
}

// leave notes what became of the suggestions. Those that got no answer are not to be learned as background.
func (l *Learner) leave() {
	p := l.s.Doc.Committed()
	if !l.on || !document.HasWork(p) {
		return
	}
	taken := map[image.Rectangle]rle.Mask{}
	for _, mask := range l.accepted {
		taken[mask.Bounds()] = mask
	}
	unchanged := 0
	for _, o := range p.Objects {
		if mask, ok := taken[o.Mask.Bounds()]; ok && mask.Equal(o.Mask) {
			unchanged++
		}
	}
	if all := len(taken) + len(p.Rejected.Pieces()) + len(l.Shown()); all > 0 {
		l.Record = fmt.Sprintf("Last picture: %s of %s accepted unchanged", words.Number(unchanged), words.Number(all))
		l.passedOver = len(taken) == 0
	}
	if undecided := (rle.Mask{}).Union(masksOf(l.Shown())...); !undecided.Equal(p.Undecided) && !p.Empty {
		l.s.Doc.Amend(func(p *project.Project) { p.Undecided = undecided })
	}
}

// follow learns again if the objects have changed.
func (l *Learner) follow() {
	p, options := l.s.Doc.Committed(), learn.Options{Model: l.s.Model.model}
	if !l.on || !p.Finished() {
		return
	}
	now := lesson{objects: len(p.Objects), rejected: p.Rejected.Area(), model: options.Model}
	for i, o := range p.Objects {
		now.classes, now.pixels = now.classes+i*o.Class+o.Class, now.pixels+o.Mask.Area()
	}
	if now == l.taught {
		return
	}
	l.stop()
	ctx, cancel := context.WithCancel(context.Background())
	l.taught, l.cancel = now, cancel
	finished, picture, leftOut, earlier := l.s.Source.course(), l.picture, l.leftOut, l.classifier
	if l.found != nil || len(p.Objects) > 0 {
		earlier = nil
	}
	l.running++
	suggest := func(c *learn.Classifier, err error) {
		var found []teach.Suggestion
		if err == nil {
			found, err = teach.Suggest(ctx, c, picture, &project.Project{Ignore: p.Ignore}, 1, options)
		}
		l.s.links.Post(func() { l.deliver(ctx, c, found, err) })
	}
	go func() {
		defer l.s.links.Post(func() { l.running--; l.s.links.OnChanged() })
		if earlier != nil && (options.Model != nil || !earlier.NeedsModel()) { // it is quicker than learning, and nearly as good
			suggest(earlier, nil)
		}
		course, err := finished(ctx)
		if err == nil {
			course.Add(learn.Example{Picture: picture}, p, func(o *project.Object) bool { return !slices.Contains(leftOut, o.ID) })
			suggest(course.Train(ctx, options))
		}
	}()
}

func (l *Learner) deliver(ctx context.Context, c *learn.Classifier, found []teach.Suggestion, err error) {
	switch {
	case ctx.Err() != nil:
		return
	case errors.Is(err, learn.ErrNothing):
		l.Dismiss()
	case err != nil:
		l.Dismiss()
		l.s.links.Status.Warn("There are no suggestions: " + words.Sentence(err))
	default:
		l.classifier, l.found, l.shownFor = c, found, nil
	}
	l.s.links.OnChanged()
}
