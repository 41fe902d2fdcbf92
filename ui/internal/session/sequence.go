package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"time"

	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/internal/work/sequence"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// autosaveEvery spares writing all of a long sequence for each batch of frames.
const autosaveEvery = 2 * time.Second

// A Sequence is an open sequence: its pictures, and what is under way on them. Its masks are in the document.
type Sequence struct {
	single
	Frames     *frames.Sequence
	Range      live.Range // that Propagate and Play cover
	Propagator live.Propagator

	player
	last      live.Range // that was propagated over
	overview  *live.Overview
	autosaved time.Time
}

// newSequence takes up the sequence of the session's document.
func newSequence(s *Session, source *frames.Sequence) *Sequence {
	q := &Sequence{single: single{s}, Frames: source, Range: live.Range{Last: source.Len() - 1}}
	q.target, q.unreadable = s.Doc.Current().At, -1
	post := func(f func()) {
		s.links.Post(func() {
			if s.Source == Source(q) {
				f()
			}
		})
	}
	q.Propagator = live.Propagator{Doc: s.Doc, Pictures: &live.Pictures{Read: source.Picture}, Post: post, Rest: s.rest, OnFrames: q.onFrames, OnEnd: q.onPropagated}
	q.Propagator.SetModel(s.Model.model)
	return q
}

func (q *Sequence) Stem() string { return q.single.Stem() + "-" + q.Frames.Name(q.s.Doc.Current().At) }

func (q *Sequence) file() string {
	if q.Frames.Kind != frames.Folder {
		return ""
	}
	return q.Frames.File(q.s.Doc.Current().At)
}

func (q *Sequence) originals() []string { return sequence.Inputs(q.Frames) }

func (q *Sequence) otherForm() (string, Form) {
	if path, _ := q.single.otherForm(); path == "" && q.Frames.Kind != frames.Folder {
		return "", AsFits
	}
	return q.picture(), AsPictures
}

func (q *Sequence) follow() {
	q.Propagator.Update()
	q.pursue()
}

func (q *Sequence) stop() {
	q.Propagator.Stop()
	q.Pause()
}

func (q *Sequence) busy() bool { return q.Propagator.Busy() || q.loading || q.Playing() }

func (q *Sequence) close() {
	q.Propagator.OnFrames = func(int) {}
	q.stop()
	go q.Frames.Close()
}

// Overview returns the state of every frame.
func (q *Sequence) Overview() *live.Overview {
	if now := q.s.Doc.Committed().Sequence; q.overview == nil || q.overview.Of != now {
		q.overview = live.NewOverview(now)
	}
	return q.overview
}

// SetRange chooses the frames between two, which may come in either order.
func (q *Sequence) SetRange(a, b int) {
	q.Range = live.Range{First: q.clamp(min(a, b)), Last: q.clamp(max(a, b))}
}

// Propagate propagates the key frames' masks over a range, and shows the frames as they come.
func (q *Sequence) Propagate(over live.Range) {
	q.Pause()
	if q.last = over; q.Propagator.Propagate(over) == 0 {
		q.s.links.Status.Say("These frames are all up to date")
		return
	}
	q.s.links.Status.Say("")
	q.following = true
}

// StopPropagating keeps the frames that are done.
func (q *Sequence) StopPropagating() {
	q.Propagator.Stop()
	q.Pause()
	q.s.links.Status.Say("Stopped. The frames that are done stay.")
	q.s.changed()
}

func (q *Sequence) onFrames(newest int) {
	if time.Since(q.autosaved) > autosaveEvery {
		q.autosaved = time.Now()
		q.s.autosave()
	}
	if q.following {
		q.target = newest
	}
	q.s.followExplained()
	q.pursue()
	q.s.links.OnChanged()
}

