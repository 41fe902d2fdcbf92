package files

import (
	"os"
	"path/filepath"
	"strings"
)

// IsStdout reports whether writing to path is writing to standard output.
func IsStdout(path string) bool { return standardStream(path) == os.Stdout }

// standardStream returns standard output or standard error if path leads to it,
// under whatever name. Replacing the file behind it would lose what it holds, and
// all that is printed later.
func standardStream(path string) *os.File {
	if path == Stdout {
		return os.Stdout
	}
	target, err := os.Stat(path)
	if err != nil || target.Mode()&os.ModeCharDevice != 0 { // such as /dev/null, which all may share
		return nil
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(target, info) {
			return stream
		}
	}
	return nil
}

// isDescriptor reports whether path names a file that the shell has opened, as
// /dev/fd/3 does.
func isDescriptor(path string) bool {
	dir := Physical(filepath.Dir(Absolute(path)))
	return dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd"
}
