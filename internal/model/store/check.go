package store

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/files"
)

// Check returns an error, which names path, unless it holds the published file.
// Reading it all takes as long as a whole cut, so a success is remembered in the
// cache folder for as long as the file keeps its size and time.
func (f File) Check(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if info.Size() != f.Size {
		return fmt.Errorf("%s is %w: it has %d bytes, not the %d of %s", path, ErrDamaged, info.Size(), f.Size, f.Repository)
	}
	receipt := fmt.Sprintln(f.SHA256, info.ModTime().UnixNano())
	record := receiptPath(path)
	if old, _ := os.ReadFile(record); string(old) == receipt {
		return nil
	}
	if err := f.Verify(path); err != nil {
		return err
	}
	// Without a cache that can be written, the check is merely repeated.
	if record != "" && os.MkdirAll(filepath.Dir(record), 0o777) == nil {
		_ = files.Write(record, func(w io.Writer) error {
			_, err := io.WriteString(w, receipt)
			return err
		})
	}
	return nil
}

// Verify is Check with no memory.
func (f File) Verify(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil {
		return err
	}
	if fmt.Sprintf("%x", sum.Sum(nil)) != f.SHA256 {
		return fmt.Errorf("%s is %w: its SHA-256 is not that of %s", path, ErrDamaged, f.Repository)
	}
	return nil
}

// receiptPath returns where the check of path is remembered, or "" for nowhere.
func receiptPath(path string) string {
	dir, err := cacheFolder()
	if err != nil {
		return ""
	}
	key := sha256.Sum256([]byte(files.Physical(files.Absolute(path))))
	return filepath.Join(dir, "checked", fmt.Sprintf("%x", key[:8]))
}
