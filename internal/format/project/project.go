// Package project reads and writes .kerf files, which hold everything that a
// mask is computed from but the picture itself.
package project

import (
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/segment"
)

// Ext ends the name of a project file.
const Ext = ".kerf"

// maxBytes limits a project file. An hour of brushwork is about 2 MB.
const maxBytes = 128 << 20

var (
	// ErrNewer means that a file is in a later format than this release knows.
	ErrNewer = errors.New("the project was saved by a newer version of Kerf")

	errTooLarge = fmt.Errorf("a project may be %d MB at most", maxBytes>>20)
)

// Settings are the solver options that a user can change. Zero values mean
// the defaults of segment.Options.
type Settings struct {
	Smoothness float64 `json:"smoothness,omitzero"`
	Stages     int     `json:"stages,omitzero"`
	Flat       bool    `json:"flat,omitzero"`
}

// Options returns s in the form that segment takes.
func (s Settings) Options() segment.Options {
	return segment.Options{Smoothness: s.Smoothness, Stages: s.Stages, Flat: s.Flat}
}

// A Project is the work on one picture.
type Project struct {
	Picture  string      // a path that can be opened; empty if the picture has no file
	Hash     string      // from HashFile; empty if unknown
	Size     image.Point // of the upright picture
	Labels   label.Set
	Marks    segment.Marks
	Settings Settings
}

// Load reads the project at path. It does not look at the picture: see
// CheckPicture.
func Load(path string) (*Project, error) {
	data, err := read(path)
	if err != nil {
		return nil, err
	}
	p, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	p.Picture, _ = files.Locate(folder(path), files.FollowLinksUp, filepath.FromSlash(p.Picture))
	return p, nil
}

// read returns the file's text as UTF-8.
func read(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.Size() > maxBytes {
		return nil, fmt.Errorf("%s: %w", path, errTooLarge)
	}
	data, err := io.ReadAll(io.LimitReader(textfile.NewReader(f), maxBytes+1))
	if len(data) > maxBytes {
		return nil, fmt.Errorf("%s: %w", path, errTooLarge)
	}
	return data, err
}

// Save writes p to path. A file of a newer version is left as it is, with
// ErrNewer, and so is the old file after any other failure.
func (p *Project) Save(path string) error {
	return files.Write(path, func(w io.Writer) error {
		if err := checkReplaceable(path, p.Picture); err != nil {
			return err
		}
		stored := *p
		stored.Picture = storedPicture(path, p.Picture)
		data, err := encode(&stored)
		if err != nil {
			return err
		}
		if len(data) > maxBytes {
			return errTooLarge
		}
		_, err = w.Write(data)
		return err
	})
}

func checkReplaceable(path, picture string) error {
	old, err := os.Stat(path)
	if err != nil || !old.Mode().IsRegular() {
		return nil
	}
	if info, err := os.Stat(picture); err == nil && os.SameFile(old, info) {
		return errors.New("that file is the picture itself")
	}
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	return checkNotNewer(textfile.NewReader(f))
}
