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

	"golang.org/x/text/unicode/norm"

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

// relative returns the picture's path as the project file stores it: from the
// project's folder and with forward slashes. It stays absolute only where no
// relative path exists, as between two Windows drives.
func relative(project, picture string) string {
	if picture == "" {
		return ""
	}
	dir, picture := files.Absolute(folder(project)), files.Absolute(picture)
	rel, err := filepath.Rel(dir, picture)
	if err == nil && !filepath.IsLocal(rel) {
		// ".." leads out of the real folder, not out of a link to it.
		rel, err = filepath.Rel(files.Physical(dir), filepath.Join(files.Physical(filepath.Dir(picture)), filepath.Base(picture)))
	}
	if err != nil {
		rel = picture
	}
	return filepath.ToSlash(rel)
}

// locate returns the path of a stored picture. Copying a folder to or from a Mac
// can change how accented letters are encoded, so both forms are tried.
func locate(project, stored string) string {
	for _, spelling := range []string{stored, norm.NFC.String(stored), norm.NFD.String(stored)} {
		path := resolve(project, spelling)
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return resolve(project, stored)
}

// resolve undoes relative.
func resolve(project, stored string) string {
	stored = filepath.FromSlash(stored)
	switch {
	case stored == "" || filepath.IsAbs(stored):
		return stored
	case filepath.IsLocal(stored):
		return filepath.Join(folder(project), stored)
	}
	return filepath.Join(files.Physical(files.Absolute(folder(project))), stored)
}

// folder returns the folder that holds a file, or the target of a link to one.
func folder(path string) string {
	if _, err := os.Readlink(path); err == nil {
		path = files.Physical(path)
	}
	return filepath.Dir(path)
}
