// Package document holds the project being edited, with its undo history, and
// every change that can be made to it.
package document

import (
	"reflect"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
)

// A Change is one undoable edit.
type Change struct {
	Name string // as in "Undo stroke"
	// Object, unless 0, is the one to select while the change is made or undone.
	Object int
	// Apply is given a clone. What its lists point to is shared with older
	// versions, and must be replaced instead of changed.
	Apply func(*project.Project)
}

// NoChange ends a draft and leaves the project as it was.
func NoChange() Change { return Change{Apply: func(*project.Project) {}} }

// Then returns one change that makes c and then next, under next's name.
func (c Change) Then(next Change) Change {
	return Change{next.Name, next.Object, func(p *project.Project) {
		c.Apply(p)
		next.Apply(p)
	}}
}

// A Document is a project with its history. Versions are never altered once
// made, so that they can be solved and saved on other goroutines.
type Document struct {
	Path string // of the project file; empty until it has one

	steps   []*step
	at      int
	drafted Change
	draft   *project.Project
	saved   Revision
}

type step struct {
	name    string
	object  int
	frame   int // of a sequence, on which it was made; anyFrame if it belongs to none
	version *project.Project
}

const anyFrame = -1

// A Revision names a step of the history, whatever masks it is given later.
// The zero Revision is no step.
type Revision struct{ step *step }

// New starts a history at p, which counts as saved.
func New(p *project.Project, path string) *Document {
	first := &step{frame: anyFrame, version: p}
	return &Document{Path: path, steps: []*step{first}, saved: Revision{first}}
}

// Current returns the newest version, with the draft if there is one.
func (d *Document) Current() *project.Project {
	if d.draft != nil {
		return d.draft
	}
	return d.Committed()
}

// Committed returns the newest version without any draft.
func (d *Document) Committed() *project.Project { return d.steps[d.at].version }

// Drafting reports whether a change is under way.
func (d *Document) Drafting() bool { return d.draft != nil }

// Draft shows a change that is still under way, in place of the last draft.
func (d *Document) Draft(c Change) { d.drafted, d.draft = c, d.changed(c.Apply) }

// DropDraft abandons the change under way.
func (d *Document) DropDraft() { d.draft = nil }

// Commit records a change, unless it changes nothing, and ends any draft.
func (d *Document) Commit(c Change) {
	d.draft = nil
	next := d.changed(c.Apply)
	if next.Empty = next.Empty && len(next.Objects) == 0; next.Sequence != nil {
		followEdit(d.Committed(), next)
	}
	if reflect.DeepEqual(next.Clone(), d.Committed().Clone()) {
		return
	}
	d.push(&step{c.Name, c.Object, next.At, next})
}

func (d *Document) push(s *step) {
	d.at++
	d.steps = append(d.steps[:d.at], s)
}

// Amend completes the newest step with what a solve has found. It is no edit,
// so undo and redo bring masks back without solving them again.
func (d *Document) Amend(apply func(*project.Project)) {
	next := d.changed(apply)
	next.Keep()
	if d.steps[d.at].version = next; d.Drafting() {
		d.Draft(d.drafted)
	}
}

// Grow is like Amend, for work that took long and so is to be saved. Given a
// name, it begins a step of its own.
func (d *Document) Grow(name string, apply func(*project.Project)) {
	if name == "" {
		d.steps[d.at] = new(*d.steps[d.at])
	} else {
		d.push(&step{name: name, frame: anyFrame, version: d.Committed()})
	}
	d.Amend(apply)
}

// SetClasses puts the whole history into a table that was edited elsewhere, so that undo
// leaves the classes alone. It reports false if some version has an object of another class.
func (d *Document) SetClasses(classes annotation.Classes) bool {
	var steps []*step
	at, saved := 0, !d.Dirty()
	for i, s := range d.steps {
		if slices.ContainsFunc(s.version.Objects, func(o *project.Object) bool { return classes.Index(o.Class) < 0 }) {
			return false
		}
		s = new(*s)
		s.version = s.version.Clone()
		if s.version.Classes = classes; i == 0 || !reflect.DeepEqual(s.version, steps[len(steps)-1].version) {
			steps = append(steps, s)
		}
		if i == d.at {
			at = len(steps) - 1
		}
	}
	if d.steps, d.at = steps, at; saved {
		d.saved = d.Revision()
	}
	return true
}

// Show goes to a frame of a sequence, which is no edit.
func (d *Document) Show(frame int) {
	if d.Committed().At != frame {
		d.Amend(func(p *project.Project) { p.Show(frame) })
	}
}

// UndoFrame returns the frame that Undo would show: that of the change.
func (d *Document) UndoFrame() int { return d.frameOf(d.at) }

// RedoFrame returns the frame that Redo would show.
func (d *Document) RedoFrame() int { return d.frameOf(d.at + 1) }

func (d *Document) frameOf(at int) int {
	if at == len(d.steps) || d.steps[at].frame == anyFrame {
		return d.Committed().At
	}
	return d.steps[at].frame
}

func (d *Document) changed(apply func(*project.Project)) *project.Project {
	next := d.Committed().Clone()
	apply(next)
	return next
}

// NextUndo names the change that Undo would take back, or is empty.
func (d *Document) NextUndo() string { return d.steps[d.at].name }

// NextRedo names the change that Redo would bring back, or is empty.
func (d *Document) NextRedo() string {
	if d.at+1 == len(d.steps) {
		return ""
	}
	return d.steps[d.at+1].name
}

// Undo takes back the last change, if there is one, and returns its Object.
func (d *Document) Undo() int {
	undone, frame := d.steps[d.at], d.UndoFrame()
	d.draft, d.at = nil, max(d.at-1, 0)
	d.Show(frame)
	return undone.object
}

// Redo brings back the last change that was undone, and returns its Object.
func (d *Document) Redo() int {
	frame := d.RedoFrame()
	d.draft, d.at = nil, min(d.at+1, len(d.steps)-1)
	d.Show(frame)
	return d.steps[d.at].object
}

// Revision names the newest step.
func (d *Document) Revision() Revision { return Revision{d.steps[d.at]} }

// Dirty reports whether the newest step is another than the saved one.
func (d *Document) Dirty() bool { return d.Revision() != d.saved }

// SetSaved records which step the project file holds.
func (d *Document) SetSaved(r Revision) { d.saved = r }
