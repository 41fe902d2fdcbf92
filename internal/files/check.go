package files

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Check returns the error that Write would meet in starting on path, so that
// long work can fail before it begins. It leaves nothing behind.
func Check(path string) error {
	if err := check(path); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

func check(path string) error {
	if standardStream(path) != nil {
		return nil
	}
	switch old, err := os.Stat(path); {
	case err != nil && !errors.Is(err, os.ErrNotExist):
		return err
	case err != nil:
	case old.IsDir():
		return errors.New("it is a folder")
	case !old.Mode().IsRegular() || isDescriptor(path):
		return nil // opening a pipe would wait for its reader, and closing it end the reading
	case old.Mode().Perm()&0o222 == 0 || forbidden(path):
		return ErrReadOnly
	}
	probe, err := os.CreateTemp(filepath.Dir(Physical(path)), ".kerf-*.tmp")
	if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}
