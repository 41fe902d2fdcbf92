package ui

import (
	"math"

	"github.com/kerf-cut/kerf/internal/work/autosave"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
)

// The brush's diameter, in picture pixels.
const (
	minDiameter = 1
	maxDiameter = 1024
	// brushShare is the starting diameter as a share of the picture's longer side.
	brushShare = 1.0 / 80
)

func (w *window) hasPicture() bool { return w.picture.pixels != nil }
func (w *window) hasMarks() bool   { return document.HasMarks(w.doc.Current().Marks) }
func (w *window) hasBase() bool    { return w.doc.Current().Marks.Base != nil }
func (w *window) canEdit() bool    { return w.hasPicture() && !w.tasks.blocking() }

// draft shows a change that is still under way, and lets the result follow it.
func (w *window) draft(c document.Change) {
	if !w.canEdit() {
		return
	}
	before := w.problem()
	w.doc.Draft(c)
	if !w.problem().Same(before) {
		w.solver.Follow(w.problem())
		w.refreshEasel()
	}
}

func (w *window) commit(c document.Change) {
	if w.canEdit() {
		w.doc.Commit(c)
	}
	w.changed()
}

func (w *window) undo() {
	w.status.say("Undid " + w.doc.NextUndo())
	w.doc.Undo()
	w.changed()
}

func (w *window) redo() {
	w.status.say("Redid " + w.doc.NextRedo())
	w.doc.Redo()
	w.changed()
}

// changed follows every change of the document.
func (w *window) changed() {
	w.doc.DropDraft()
	w.arrival = nil
	if w.hasPicture() {
		w.solver.Solve(w.problem())
	}
	w.autosave()
	w.refresh()
}

func (w *window) autosave() {
	switch {
	case w.keeper == nil:
	case w.doc.Dirty():
		w.keeper.Keep(autosave.Work{Project: w.doc.Committed(), Path: w.doc.Path})
	default:
		w.keeper.Keep(autosave.Work{})
	}
}

func (w *window) problem() live.Problem {
	p := w.doc.Current()
	return live.Problem{Picture: w.picture.solvable, Marks: p.Marks, Settings: p.Settings}
}

func (w *window) onStage(stage *segment.Stage) {
	w.arrival = stage
	w.refreshEasel()
}

func (w *window) onOutcome(o *live.Outcome) {
	w.outcome, w.arrival = o, nil
	w.refresh()
}

// result returns the newest result, which may be of older marks, or nil.
func (w *window) result() *segment.Result {
	if w.outcome == nil {
		return nil
	}
	return w.outcome.Result
}

func (w *window) stages() []*segment.Stage {
	if r := w.result(); r != nil {
		return r.Stages
	}
	return nil
}

func (w *window) hasStages() bool { return len(w.stages()) > 0 }

func (w *window) setTool(t tool) { w.brush.tool = t }

func (w *window) setDiameter(d float64) {
	w.brush.diameter = min(max(math.Round(d), minDiameter), maxDiameter)
}

// growBrush changes the diameter by a quarter, and by one pixel at least.
func (w *window) growBrush(sign float64) {
	d := w.brush.diameter
	w.setDiameter(d + sign*max(1, math.Abs(d*math.Pow(1.25, sign)-d)))
}
