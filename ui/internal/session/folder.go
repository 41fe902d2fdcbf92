package session

import (
	"context"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// keptHistories is how many of a folder's pictures can still be undone on coming back to them.
const keptHistories = 20

// openFolder takes up a folder or a data set where its work was left.
func (s *Session) openFolder(path string) {
	var f *folder.Folder
	var settings project.Settings
	s.tasks.add(&task{doing: "Opening " + filepath.Base(path), failure: "Cannot open " + filepath.Base(path), blocks: true,
		run: func(ctx context.Context) (err error) {
			if f, err = folder.Open(ctx, path); err != nil {
				return err
			}
			for _, e := range slices.Backward(f.Entries) {
				if e.Done {
					if p, err := project.Load(e.Project); err == nil {
						settings = p.Settings
					}
					break
				}
			}
			return nil
		},
		done: func() {
			s.links.Recent.Add(path)
			s.openFirstReadable(f, f.FirstToDo(), settings)
		},
	})
}

// openFirstReadable keeps one damaged file from shutting the user out of a folder.
func (s *Session) openFirstReadable(f *folder.Folder, index int, settings project.Settings) {
	o := opening{folder: f, entry: index, settings: settings}
	if index+1 < len(f.Entries) {
		o.skip = func() { s.openFirstReadable(f, index+1, settings) }
	}
	if f.Set != nil {
		o.opened = func() { s.showWarnings("The data set was opened", f.Set.Warnings) }
	} else if len(f.Entries) > 1 && f.CountDone() == 0 {
		o.opened = func() {
			s.links.Status.Say("If these are the frames of a video or a stack, the Sequence menu opens them as one.")
		}
	}
	s.open(o)
}

// Neighbour returns the picture that lies so many places on in the list, or -1.
func (s *Session) Neighbour(by int) int { return s.neighbourOf(s.Entry, by) }

func (s *Session) neighbourOf(index, by int) int {
	if s.Order != nil {
		index = slices.Index(s.Order, index)
	}
	if index += by; s.Folder == nil || index < 0 || index >= len(s.Folder.Entries) {
		return -1
	} else if s.Order != nil {
		return s.Order[index]
	}
	return index
}

// Step goes to the next picture of the list, or back if by is -1.
func (s *Session) Step(by int) { s.stepFrom(s.Entry, by) }

func (s *Session) stepFrom(index, by int) {
	o := opening{entry: s.neighbourOf(index, by)}
	if s.neighbourOf(o.entry, by) >= 0 {
		o.skip = func() { s.stepFrom(o.entry, by) }
	}
	s.goTo(o)
}

func (s *Session) GoToEntry(index int) { s.goTo(opening{entry: index}) }

func (s *Session) goTo(o opening) {
	s.leaveEntry(func() {
		o.folder, o.settings, o.view = s.Folder, s.Doc.Current().Settings, s.Doc.Current().View
		s.open(o)
	})
}

// leaveEntry saves the picture's work and the classes, if there is anything new in them.
func (s *Session) leaveEntry(then func()) {
	e := s.Folder.Entries[s.Entry]
	if s.Doc.Dirty() || s.unfinished || e.Mask != "" && s.HasObjects() && !e.Done {
		s.saveEntry(then)
	} else {
		then()
	}
}

func (s *Session) saveEntry(then func()) {
	f, index, doc, revision, finish := s.Folder, s.Entry, s.Doc, s.Doc.Revision(), s.finisher()
	f.Table = f.Table.With(doc.Committed().Classes)
	e, table, version := f.Entries[index], *f, doc.Committed()
	t := &task{doing: "Saving " + e.Name, failure: "The work on " + e.Name + " was not saved", blocks: then != nil}
	t.run = func(ctx context.Context) (err error) {
		if err := table.SaveTable(); err != nil || f.Set == nil && !document.HasWork(version) && !e.HasProject() {
			return err
		}
		if version, err = finishedIfPossible(ctx, finish, version); err == nil {
			e.Done, err = e.Save(ctx, version)
		}
		return err
	}
	t.done = func() {
		f.Entries[index].Done, s.unfinished = e.Done, false
		if s.Doubts != nil {
			s.Doubts[index] = folder.DoubtOf(version)
		}
		s.saved(doc, revision, version)
		s.links.Status.Say("Saved the work on " + e.Name + " in " + folder.OutputName)
		if then != nil {
			then()
		}
	}
	if then != nil {
		t.failed = func(err error) {
			if !doc.Dirty() { // a data set that cannot be written to can still be looked through
				s.links.Status.Warn(t.failure + ": " + words.Sentence(err))
				then()
				return
			}
			s.links.Asker.Ask(t.failure, words.Sentence(err), words.Choice{Name: "Go on without saving", Role: words.RoleAside, Run: then},
				words.Choice{Name: "Stay here", Role: words.RoleCancel})
		}
	}
	s.tasks.add(t)
}

// swapHistory puts the open picture's history by, and returns that of another of
// its folder, or nil. One whose classes have changed since would undo that too.
func (s *Session) swapHistory(next *project.Project, path string) *document.Document {
	if !s.Doc.Dirty() {
		s.histories = append(s.histories[max(len(s.histories)+1-keptHistories, 0):], s.Doc)
	}
	i := slices.IndexFunc(s.histories, func(d *document.Document) bool { return d.Path == path })
	if i < 0 {
		return nil
	}
	doc := s.histories[i]
	s.histories = slices.Delete(s.histories, i, i+1)
	sameMask := func(a, b *project.Object) bool { return a.ID == b.ID && a.Source == b.Source && a.Mask.Equal(b.Mask) }
	if p := doc.Committed(); p.Hash != next.Hash || !reflect.DeepEqual(p.View, next.View) || !slices.Equal(p.Classes, next.Classes) || !slices.EqualFunc(p.Objects, next.Objects, sameMask) {
		return nil
	}
	return doc
}

// askOutdated lets the user choose between the work and annotations that have changed under it.
func (s *Session) askOutdated(w folder.Work) {
	take := func() {
		theirs := &project.Project{Classes: s.Folder.Set.Classes, Objects: project.Imported(w.Source)}
		s.Folder.Table.Adopt(theirs)
		s.Commit(document.Replace("taking the data set’s objects", theirs.Objects, w.Source.Ignore))
	}
	s.links.Asker.Ask("The data set has changed", "Its annotations of "+s.Name()+" are not those that were mended here.",
		words.Choice{Name: "Take the data set’s", Role: words.RoleAside, Run: take}, words.Choice{Name: "Keep my work", Role: words.RoleConfirm})
}