func (q *Sequence) onPropagated(frames int, err error) {
	q.following = q.following && q.Propagator.Active()
	switch conflicts := q.Propagator.Conflicts; {
	case errors.Is(err, segment.ErrNoModel) && !q.s.Model.Busy():
		q.askForTracker()
	case err != nil:
		q.s.links.Asker.ShowError("The masks were not propagated to every frame", err)
	case frames > 0 && len(conflicts) > 0:
		q.s.links.Status.Warn(words.AsSentence(sequence.Describe(conflicts[0], strconv.Itoa)))
	case frames > 0:
		q.s.links.Status.Say("Propagated the masks to " + words.Count(frames, "frame"))
	}
	q.warnOfFrames()
	q.s.autosave()
	q.s.links.OnChanged()
}

// askForTracker offers the model that sequences need, and then goes on.
func (q *Sequence) askForTracker() {
	goOn := func(model *segment.Model) {
		if q.s.Source == Source(q) {
			q.Propagator.SetModel(model)
			q.Propagate(cmp.Or(q.last, q.Range))
		}
	}
	q.s.Model.find(wish{
		kind: segment.SequenceModel, purpose: "SAM 2.1 holds objects through a video far better, at a few frames a second.", then: goOn,
		without: []words.Choice{{Name: "Go on without it", Role: words.RoleAside, Run: func() { goOn(nil) }}},
	}, "")
}

// warnOfFrames passes on what reading frames has found amiss.
func (q *Sequence) warnOfFrames() {
	if all := q.Frames.Warnings(); len(all) > 0 {
		q.s.links.Status.Warn(words.AsSentence(all[0]))
	}
}

// ToggleKey makes the frame a key frame as it is, or drops its marks.
func (q *Sequence) ToggleKey() {
	if q.s.Doc.Current().IsKey() {
		q.s.Commit(document.UnmakeKey())
	} else {
		q.s.Commit(document.MakeKey())
	}
}

// ClearPropagated removes the propagated masks of the range.
func (q *Sequence) ClearPropagated() {
	q.Propagator.Stop()
	q.s.Commit(document.ClearPropagated(q.Range.First, q.Range.Last))
}

// NextDoubt goes to the frame that is most worth marking next.
func (q *Sequence) NextDoubt() {
	v := q.Overview()
	if v.Worth < 0 {
		q.s.links.Status.Say("No propagated frame is in doubt")
		return
	}
	q.GoToFrame(v.Worth)
	q.s.links.Status.Say(fmt.Sprintf("Frame %d is most worth marking. Mend it, or make it a key frame if it is right.", v.Worth))
}

// ExportAll writes the masks of every frame into a folder. It asks first if some are still to come.
func (q *Sequence) ExportAll(o dataset.Options, _ dataset.ClassEdits) {
	export := func() { q.s.tasks.add(q.exportTask(o)) }
	if v := q.Overview(); q.Propagator.Active() || v.Count[live.Stale] > 0 {
		q.s.links.Asker.Ask("Export only the frames that are done?", "The masks of "+words.Number(v.Count[live.Stale]+v.Count[live.Blank])+" of the "+
			words.Count(len(v.States), "frame")+" are out of date or still to come. Those frames would be left out.",
			words.CancelChoice, words.Choice{Name: "Export", Role: words.RoleConfirm, Run: export})
	} else {
		export()
	}
}

func (q *Sequence) exportTask(o dataset.Options) *task {
	out := o.Out
	again := func() {
		o.Force = true
		q.s.tasks.add(q.exportTask(o))
	}
	t := &task{doing: "Writing " + filepath.Base(out), failure: "The masks were not all written"}
	finish, source := q.s.finisher(), q.Frames
	var e sequence.Export
	var losses, spared []string
	t.failed = func(err error) { q.s.Files.offerToReplace(t, err, again) }
	t.run = func(ctx context.Context) error {
		p, err := finish(ctx)
		if err != nil {
			return err
		}
		e = live.Export(p)
		e.Out, e.Format, e.Split, e.Force, e.Progress = out, o.Format, o.Split, o.Force, q.s.tasks.counter(t)
		losses, spared, err = e.Write(ctx, source)
		return err
	}
	t.done = func() {
		q.s.links.Status.Say("Wrote " + words.Number(len(e.Frames)) + " of " + words.Count(source.Len(), "frame") + " to " + words.ShortDir(out))
		q.s.showWarnings("The masks were written", losses)
		q.s.Files.tellOfSpared(spared, again)
	}
	return t
}
