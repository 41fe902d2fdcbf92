package session

import (
	"context"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

func (f *Folder) pass(t *task) folder.Pass {
	return folder.Pass{Cutter: f.s.finalCutter(), Settings: f.s.Doc.Committed().Settings, Progress: f.s.tasks.counter(t)}
}

// AskWriteBack saves all work into the data set's own files, once the user agrees.
func (f *Folder) AskWriteBack() {
	if why := f.List.Set.ReadOnly; why != "" {
		f.s.links.Asker.Tell("This data set can only be exported", words.AsSentence(why))
		return
	}
	f.leave(func() {
		f.s.links.Asker.Ask("Change the data set’s own files?",
			"The work on "+words.Count(f.List.CountDone(), "picture")+" will be written into "+f.List.Set.Source+
				". What was not edited stays as it is. To leave the originals alone, export the data set instead.",
			words.CancelChoice, words.Choice{Name: "Write", Role: words.RoleConfirm, Run: f.writeBack})
	})
}

func (f *Folder) writeBack() {
	t := &task{doing: "Saving the data set", failure: "The data set was not saved", blocks: true}
	all, pass := f.List.Snapshot(), f.pass(t)
	var losses []string
	t.run = func(ctx context.Context) (err error) {
		all, losses, err = all.WriteBack(ctx, pass)
		return err
	}
	t.done = func() {
		f.s.Open.open(opening{folder: all, entry: min(f.Entry, len(all.Entries)-1), settings: pass.Settings, opened: func() {
			f.s.links.Status.Say("Saved the data set")
			f.s.showWarnings("The data set was saved", losses)
		}})
	}
	f.s.tasks.add(t)
}

// CutAll cuts the boxes of every picture of the folder, so that all can be ranked by doubt.
func (f *Folder) CutAll() {
	f.leave(func() {
		t := &task{doing: "Cutting the boxes", failure: "The boxes were not all cut", blocks: true}
		all, pass := f.List.Snapshot(), f.pass(t)
		var cut int
		var failures []error
		t.run = func(ctx context.Context) (err error) {
			cut, failures, err = all.CutAll(ctx, pass)
			return err
		}
		t.ended = func() { f.adopt(all) }
		t.done = func() {
			f.s.links.Status.Say("Cut the boxes of " + words.Count(cut, "picture"))
			f.s.showWarnings("The boxes were cut", sentences(failures))
		}
		f.s.tasks.add(t)
	})
}

// ExportTarget lies beside the folder, since inside it would be taken for a part of it.
func (f *Folder) ExportTarget() (dir, stem string) {
	top := f.List.Dir
	if filepath.Base(top) == "annotations" { // COCO's usual layout
		top = filepath.Dir(top)
	}
	return filepath.Dir(top), filepath.Base(top)
}

func (f *Folder) ExportAll(o dataset.Options, edits dataset.ClassEdits) {
	f.gather(func(g gatherer) { f.s.Files.exportDataSet(o, edits, g) })
}

// gather saves the picture, and gives then a function that returns all work as a data set.
func (f *Folder) gather(then func(gatherer)) {
	f.leave(func() {
		all, pass := f.List.Snapshot(), f.pass(nil)
		then(func(ctx context.Context, t *task) (*annotation.DataSet, error) {
			pass.Progress = f.s.tasks.counter(t)
			return all.Gather(ctx, pass)
		})
	})
}
