// Package document holds the project being edited, with its undo history.
package document

import (
	"reflect"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/project"
)

// A Change is one undoable edit.
type Change struct {
	Name string // as in "Undo stroke"
	// Apply may alter the label and stroke lists in place. What they point to
	// is shared with older versions and must be replaced instead.
	Apply func(*project.Project)
}

// NoChange ends a draft and leaves the project as it was.
func NoChange() Change { return Change{Apply: func(*project.Project) {}} }

// A Document is a project with its history. Versions are never altered once
// made, so that they can be solved and saved on other goroutines.
type Document struct {
	Path string // of the project file; empty until it has one

	steps []step
	at    int
	draft *project.Project
	saved *project.Project
}

type step struct {
	name    string
	version *project.Project
}

// New starts a history at p, which counts as saved.
func New(p *project.Project, path string) *Document {
	return &Document{Path: path, steps: []step{{version: p}}, saved: p}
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
func (d *Document) Draft(c Change) { d.draft = d.changed(c) }

// DropDraft abandons the change under way.
func (d *Document) DropDraft() { d.draft = nil }

// Commit records a change, unless it changes nothing, and ends any draft.
func (d *Document) Commit(c Change) {
	d.draft = nil
	next := d.changed(c)
	if reflect.DeepEqual(next, d.Committed()) {
		return
	}
	d.at++
	d.steps = append(d.steps[:d.at], step{c.Name, next})
}

func (d *Document) changed(c Change) *project.Project {
	next := *d.Committed()
	next.Labels = slices.Clone(next.Labels)
	next.Marks.Strokes = slices.Clone(next.Marks.Strokes)
	c.Apply(&next)
	return &next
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

// Undo takes back the last change, if there is one.
func (d *Document) Undo() { d.draft, d.at = nil, max(d.at-1, 0) }

// Redo brings back the last change that was undone, if there is one.
func (d *Document) Redo() { d.draft, d.at = nil, min(d.at+1, len(d.steps)-1) }

// Dirty reports whether the newest version differs from the saved one.
func (d *Document) Dirty() bool { return d.Committed() != d.saved }

// SetSaved records which version the project file holds; nil means none.
func (d *Document) SetSaved(version *project.Project) { d.saved = version }
