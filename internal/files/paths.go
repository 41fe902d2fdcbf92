package files

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Absolute returns path from the root, or as it is where that fails.
func Absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// Physical returns path with its symbolic links followed, or as it is where that
// fails, as for a file that does not exist yet.
func Physical(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// Links says how a relative path treats symbolic links among its folders. They
// matter since ".." leads out of the real folder, not out of a link to it.
type Links int

// The ways to treat links.
const (
	KeepLinks     Links = iota // go by the names alone
	FollowLinksUp              // follow them only for a path that leaves its folder
	FollowLinks                // always follow them
)

// Relative returns the way from a folder to a file, with forward slashes. Where
// there is none, as between two Windows drives, it returns the file's own path:
// with KeepLinks as it was given, and otherwise from the root.
func Relative(dir, file string, links Links) string {
	dir, target := Absolute(dir), Absolute(file)
	physical := func() string { return filepath.Join(Physical(filepath.Dir(target)), filepath.Base(target)) }
	if links == FollowLinks {
		dir, target = Physical(dir), physical()
	}
	rel, err := filepath.Rel(dir, target)
	if links == FollowLinksUp && err == nil && !filepath.IsLocal(rel) {
		rel, err = filepath.Rel(Physical(dir), physical())
	}
	switch {
	case err != nil && links == KeepLinks:
		rel = file
	case err != nil:
		rel = target
	}
	return filepath.ToSlash(rel)
}

// Locate undoes Relative: it returns the first of a path's spellings that names
// a file, or else the first of all. Copying a folder to or from a Mac can change
// how accented letters are encoded, so the last is tried in both forms too.
func Locate(dir string, links Links, spellings ...string) (path string, found bool) {
	resolve := func(path string) string {
		switch {
		case path == "" || filepath.IsAbs(path):
			return path
		case links == KeepLinks || filepath.IsLocal(path):
			return filepath.Join(dir, path)
		}
		return filepath.Join(Physical(Absolute(dir)), path)
	}
	last := spellings[len(spellings)-1]
	for _, spelling := range slices.Concat(spellings, []string{norm.NFC.String(last), norm.NFD.String(last)}) {
		path := resolve(spelling)
		if _, err := os.Stat(path); err == nil {
			return path, true
		}
	}
	return resolve(spellings[0]), false
}

// FromWindows reads a path that may have been written with backslashes.
func FromWindows(written string) string {
	return filepath.FromSlash(strings.ReplaceAll(written, `\`, "/"))
}

// Same reports whether two paths lead to one file or folder.
func Same(a, b string) bool {
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return errX == nil && errY == nil && os.SameFile(x, y)
}
