// Package files writes files so that a failure or a crash leaves the old
// contents whole, and spells their paths.
package files

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Stdout is the path that means standard output.
const Stdout = "-"

// ErrReadOnly says that a file is protected against writing.
var ErrReadOnly = errors.New("the file is read-only")

// Write replaces the file at path with what fill writes, by way of a temporary
// file in the same folder. An existing file keeps its permissions, a read-only one
// is left alone, and a symbolic link is followed. A device, a pipe or a stream
// that the process has open is written directly. Errors name path.
func Write(path string, fill func(io.Writer) error) error {
	if err := write(path, fill); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

// cause drops the path from an error: the temporary file's would only confuse.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}

func write(path string, fill func(io.Writer) error) error {
	if stream := standardStream(path); stream != nil {
		return buffered(stream, fill)
	}
	old, statErr := os.Stat(path)
	if statErr == nil && (!old.Mode().IsRegular() || isDescriptor(path)) {
		f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return errors.Join(buffered(f, fill), f.Close())
	}
	// A rename asks only for the folder's permission.
	if statErr == nil && (old.Mode().Perm()&0o222 == 0 || forbidden(path)) {
		return ErrReadOnly
	}
	path = Physical(path)

	temp := filepath.Join(filepath.Dir(path), ".kerf-"+rand.Text()[:12]+".tmp")
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if statErr == nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err = buffered(f, fill); err == nil {
		err = f.Sync()
	}
	if err = errors.Join(err, f.Close()); err == nil {
		err = retry(func() error { return os.Rename(temp, path) }, isHeld, patience)
	}
	if err != nil {
		_ = os.Remove(temp)
	}
	return err
}

// patience is how long a rename waits for a virus scanner, an indexer or a viewer
// to let go of a file, which on Windows they hold against it.
const patience = 2 * time.Second

// retry repeats an action, with growing pauses, while its error is one that passes.
func retry(action func() error, passes func(error) bool, patience time.Duration) error {
	for pause := time.Millisecond; ; pause *= 2 {
		if err := action(); err == nil || !passes(err) {
			return err
		} else if patience <= 0 {
			return fmt.Errorf("another program may have it open (%s)", cause(err).Error())
		}
		time.Sleep(min(pause, patience))
		patience -= pause
	}
}

// DiskFull reports whether an error says that a disk or a quota is used up.
func DiskFull(err error) bool {
	return slices.ContainsFunc(fullDisk, func(full error) bool { return errors.Is(err, full) })
}

func buffered(w io.Writer, fill func(io.Writer) error) error {
	b := bufio.NewWriterSize(w, 1<<16)
	if err := fill(b); err != nil {
		return err
	}
	return b.Flush()
}

// Spare returns an error if writing to output would replace the file input,
// under whatever name.
func Spare(input, output string) error {
	in, errIn := os.Stat(input)
	out, errOut := os.Stat(output)
	if output != Stdout && errIn == nil && errOut == nil && in.Mode().IsRegular() && os.SameFile(in, out) {
		return fmt.Errorf("cannot write %s: that would overwrite the input %s", output, input)
	}
	return nil
}

// Put makes the file at path hold data, by [Write] unless it does already, and makes its folder if need be.
func Put(path string, data []byte) (wrote bool, err error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() == int64(len(data)) {
		if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, data) {
			return false, nil
		}
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return false, fmt.Errorf("cannot make the folder %s: %w", filepath.Dir(path), cause(err))
	}
	return true, Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
