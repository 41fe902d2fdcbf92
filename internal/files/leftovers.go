package files

import (
	"os"
	"path/filepath"
	"strings"
)

// Leftovers are the temporary files of a process that was killed in Write, each
// as it was found.
type Leftovers map[string]os.FileInfo

// FindLeftovers looks in the folders, but not below them.
func FindLeftovers(dirs ...string) Leftovers {
	found := Leftovers{}
	for _, dir := range dirs {
		entries, _ := os.ReadDir(dir) // tidying is not worth an error
		for _, entry := range entries {
			if name := entry.Name(); strings.HasPrefix(name, ".kerf-") && strings.HasSuffix(name, ".tmp") {
				if info, err := entry.Info(); err == nil {
					found[filepath.Join(dir, name)] = info
				}
			}
		}
	}
	return found
}

// Remove deletes those that nobody has written to since they were found.
func (l Leftovers) Remove() {
	for path, before := range l {
		if now, err := os.Stat(path); err == nil && now.ModTime().Equal(before.ModTime()) {
			_ = os.Remove(path)
		}
	}
}
