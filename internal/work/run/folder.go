// Package run is what every bulk command shares: its workers, its shards, and the one
// owner of its output folder. Kerf replaces or removes only a file that it wrote, and
// that nobody has changed since.
package run

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/gofrs/flock"

	"github.com/kerf-cut/kerf/internal/files"
)

// PrivateName is the hidden folder, in an output, that holds the ledger and whatever else a second run needs.
const PrivateName = ".kerf-run"

// Options says what a run may do to its folder.
type Options struct {
	Force  bool     // replace files that others wrote or changed
	Shared bool     // other shards may be writing
	Inputs []string // never written to or removed, even by force
}

// A Folder is an output that this run holds against others. It is safe for concurrent use.
type Folder struct {
	Dir string
	Options

	lock      *flock.Flock
	isNew     bool // Kerf has not written there before
	inputs    map[string]bool
	leftovers files.Leftovers
	sums      sync.Map // of seen, by name

	mu     sync.Mutex
	ledger *ledger
	spared map[string]bool
}

// Open makes the folder if need be, and locks it. The caller must call Close.
func Open(dir string, o Options) (f *Folder, err error) {
	f = &Folder{Dir: dir, Options: o, inputs: map[string]bool{}, spared: map[string]bool{}}
	_, err = os.Stat(f.Private())
	f.isNew = err != nil
	if err := os.MkdirAll(f.Private(), 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the folder %s: %w", dir, errors.Unwrap(err))
	}
	f.lock = flock.New(f.Private("lock"))
	try := f.lock.TryLock
	if o.Shared {
		try = f.lock.TryRLock
	}
	if locked, err := try(); err == nil && !locked { // an error is of a file system that has no locks
		return nil, fmt.Errorf("cannot write to %s: another run is writing there", dir)
	}
	if f.ledger, err = readLedger(f.Private()); err != nil {
		return nil, errors.Join(err, f.lock.Close())
	}
	f.migrate()
	for _, path := range o.Inputs {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			f.inputs[physical(path)] = true
		}
	}
	if !o.Shared {
		dirs := map[string]bool{f.Private(): true, f.Private("cuts"): true}
		for name := range f.ledger.records {
			dirs[filepath.Dir(f.path(name))] = true
		}
		f.leftovers = files.FindLeftovers(slices.Collect(maps.Keys(dirs))...)
	}
	return f, nil
}

func physical(path string) string { return files.Physical(files.Absolute(path)) }

// Private returns a path in the hidden folder.
func (f *Folder) Private(names ...string) string {
	return filepath.Join(f.Dir, PrivateName, filepath.Join(names...))
}

func (f *Folder) path(name string) string { return filepath.Join(f.Dir, filepath.FromSlash(name)) }
func (f *Folder) name(path string) string { return files.Relative(f.Dir, path, files.KeepLinks) }

// Close ends the run, whose outcome is failure, and returns that or else its own error.
func (f *Folder) Close(failure error) error {
	if f.ledger.log != nil {
		failure = cmp.Or(failure, f.ledger.log.Close())
	}
	_, refused := errors.AsType[*Refusal](failure)
	untouched := refused && f.isNew && !f.Shared && f.ledger.log == nil
	if f.leftovers.Remove(); !f.Shared && !untouched {
		failure = cmp.Or(failure, f.ledger.compact(f.record))
	}
	if _ = f.lock.Close(); untouched {
		_ = os.RemoveAll(f.Private())
	}
	if files.DiskFull(failure) {
		return fmt.Errorf("%w: make room, and do the same again to go on", failure)
	}
	return failure
}

// Owners returns the owner of each file of a set, by path.
func (f *Folder) Owners(set string) map[string]string {
	f.mu.Lock()
	defer f.mu.Unlock()
	owners := map[string]string{}
	for name, records := range f.ledger.records {
		if r := records[len(records)-1]; r.Set == set {
			owners[f.path(name)] = r.Owner
		}
	}
	return owners
}

// Finished returns the record of a file that was made from some inputs and is still
// there. One that somebody has mended is finished too, and is spared.
func (f *Folder) Finished(path, inputs string) (Record, bool) {
	name := f.name(path)
	s, r := f.state(name), f.record(name)
	if r.Inputs != inputs || s != ours && s != changed {
		return r, false
	} else if s == changed && !f.Force {
		f.spare(name)
	}
	return r, true
}

// Wrote reports whether the file at path is as Kerf wrote it.
func (f *Folder) Wrote(path string) bool { return f.state(f.name(path)) == ours }

// Check returns a [Refusal] if Put would refuse any of the paths, whatever it were given.
func (f *Folder) Check(paths []string) error {
	r := &Refusal{Dir: f.Dir}
	for _, path := range paths {
		f.object(r, f.name(path), f.state(f.name(path)))
	}
	return r.orNil()
}

// object adds to a refusal what stands against writing a file.
func (f *Folder) object(r *Refusal, name string, s state) {
	if s == input {
		r.add(name, "is an input, which that would overwrite", false)
	} else if s == foreign && !f.Force {
		r.add(name, "was not written by Kerf, or not by this release", true)
	}
}

// Put writes a file and its folder, and reports whether it did. It spares one that
// somebody has changed, and refuses another's unless that holds the data already.
func (f *Folder) Put(path string, data []byte, r Record) (wrote bool, err error) {
	r.name, r.sum = f.name(path), sumOf(data)
	s, refusal := f.state(r.name), &Refusal{Dir: f.Dir}
	same := f.sum(r.name) == r.sum
	switch f.object(refusal, r.name, s); {
	case refusal.orNil() != nil && same:
		return false, nil
	case refusal.orNil() != nil:
		refusal.Begun = true
		return false, refusal
	case s == changed && !same && !f.Force:
		f.spare(r.name)
		return false, nil
	}
	f.mu.Lock()
	err = f.ledger.add(r)
	f.mu.Unlock()
	if err != nil || same {
		return false, err
	}
	f.sums.Delete(r.name)
	return files.Put(path, data)
}

// Remove deletes a file that Kerf wrote, and any folders that this leaves empty. It spares a changed one.
func (f *Folder) Remove(path string) (removed bool, err error) {
	name := f.name(path)
	switch s := f.state(name); {
	case s == input || s == foreign && !f.Force:
		return false, nil
	case s == changed && !f.Force:
		f.spare(name)
		return false, nil
	}
	if err = os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return false, err
	}
	for dir := filepath.Dir(filepath.FromSlash(name)); dir != "." && os.Remove(f.path(dir)) == nil; {
		dir = filepath.Dir(dir)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	delete(f.ledger.records, name)
	return err == nil, nil
}

func (f *Folder) spare(name string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.spared[f.path(name)] = true
}

// Spared lists the files that were left as somebody had changed them.
func (f *Folder) Spared() []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Sorted(maps.Keys(f.spared))
}
