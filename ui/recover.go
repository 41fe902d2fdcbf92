package ui

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/work/autosave"
	"github.com/kerf-cut/kerf/internal/work/folder"
)

func (w *window) autosaveDir() string { return filepath.Join(w.stateDir, "autosave") }

// offerRecovery asks about each piece of work that a crash left behind, and
// runs otherwise if none is taken up.
func (w *window) offerRecovery(otherwise func()) {
	var found *autosave.Leftover
	w.enqueue(&task{doing: "Looking for unsaved work", blocks: true,
		run: func(context.Context) error {
			found = autosave.Find(w.autosaveDir())
			return nil
		},
		done: func() {
			if found == nil {
				otherwise()
			} else {
				w.askRecovery(found, otherwise)
			}
		},
	})
}

func (w *window) askRecovery(found *autosave.Leftover, otherwise func()) {
	message := fmt.Sprintf("Kerf stopped before your work on %s was saved. The last edit was on %s.",
		filepath.Base(found.Project.Picture), found.Time.Format("2 January at 15:04"))
	w.ask("Recover unsaved work?", message,
		choice{name: "Discard", role: roleAside, check: found.Discard, run: func() { w.offerRecovery(otherwise) }},
		choice{name: "Later", role: roleCancel, run: func() {
			_ = found.Release() // at worst a lock file stays
			otherwise()
		}},
		choice{name: "Recover", role: roleConfirm, run: func() { w.recoverWork(found) }})
}

func (w *window) recoverWork(found *autosave.Leftover) {
	f, entry := folder.Owning(found.Path)
	w.open(opening{project: found.Project, path: found.Path, unsaved: true, folder: f, entry: entry, opened: func() {
		w.status.say("Recovered the unsaved work")
		if w.keeper == nil {
			return
		}
		w.enqueue(&task{doing: "Autosaving", failure: "Autosave is failing", run: func(context.Context) error {
			// The old copy goes only once this window has written its own.
			if err := w.keeper.Flush(); err != nil {
				return err
			}
			return found.Discard()
		}})
	}})
}
