package ui

import (
	"context"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/format/project"
)

// leave runs then, which drops the current work, once that is saved or the
// user has given it up. A folder's pictures are saved without a question.
func (w *window) leave(then func()) {
	switch {
	case w.folder != nil:
		w.leaveEntry(then)
	case !w.doc.Dirty():
		then()
	default:
		w.ask("Save your work?", "The marks and labels on "+filepath.Base(w.doc.Current().Picture)+
			" have changed. Without a project file you can’t go back to them.",
			choice{name: "Don’t save", role: roleAside, run: then}, cancelChoice,
			choice{name: "Save", role: roleConfirm, run: func() { w.save(then) }})
	}
}

// save writes the project. If that succeeds it runs then, which may be nil.
func (w *window) save(then func()) {
	switch {
	case w.folder != nil:
		w.saveEntry(then)
	case w.doc.Path == "":
		w.saveAs(then)
	default:
		w.saveTo(w.doc.Path, then)
	}
}

func (w *window) saveAs(then func()) {
	dir, stem := w.workingDir(), w.pictureStem()
	if w.doc.Path != "" && w.folder == nil {
		dir, stem = filepath.Dir(w.doc.Path), withoutExt(filepath.Base(w.doc.Path))
	}
	w.askPath("Save the project", dir, stem, project.Ext, func(path string) { w.saveTo(path, then) })
}

func (w *window) saveTo(path string, then func()) {
	doc, version := w.doc, w.doc.Committed()
	w.enqueue(&task{doing: "Saving " + filepath.Base(path), failure: "The project was not saved",
		blocks: then != nil || w.folder != nil, // a project saved elsewhere leaves its folder
		run:    func(context.Context) error { return version.Save(path) },
		done: func() {
			doc.Path, w.folder = path, nil
			doc.SetSaved(version)
			w.autosave()
			w.remember(path)
			w.status.say("Saved " + filepath.Base(path))
			if then != nil {
				then()
			}
		},
	})
}
