package session

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/work/autosave"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

func (s *Session) AutosaveDir() string { return filepath.Join(s.links.StateDir, "autosave") }

// offerRecovery asks about each piece of work that a crash left behind, and
// runs otherwise if none is taken up.
func (s *Session) offerRecovery(otherwise func()) {
	var found *autosave.Leftover
	s.tasks.add(&task{doing: "Looking for unsaved work", blocks: true,
		run: func(context.Context) error {
			found = autosave.Find(s.AutosaveDir())
			return nil
		},
		done: func() {
			if found == nil {
				otherwise()
			} else {
				s.askRecovery(found, otherwise)
			}
		},
	})
}

func (s *Session) askRecovery(found *autosave.Leftover, otherwise func()) {
	message := fmt.Sprintf("Kerf stopped before your work on %s was saved. The last edit was on %s.",
		filepath.Base(found.Project.Picture), found.Time.Format("2 January at 15:04"))
	s.links.Asker.Ask("Recover unsaved work?", message,
		words.Choice{Name: "Discard", Role: words.RoleAside, Check: found.Discard, Run: func() { s.offerRecovery(otherwise) }},
		words.Choice{Name: "Later", Role: words.RoleCancel, Run: func() {
			_ = found.Release() // at worst a lock file stays
			otherwise()
		}},
		words.Choice{Name: "Recover", Role: words.RoleConfirm, Run: func() { s.recoverWork(found) }})
}

func (s *Session) recoverWork(found *autosave.Leftover) {
	s.open(opening{project: found.Project, path: found.Path, unsaved: true, opened: func() {
		s.links.Status.Say("Recovered the unsaved work")
		if s.Keeper == nil {
			return
		}
		s.tasks.add(&task{doing: "Autosaving", failure: "Autosave is failing", run: func(context.Context) error {
			// The old copy goes only once this window has written its own.
			if err := s.Keeper.Flush(); err != nil {
				return err
			}
			return found.Discard()
		}})
	}})
}
