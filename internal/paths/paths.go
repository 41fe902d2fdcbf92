// Package paths spells file names in full. Where that fails, as for a file that
// does not exist yet, the name stays as it is.
package paths

import "path/filepath"

// Absolute returns path from the root.
func Absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// Physical returns path with its symbolic links followed.
func Physical(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}
