package run

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
)

// state is whose a file in the folder is.
type state int

const (
	absent  state = iota // or damaged, or private: there is nothing to lose
	ours                 // as Kerf wrote it
	changed              // since Kerf wrote it
	foreign
	input
)

func (f *Folder) state(name string) state {
	path := f.path(name)
	info, err := os.Lstat(path)
	if err != nil {
		return absent
	} else if f.inputs[physical(path)] {
		return input
	}
	switch r := f.record(name); {
	case r.name != "" && f.matches(r):
		return ours
	case strings.HasPrefix(name, PrivateName+"/"):
		return absent
	case r.name == "":
		return foreign
	case info.Size() == 0 && !strings.HasSuffix(name, ".txt"), isDamagedPicture(path): // an empty label file says something
		return absent
	}
	return changed
}

// isDamagedPicture reports whether a file begins as a PNG or JPEG does, and cannot be decoded.
func isDamagedPicture(path string) bool {
	info, err := os.Stat(path)
	if ext := filepath.Ext(path); ext != ".png" && ext != ".jpg" || err != nil || !info.Mode().IsRegular() { // a device or a pipe may never end
		return false
	}
	_, err = imagefile.Read(path)
	return err != nil && !errors.Is(err, imagefile.ErrNotPicture) && !errors.Is(err, fs.ErrPermission)
}

// record returns the newest of a file's records that its bytes match, or else the newest of all.
func (f *Folder) record(name string) Record {
	f.mu.Lock()
	records := f.ledger.records[name]
	f.mu.Unlock()
	for _, r := range slices.Backward(records) {
		if len(records) == 1 || f.matches(r) {
			return r
		}
	}
	if len(records) == 0 {
		return Record{}
	}
	return records[len(records)-1]
}

func (f *Folder) matches(r Record) bool { return r.sum == f.sum(r.name) }

// seen is a file's sum, for as long as it has the same size and time.
type seen struct {
	info fs.FileInfo
	sum  string
}

const sumBytes = 16

func sumOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:sumBytes])
}

// sum returns "" for a file that cannot be read.
func (f *Folder) sum(name string) string {
	info, err := os.Stat(f.path(name))
	if err != nil || !info.Mode().IsRegular() {
		return ""
	}
	if old, ok := f.sums.Load(name); ok && old.(seen).info.Size() == info.Size() && old.(seen).info.ModTime().Equal(info.ModTime()) {
		return old.(seen).sum
	}
	sum, err := project.HashFile(f.path(name))
	if err != nil {
		return ""
	}
	f.sums.Store(name, seen{info, sum[:2*sumBytes]})
	return sum[:2*sumBytes]
}
