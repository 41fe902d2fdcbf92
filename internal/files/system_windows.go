package files

import (
	"errors"

	"golang.org/x/sys/windows"
)

var fullDisk = []error{windows.ERROR_DISK_FULL, windows.ERROR_HANDLE_DISK_FULL, windows.ERROR_DISK_QUOTA_EXCEEDED}

// isHeld reports whether a rename may have failed because a program has a file open.
func isHeld(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_LOCK_VIOLATION) ||
		errors.Is(err, windows.ERROR_ACCESS_DENIED)
}

// forbidden is false, since Windows asks the file's own permissions before a rename.
func forbidden(string) bool { return false }
