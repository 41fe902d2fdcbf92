package files

import "path/filepath"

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
