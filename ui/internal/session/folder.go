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

// A Folder is a folder of pictures or a data set, with one of them open.
type Folder struct {
	single
	List      *folder.Folder
	Entry     int              // the picture's place in the list
	Summaries []folder.Summary // nil until they are first needed
	Filter    folder.Filter
	Order     []int // the pictures that are listed; nil for all, in their own order

	thumbnails thumbnails
	unfinished bool                 // the picture opened with masks to solve, which its folder is yet to get
	histories  []*document.Document // of the pictures that were left last
}

func (f *Folder) entry() folder.Entry { return f.List.Entries[f.Entry] }
func (f *Folder) Name() string        { return f.entry().Name }
func (f *Folder) Dir() string         { return f.List.Dir }

func (f *Folder) originals() []string {
	all := f.single.originals()
	for _, e := range f.List.Entries {
		all = append(all, e.Picture)
	}
	return all
}

func (f *Folder) otherForm() (string, Form) {
	if f.List.Set != nil {
		return "", AsFits
	}
	return f.List.Dir, AsSequence
}

// Neighbour returns the picture that lies so many places on in the list, or -1.
func (f *Folder) Neighbour(by int) int { return f.neighbourOf(f.Entry, by) }

func (f *Folder) neighbourOf(index, by int) int {
	listed := len(f.List.Entries)
	if f.Order != nil {
		index, listed = slices.Index(f.Order, index), len(f.Order)
	}
	if index += by; index < 0 || index >= listed {
		return -1
	} else if f.Order != nil {
		return f.Order[index]
	}
	return index
}

// Step goes to the next picture of the list, or back if by is -1.
func (f *Folder) Step(by int) { f.stepFrom(f.Entry, by) }

func (f *Folder) stepFrom(index, by int) {
	o := opening{entry: f.neighbourOf(index, by)}
	if f.neighbourOf(o.entry, by) >= 0 {
		o.skip = func() { f.stepFrom(o.entry, by) }
	}
	f.goTo(o)
}

func (f *Folder) GoToEntry(index int) { f.goTo(opening{entry: index}) }

func (f *Folder) goTo(o opening) {
	f.leave(func() {
		o.folder, o.settings, o.view = f.List, f.s.Doc.Current().Settings, f.s.Doc.Current().View
		f.s.Open.open(o)
	})
}

// leave saves the picture's work and the classes, if there is anything new in them.
func (f *Folder) leave(then func()) {
	e := f.entry()
	if f.s.Learner.leave(); f.s.Doc.Dirty() || f.unfinished || e.Mask != "" && f.s.HasObjects() && !e.Done {
		f.Save(then)
	} else {
		then()
	}
}

func (f *Folder) Save(then func()) {
	f.s.Learner.leave()
	list, index, doc, revision, finish := f.List, f.Entry, f.s.Doc, f.s.Doc.Revision(), f.s.finisher()
	list.Table = list.Table.With(doc.Committed().Classes)
	e, table, version := list.Entries[index], *list, doc.Committed()
	spared := false
	t := &task{doing: "Saving " + e.Name, failure: "The work on " + e.Name + " was not saved", blocks: then != nil}
	t.run = func(ctx context.Context) (err error) {
		if err := table.SaveTable(); err != nil || list.Set == nil && !document.HasWork(version) && !e.HasProject() {
			return err
		}
		if version, err = finishedIfPossible(ctx, finish, version); err == nil {
			spared = e.HasOthersMask()
			e.Done, err = e.Save(ctx, version)
		}
		return err
	}
	t.done = func() {
		list.Entries[index].Done, f.unfinished = e.Done, false
		if f.Summaries != nil {
			f.Summaries[index] = folder.Summarise(version)
		}
		f.s.saved(doc, revision, version)
		f.s.links.Status.Say("Saved the work on " + e.Name + " in " + folder.OutputName)
		if spared {
			f.s.links.Asker.Tell("The mask had been changed", filepath.Base(e.Mask)+" was not as Kerf had saved it. That version is kept in "+filepath.Join(folder.OutputName, folder.SparedName)+".")
		}
		if then != nil {
			then()
		}
	}
	if then != nil {
		t.failed = func(err error) {
			if !doc.Dirty() { // a data set that cannot be written to can still be looked through
				f.s.links.Status.Warn(t.failure + ": " + words.Sentence(err))
				then()
				return
			}
			f.s.links.Asker.Ask(t.failure, words.Sentence(err), words.Choice{Name: "Go on without saving", Role: words.RoleAside, Run: then},
				words.Choice{Name: "Stay here", Role: words.RoleCancel})
		}
	}
	f.s.tasks.add(t)
}

// swapHistory puts the open picture's history by, and returns that of another of
// its folder, or nil.
func (f *Folder) swapHistory(next *project.Project, path string) *document.Document {
	if !f.s.Doc.Dirty() {
		f.histories = append(f.histories[max(len(f.histories)+1-keptHistories, 0):], f.s.Doc)
	}
	i := slices.IndexFunc(f.histories, func(d *document.Document) bool { return d.Path == path })
	if i < 0 {
		return nil
	}
	doc := f.histories[i]
	f.histories = slices.Delete(f.histories, i, i+1)
	sameMask := func(a, b *project.Object) bool { return a.ID == b.ID && a.Source == b.Source && a.Mask.Equal(b.Mask) }
	if p := doc.Committed(); p.Hash != next.Hash || !reflect.DeepEqual(p.View, next.View) || !slices.EqualFunc(p.Objects, next.Objects, sameMask) || !doc.SetClasses(next.Classes) {
		return nil
	}
	return doc
}

// askOutdated lets the user choose between the work and annotations that have changed under it.
func (f *Folder) askOutdated(w folder.Work) {
	take := func() {
		theirs := &project.Project{Classes: f.List.Set.Classes, Objects: project.Imported(w.Source)}
		f.List.Table.Adopt(theirs)
		f.s.Commit(document.Replace("taking the data set’s objects", theirs.Objects, w.Source.Ignore))
	}
	f.s.links.Asker.Ask("The data set has changed", "Its annotations of "+f.Name()+" are not those that were mended here.",
		words.Choice{Name: "Take the data set’s", Role: words.RoleAside, Run: take}, words.Choice{Name: "Keep my work", Role: words.RoleConfirm})
}
