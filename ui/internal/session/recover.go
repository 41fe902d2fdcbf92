package session

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/work/autosave"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

func (op *Opener) AutosaveDir() string { return filepath.Join(op.s.links.StateDir, "autosave") }

// offerRecovery asks about each piece of work that a crash left behind, and
// runs otherwise if none is taken up.
func (op *Opener) offerRecovery(otherwise func()) {
	var found *autosave.Leftover
	op.s.tasks.add(&task{doing: "Looking for unsaved work", blocks: true,
		run: func(context.Context) error {
			found = autosave.Find(op.AutosaveDir())
			return nil
		},
		done: func() {
			if found == nil {
				otherwise()
			} else {
				op.askRecovery(found, otherwise)
			}
		},
	})
}

func (op *Opener) askRecovery(found *autosave.Leftover, otherwise func()) {
	message := fmt.Sprintf("Kerf stopped before your work on %s was saved. The last edit was on %s.",
		filepath.Base(found.Project.Picture), found.Time.Format("2 January at 15:04"))
	op.s.links.Asker.Ask("Recover unsaved work?", message,
		words.Choice{Name: "Discard", Role: words.RoleAside, Check: found.Discard, Run: func() { op.offerRecovery(otherwise) }},
		words.Choice{Name: "Later", Role: words.RoleCancel, Run: func() {
			_ = found.Release() // at worst a lock file stays
			otherwise()
		}},
		words.Choice{Name: "Recover", Role: words.RoleConfirm, Run: func() { op.recoverWork(found) }})
}

func (op *Opener) recoverWork(found *autosave.Leftover) {
	op.open(opening{project: found.Project, path: found.Path, unsaved: true, opened: func() {
		op.s.links.Status.Say("Recovered the unsaved work")
		if op.s.Keeper == nil {
			return
		}
		op.s.tasks.add(&task{doing: "Autosaving", failure: "Autosave is failing", run: func(context.Context) error {
			// The old copy goes only once this window has written its own.
			if err := op.s.Keeper.Flush(); err != nil {
				return err
			}
			return found.Discard()
		}})
	}})
}
