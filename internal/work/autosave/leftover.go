package autosave

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/kerf-cut/kerf/internal/format/project"
)

// A Leftover is the unsaved work of a window that is gone. No other window
// finds it until it is released.
type Leftover struct {
	Work
	Time time.Time // of the last edit
	slot
}

// Find returns the newest leftover in dir, or nil. One that this version can't
// read is left as it is.
func Find(dir string) *Leftover {
	entries, _ := os.ReadDir(dir) // no folder, no leftovers
	var found []*Leftover
	for _, e := range entries {
		stem, ok := strings.CutSuffix(filepath.Join(dir, e.Name()), project.Ext)
		if info, err := e.Info(); ok && err == nil {
			found = append(found, &Leftover{Time: info.ModTime(), slot: newSlot(stem)})
		}
	}
	slices.SortFunc(found, func(a, b *Leftover) int { return b.Time.Compare(a.Time) })
	for _, l := range found {
		if l.claim() {
			return l
		}
	}
	return nil
}

func (l *Leftover) claim() bool {
	if free, _ := l.lock.TryLock(); !free {
		return false
	}
	p, err := project.Load(l.stem + project.Ext)
	if err != nil {
		_ = l.release()
		return false
	}
	path, _ := os.ReadFile(l.stem + pathExt) // absent for work that was never saved
	l.Work = Work{p, string(path)}
	return true
}

// Release leaves the work to be found again.
func (l *Leftover) Release() error { return l.release() }

// Discard deletes the work.
func (l *Leftover) Discard() error { return errors.Join(l.write(Work{}), l.release()) }
