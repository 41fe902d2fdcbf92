package session

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/carry"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/frames"
	"github.com/kerf-cut/kerf/internal/work/propagation"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// autosaveEvery spares writing all of a long sequence for each batch of frames.
const autosaveEvery = 2 * time.Second

// A Reel is an open sequence: its pictures, and what is under way on them. Its masks are in the document.
type Reel struct {
	Frames    *frames.Sequence
	Range     carry.Range // that Propagate and Play cover
	Carrier   carry.Carrier
	Explainer carry.Explainer

	player
	survey    *carry.Survey
	autosaved time.Time
	warned    int // of the frames' warnings
}

func (s *Session) IsSequence() bool { return s.Reel != nil }

// closeReel lets go of the sequence, if one is open.
func (s *Session) closeReel() {
	if old := s.Reel; old != nil {
		s.stopReel()
		s.Reel = nil
		go old.Frames.Close()
	}
}

// openReel takes up the document's sequence.
func (s *Session) openReel(source *frames.Sequence) {
	r := &Reel{Frames: source, Range: carry.Range{Last: source.Len() - 1}, warned: len(source.Warnings())}
	r.target, r.unreadable = s.Doc.Current().At, -1
	post := func(f func()) {
		s.links.Post(func() {
			if s.Reel == r {
				f()
			}
		})
	}
	pictures := &carry.Pictures{Read: source.Picture}
	r.Carrier = carry.Carrier{Doc: s.Doc, Pictures: pictures, Post: post, Rest: s.rest, OnFrames: s.onFrames, OnEnd: s.onCarried}
	r.Explainer = carry.Explainer{Pictures: pictures, Post: post, Rest: s.rest / 4, OnAnswer: s.links.OnChanged}
	r.Carrier.SetModel(s.Model.model)
	s.Reel = r
}

// stopReel ends all that would change the document by itself.
func (s *Session) stopReel() {
	if r := s.Reel; r != nil {
		r.Carrier.Stop()
		r.Explainer.Stop()
		s.Pause()
	}
}

// followReel follows any change of the document, and every answer of the solver.
func (s *Session) followReel() {
	if r := s.Reel; r != nil {
		r.Carrier.Update()
		r.Explainer.Update(s.Doc.Committed(), s.Model.model, s.explain)
		s.pursue()
	}
}

func (r *Reel) busy() bool {
	return r != nil && (r.Carrier.Busy() || r.Explainer.Busy() || r.loading || r.Playing())
}

// Survey returns the state of every frame.
func (s *Session) Survey() *carry.Survey {
	if r, now := s.Reel, s.Doc.Committed().Sequence; r.survey == nil || r.survey.Of != now {
		r.survey = carry.NewSurvey(now)
	}
	return s.Reel.survey
}

func (s *Session) HasKeys() bool { return s.IsSequence() && len(s.Doc.Current().Sequence.Keys) > 0 }

// IsCarried reports whether the frame shown has masks that were carried to it, and no mark is being made on them.
func (s *Session) IsCarried() bool { return s.Doc.Current().Carried() != nil && !s.Doc.Drafting() }

// SetRange chooses the frames between two, which may come in either order.
func (s *Session) SetRange(a, b int) {
	s.Reel.Range = carry.Range{First: s.clamp(min(a, b)), Last: s.clamp(max(a, b))}
}

// Propagate carries the key frames' masks over a range, and shows the frames as they come.
func (s *Session) Propagate(over carry.Range) {
	s.Pause()
	if s.Reel.Carrier.Propagate(over) == 0 {
		s.links.Status.Say("These frames are all up to date")
		return
	}
	s.links.Status.Say("")
	s.Reel.following = true
}

// StopPropagating keeps the frames that are done.
func (s *Session) StopPropagating() {
	s.Reel.Carrier.Stop()
	s.Pause()
	s.links.Status.Say("Stopped. The frames that are done stay.")
	s.changed()
}

func (s *Session) onFrames(newest int) {
	r := s.Reel
	if time.Since(r.autosaved) > autosaveEvery {
		r.autosaved = time.Now()
		s.autosave()
	}
	if r.following {
		r.target = newest
	}
	r.Explainer.Update(s.Doc.Committed(), s.Model.model, s.explain)
	s.pursue()
	s.links.OnChanged()
}

