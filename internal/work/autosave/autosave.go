// Package autosave keeps a copy of unsaved work, and finds the copies that
// crashed windows left behind.
//
// Each window has three files of one random name: NAME.kerf is an ordinary
// project, NAME.path holds the path that it was last saved to, and NAME.lock is
// locked for as long as the window's process lives.
package autosave

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/project"
)

const (
	pathExt = ".path"
	lockExt = ".lock"
)

// Work is a project with unsaved changes. The zero Work means that there is none.
type Work struct {
	Project *project.Project // never altered once handed over
	Path    string           // its own file, if it has one
}

// A Keeper writes one window's unsaved work in the background.
type Keeper struct {
	slot
	onError func(error)

	mu      sync.Mutex
	idle    *sync.Cond
	wanted  Work
	writing bool
	err     error
}

// Start claims a place in dir. onError is called on another goroutine when
// writing begins to fail.
func Start(dir string, onError func(error)) (*Keeper, error) {
	k := &Keeper{slot: newSlot(filepath.Join(dir, rand.Text()[:12])), onError: onError}
	k.idle = sync.NewCond(&k.mu)
	err := os.MkdirAll(dir, 0o700)
	if err == nil {
		_, err = k.lock.TryLock()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot autosave: %w", err)
	}
	return k, nil
}

// Keep replaces the kept work with w. It returns at once; of work that comes
// faster than it can be written, only the newest is.
func (k *Keeper) Keep(w Work) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if w == k.wanted {
		return
	}
	k.wanted = w
	if !k.writing {
		k.writing = true
		go k.catchUp()
	}
}

func (k *Keeper) catchUp() {
	k.mu.Lock()
	defer k.mu.Unlock()
	for k.writing {
		w, failing := k.wanted, k.err != nil
		k.mu.Unlock()
		err := k.write(w)
		if err != nil && !failing {
			k.onError(err)
		}
		k.mu.Lock()
		k.err, k.writing = err, w != k.wanted
	}
	k.idle.Broadcast()
}

// Flush waits until the newest work is written, and returns why it was not.
func (k *Keeper) Flush() error {
	k.mu.Lock()
	defer k.mu.Unlock()
	for k.writing {
		k.idle.Wait()
	}
	return k.err
}

// Close gives up the Keeper's place. Work that is still kept stays to be recovered.
func (k *Keeper) Close() error { return errors.Join(k.Flush(), k.release()) }

// A slot is the files of one window.
type slot struct {
	stem string
	lock *flock.Flock
}

func newSlot(stem string) slot { return slot{stem, flock.New(stem + lockExt)} }

func (s slot) write(w Work) error {
	if w.Project == nil {
		return errors.Join(remove(s.stem+project.Ext), remove(s.stem+pathExt))
	}
	// A crash between the writes must not pair one project with another's path.
	old, _ := os.ReadFile(s.stem + pathExt)
	if string(old) == w.Path {
		return w.Project.Overwrite(s.stem + project.Ext)
	}
	if err := remove(s.stem + pathExt); err != nil {
		return err
	}
	if err := w.Project.Overwrite(s.stem + project.Ext); err != nil {
		return err
	}
	return files.Write(s.stem+pathExt, func(out io.Writer) error {
		_, err := io.WriteString(out, w.Path)
		return err
	})
}

func (s slot) release() error { return errors.Join(s.lock.Unlock(), remove(s.stem+lockExt)) }

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
