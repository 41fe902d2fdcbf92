package project

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
)

// The errors of CheckPicture.
var (
	ErrPictureMissing = errors.New("the project's picture has been moved or deleted")
	ErrPictureChanged = errors.New("the picture has changed since the project was saved")
)

// HashFile returns the SHA-256 of a file's bytes, in hexadecimal.
func HashFile(path string) (string, error) {
	// A project from elsewhere may name a device or a pipe, which never ends.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not an ordinary file", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	h := sha256.New()
	if _, err := io.Copy(h, f); err != nil {
		return "", err
	}
	return hex.EncodeToString(h.Sum(nil)), nil
}

// CheckPicture reports whether p.Picture is still the file that was marked.
func (p *Project) CheckPicture() error {
	if p.Picture == "" {
		return ErrPictureMissing
	}
	if info, err := os.Stat(p.Picture); err == nil && info.IsDir() && p.Sequence != nil {
		return nil // a folder has no hash
	}
	hash, err := HashFile(p.Picture)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: %w", p.Picture, ErrPictureMissing)
	case err != nil:
		return err
	case p.Hash != "" && !strings.EqualFold(hash, p.Hash):
		return fmt.Errorf("%s: %w", p.Picture, ErrPictureChanged)
	}
	return nil
}

// storedPath returns target as the project file at path stores it.
func storedPath(path, target string) string {
	if target == "" {
		return ""
	}
	return files.Relative(folder(path), target, files.FollowLinksUp)
}

// folder returns the folder that holds a file, or the target of a link to one.
func folder(path string) string {
	if _, err := os.Readlink(path); err == nil {
		path = files.Physical(path)
	}
	return filepath.Dir(path)
}