func (s *Session) onCarried(frames int, err error) {
	r := s.Reel
	r.following = r.following && r.Carrier.Active()
	if err != nil {
		s.links.Asker.ShowError("The masks were not carried to every frame", err)
	} else if frames > 0 {
		s.links.Status.Say("Carried the masks to " + words.Count(frames, "frame"))
	}
	s.warnOfFrames()
	s.autosave()
	s.links.OnChanged()
}

// warnOfFrames passes on what reading frames has found amiss since it was last called.
func (s *Session) warnOfFrames() {
	if r, all := s.Reel, s.Reel.Frames.Warnings(); len(all) > r.warned {
		s.links.Status.Warn(words.AsSentence(all[r.warned]))
		r.warned = len(all)
	}
}

// ToggleKey makes the frame a key frame as it is, or drops its marks.
func (s *Session) ToggleKey() {
	if s.Doc.Current().IsKey() {
		s.Commit(document.UnmakeKey())
	} else {
		s.Commit(document.MakeKey())
	}
}

// ClearCarried removes the carried masks of the range.
func (s *Session) ClearCarried() {
	s.Reel.Carrier.Stop()
	s.Commit(document.ClearCarried(s.Reel.Range.First, s.Reel.Range.Last))
}

// GoToWorth goes to the frame that is most worth marking next.
func (s *Session) GoToWorth() {
	v := s.Survey()
	if v.Worth < 0 {
		s.links.Status.Say("No carried frame is in doubt")
		return
	}
	s.GoToFrame(v.Worth)
	s.links.Status.Say(fmt.Sprintf("Frame %d is most worth marking. Mend it, or make it a key frame if it is right.", v.Worth))
}

// ExportSequence writes the masks of every frame into the folder out. It asks first if some are still to come.
func (s *Session) ExportSequence(out string, f format.Format) {
	export := func() { s.tasks.add(s.exportTask(out, f)) }
	if v := s.Survey(); s.Reel.Carrier.Active() || v.Count[carry.Stale] > 0 {
		s.links.Asker.Ask("Export only the frames that are done?", "The masks of "+words.Number(v.Count[carry.Stale]+v.Count[carry.Blank])+" of the "+
			words.Count(len(v.States), "frame")+" are out of date or still to come. Those frames would be left out.",
			words.CancelChoice, words.Choice{Name: "Export", Role: words.RoleConfirm, Run: export})
	} else {
		export()
	}
}

func (s *Session) exportTask(out string, f format.Format) *task {
	t := &task{doing: "Writing " + filepath.Base(out), failure: "The masks were not all written"}
	finish, source := s.finisher(), s.Reel.Frames
	var e propagation.Export
	var losses []string
	t.run = func(ctx context.Context) error {
		p, err := finish(ctx)
		if err != nil {
			return err
		}
		e = carry.Export(p)
		e.Out, e.Format, e.Progress = out, f, s.tasks.counter(t)
		losses, err = e.Write(ctx, source)
		return err
	}
	t.done = func() {
		s.links.Status.Say("Wrote " + words.Number(len(e.Frames)) + " of " + words.Count(source.Len(), "frame") + " to " + words.ShortDir(out))
		s.showWarnings("The masks were written", losses)
	}
	return t
}

// carriedSource returns a function that gives the solve of the carried frame, on any goroutine.
func (s *Session) carriedSource() func(context.Context) (*segment.Result, error) {
	p, r, model, known := s.Doc.Committed(), s.Reel, s.Model.model, s.Result()
	return func(ctx context.Context) (*segment.Result, error) {
		if known != nil {
			return known, nil
		}
		return carry.Explain(ctx, p, r.Carrier.Pictures, model)
	}
}

// pictureFile returns the file that holds what is shown and nothing else, or "".
func (s *Session) pictureFile() string {
	switch p := s.Doc.Current(); {
	case s.Reel == nil:
		return p.Picture
	case s.Reel.Frames.Kind == frames.Folder:
		return s.Reel.Frames.File(p.At)
	}
	return ""
}
