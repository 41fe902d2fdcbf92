package session

import (
	"github.com/kerf-cut/kerf/internal/work/autosave"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
)

func (s *Session) HasPicture() bool { return s.Picture.pixels != nil }

func (s *Session) HasMarks() bool { return document.HasMarks(s.Doc.Current().Marks) }

func (s *Session) HasBase() bool { return s.Doc.Current().Marks.Base != nil }

func (s *Session) CanEdit() bool { return s.HasPicture() && !s.tasks.blocking() }

// Draft shows a change that is still under way, and lets the result follow it.
func (s *Session) Draft(c document.Change) {
	if !s.CanEdit() {
		return
	}
	before := s.problem()
	s.Doc.Draft(c)
	if !s.problem().Same(before) {
		s.Solver.Follow(s.problem())
		s.links.OnProgress()
	}
}

func (s *Session) Commit(c document.Change) {
	if s.CanEdit() {
		s.Doc.Commit(c)
	}
	s.changed()
}

func (s *Session) Undo() {
	s.links.Status.Say("Undid " + s.Doc.NextUndo())
	s.Doc.Undo()
	s.changed()
}

func (s *Session) Redo() {
	s.links.Status.Say("Redid " + s.Doc.NextRedo())
	s.Doc.Redo()
	s.changed()
}

// changed follows every change of the document.
func (s *Session) changed() {
	s.Doc.DropDraft()
	s.Arrival = nil
	if s.HasPicture() {
		s.Solver.Solve(s.problem())
	}
	s.autosave()
	s.links.OnChanged()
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

func (s *Session) problem() live.Problem {
	p := s.Doc.Current()
	return live.Problem{Picture: s.Picture.solvable, Marks: p.Marks, Settings: p.Settings}
}

func (s *Session) onStage(stage *segment.Stage) {
	s.Arrival = stage
	s.links.OnProgress()
}

func (s *Session) onOutcome(o *live.Outcome) {
	s.Outcome, s.Arrival = o, nil
	s.links.OnChanged()
}

// Result returns the newest result, which may be of older marks, or nil.
func (s *Session) Result() *segment.Result {
	if s.Outcome == nil {
		return nil
	}
	return s.Outcome.Result
}

func (s *Session) Stages() []*segment.Stage {
	if r := s.Result(); r != nil {
		return r.Stages
	}
	return nil
}

func (s *Session) HasStages() bool { return len(s.Stages()) > 0 }
