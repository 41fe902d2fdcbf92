package session

import (
	"context"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/autosave"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

func (s *Session) HasPicture() bool { return s.Picture.pixels != nil }

func (s *Session) HasWork() bool { return document.HasWork(s.Doc.Current()) }

func (s *Session) HasObjects() bool { return len(s.Doc.Current().Objects) > 0 }

func (s *Session) CanSnap() bool {
	return slices.ContainsFunc(s.Doc.Current().Objects, document.CanSnap)
}

func (s *Session) CanEdit() bool { return s.HasPicture() && !s.tasks.blocking() }

// Object returns the object that was selected last, or nil.
func (s *Session) Object() *project.Object {
	if len(s.Selected) == 0 {
		return nil
	}
	return s.Doc.Current().Object(s.Selected[len(s.Selected)-1])
}

// Select selects these objects alone.
func (s *Session) Select(ids ...int) {
	s.Selected = ids
	s.solve()
	s.links.OnChanged()
}

// Toggle adds an object to the selection, or takes it out.
func (s *Session) Toggle(id int) {
	if i := slices.Index(s.Selected, id); i >= 0 {
		s.Select(slices.Delete(slices.Clone(s.Selected), i, i+1)...)
	} else {
		s.Select(append(slices.Clip(s.Selected), id)...)
	}
}

// Draft shows a change that is still under way, and lets the masks follow it.
func (s *Session) Draft(c document.Change) {
	if s.CanEdit() {
		s.Source.Pause()
		s.Doc.Draft(c)
		s.follow(c.Object)
		s.solve()
		s.links.OnProgress()
	}
}

func (s *Session) Commit(c document.Change) {
	if s.CanEdit() {
		s.Source.Pause()
		s.Doc.Commit(c)
		s.follow(c.Object)
	}
	s.changed()
}

// CanUndo reports whether Undo has something to take back.
func (s *Session) CanUndo() bool {
	return s.Doc.NextUndo() != "" || s.IsSequence() && s.Sequence().Propagator.Unrecorded()
}

// Undo goes to the frame of the last change, and takes that back. It stops a propagation.
func (s *Session) Undo() {
	unrecorded, before := s.IsSequence() && s.Sequence().Propagator.Unrecorded(), s.Doc.Revision()
	if s.Source.stop(); unrecorded && s.Doc.Revision() == before {
		s.links.Status.Say("Undid " + live.StepName)
		s.changed()
		return
	}
	s.Source.reach(s.Doc.UndoFrame(), func() { s.travel("Undid "+s.Doc.NextUndo(), s.Doc.Undo) })
}

func (s *Session) Redo() {
	s.Source.stop()
	s.Source.reach(s.Doc.RedoFrame(), func() { s.travel("Redid "+s.Doc.NextRedo(), s.Doc.Redo) })
}

func (s *Session) travel(message string, step func() int) {
	s.links.Status.Say(message)
	s.follow(step())
	s.followView()
	s.changed()
}

// follow selects the object of a change, if it has one.
func (s *Session) follow(id int) {
	if id != 0 {
		s.Selected = []int{id}
	}
}

// changed follows every change of the document.
func (s *Session) changed() {
	s.Doc.DropDraft()
	p := s.Doc.Current()
	s.Selected = slices.DeleteFunc(slices.Clone(s.Selected), func(id int) bool { return p.Index(id) < 0 })
	s.solve()
	s.autosave()
	s.links.OnChanged()
}

func (s *Session) solve() {
	focus := 0
	if o := s.Explained(); o != nil {
		focus = o.ID
	}
	s.Arrival = nil
	s.Solver.Update(focus)
	s.Learner.follow()
	s.Source.follow()
	s.followExplained()
}

func (s *Session) autosave() {
	switch {
	case s.Keeper == nil:
	case s.Doc.Dirty():
		s.Keeper.Keep(autosave.Work{Project: s.Doc.Committed(), Path: s.Doc.Path})
	default:
		s.Keeper.Keep(autosave.Work{})
	}
}

func (s *Session) onStage(stage *segment.Stage) {
	s.Arrival = stage
	s.links.OnProgress()
}

func (s *Session) onAnswers(final []*live.Answer) {
	for _, a := range final {
		if a.Err != nil {
			s.links.Status.Warn(words.Sentence(a.Err))
		}
	}
	if len(s.Doc.Committed().Objects) > 0 {
		s.Model.makeOffer()
	}
	s.Arrival = nil
	s.Learner.follow()
	s.Source.follow()
	s.followExplained()
	s.autosave()
	s.links.OnChanged()
}

// finisher returns a function that gives the project as it is now with all its
// masks, on any goroutine. It solves them itself if the window's lag.
func (s *Session) finisher() func(context.Context) (*project.Project, error) {
	p, picture := s.Doc.Committed(), s.Picture.solvable
	cut := s.finalCutter()(picture)
	return func(ctx context.Context) (*project.Project, error) { return live.Finish(ctx, picture, cut, p) }
}

// finalCutter returns what gives a picture's final answers, on any goroutine.
func (s *Session) finalCutter() func(*segment.Picture) live.Cutter {
	model := s.Model.model
	return func(picture *segment.Picture) live.Cutter { return live.NewCutter(picture, model) }
}

func (s *Session) openSolver() {
	var learned live.Cutter
	if s.Model.IsOn() {
		learned = s.finalCutter()(s.Picture.solvable)
	}
	s.Solver.Open(s.Doc, s.Picture.solvable, live.NewCutter(s.Picture.solvable, nil), learned)
	s.lookAhead()
}

// SettingsChange applies settings to the selected objects, or else to the Explained one.
func (s *Session) SettingsChange(to project.Settings) document.Change {
	ids := s.Selected
	if o := s.Explained(); len(ids) == 0 && o != nil {
		ids = []int{o.ID}
	}
	return document.SetSettings(to, ids...)
}
