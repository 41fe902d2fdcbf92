//go:build unix

package files

import (
	"errors"

	"golang.org/x/sys/unix"
)

var fullDisk = []error{unix.ENOSPC, unix.EDQUOT}

// isHeld is false, since an open file can be renamed over.
func isHeld(error) bool { return false }

// forbidden reports whether this user may not write to a file.
func forbidden(path string) bool { return errors.Is(unix.Access(path, unix.W_OK), unix.EACCES) }
