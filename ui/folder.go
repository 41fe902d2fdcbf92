package ui

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/segment"
)

func (w *window) askOpenFolder() {
	w.chooseFolder("Open a folder of pictures", w.workingDir(), func(dir string) { w.leave(func() { w.openFolder(dir) }) })
}

// openFolder takes up a folder at its first picture that is not done, with the
// labels and settings of the last one that is.
func (w *window) openFolder(dir string) {
	var f *folder.Folder
	like := newProject("")
	w.enqueue(&task{doing: "Opening " + filepath.Base(dir), failure: "Cannot open the folder", blocks: true,
		run: func(ctx context.Context) (err error) {
			if f, err = folder.Open(dir); err != nil {
				return err
			}
			if done := f.Done(); len(done) > 0 {
				if p, err := project.Load(done[len(done)-1].Project); err == nil {
					like = p
				}
			}
			return ctx.Err()
		},
		done: func() {
			w.remember(dir)
			w.openFirstReadable(f, f.FirstToDo(), like)
		},
	})
}

// openFirstReadable keeps one damaged file from shutting the user out of a folder.
func (w *window) openFirstReadable(f *folder.Folder, index int, like *project.Project) {
	o := entryOpening(f, index, like)
	if index+1 < len(f.Entries) {
		o.skip = func() { w.openFirstReadable(f, index+1, like) }
	}
	w.open(o)
}

// entryOpening opens a picture's saved project, or a new one like the given one.
func entryOpening(f *folder.Folder, index int, like *project.Project) opening {
	e := f.Entries[index]
	o := opening{path: e.Project, folder: f, entry: index, labels: like.Labels}
	if !e.HasProject() {
		o.project = &project.Project{Picture: e.Picture, Settings: like.Settings}
	}
	return o
}

func (w *window) goToEntry(index int) {
	w.leaveEntry(func() {
		o := entryOpening(w.folder, index, w.doc.Current())
		if next := index + max(-1, min(index-w.entry, 1)); next != index && next >= 0 && next < len(w.folder.Entries) {
			o.skip = func() { w.goToEntry(next) }
		}
		w.open(o)
	})
}

// leaveEntry saves the picture's project and mask if there is anything new in them.
func (w *window) leaveEntry(then func()) {
	e := w.folder.Entries[w.entry]
	if w.doc.Dirty() && (w.hasMarks() || e.HasProject()) || w.hasMarks() && !e.Done {
		w.saveEntry(then)
	} else {
		then()
	}
}

func (w *window) saveEntry(then func()) {
	e, doc, version, source := &w.folder.Entries[w.entry], w.doc, w.doc.Committed(), w.itemSource()
	files, masked := *e, false
	t := &task{doing: "Saving " + filepath.Base(e.Picture), failure: "The picture’s project and mask were not saved", blocks: then != nil}
	t.run = func(ctx context.Context) error {
		if err := files.SaveProject(version); err != nil {
			return err
		}
		item, err := source(ctx)
		if errors.Is(err, segment.ErrNoMarks) {
			return files.RemoveMask()
		} else if err != nil {
			return err
		}
		masked = true
		return files.SaveMask(ctx, item)
	}
	t.done = func() {
		e.Done = masked
		doc.SetSaved(version)
		w.autosave()
		w.status.say("Saved " + filepath.Base(e.Picture) + "’s project and mask in " + folder.OutputName)
		if then != nil {
			then()
		}
	}
	if then != nil {
		t.failed = func(err error) {
			w.ask(t.failure, sentence(err), choice{name: "Go on without saving", role: roleAside, run: then},
				choice{name: "Stay here", role: roleCancel})
		}
	}
	w.enqueue(t)
}

func (w *window) askExportFolder() {
	w.leaveEntry(func() {
		done := w.folder.Done()
		if len(done) == 0 {
			w.tell("Nothing to export", "No picture of this folder has a mask yet.")
			return
		}
		title := "Export " + count(len(done), "picture") + " as one COCO file"
		w.askPath(title, w.folder.Dir, "annotations", ".json", func(path string) { w.exportFolder(path, done) })
	})
}

func (w *window) exportFolder(path string, entries []folder.Entry) {
	name := filepath.Base(path)
	t := &task{doing: "Writing " + name, failure: name + " was not written"}
	t.run = func(ctx context.Context) error {
		return folder.WriteCollection(ctx, path, format.Having(format.Gathers)[0], entries, func(done int) {
			w.report(t, fmt.Sprintf("%s: %d of %d…", t.doing, done, len(entries)))
		})
	}
	t.done = func() { w.status.say("Wrote " + count(len(entries), "picture") + " to " + name) }
	w.enqueue(t)
}
