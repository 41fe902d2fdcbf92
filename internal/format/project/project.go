// Package project reads and writes .kerf files, which hold a picture's objects,
// with their marks and finished masks, but not the picture itself.
package project

import (
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// Ext ends the name of a project file.
const Ext = ".kerf"

// maxBytes limits a project file. An hour of brushwork is about 2 MB.
const maxBytes = 128 << 20

var (
	// ErrNewer means that a file is in a later format than this release knows.
	ErrNewer = errors.New("the project was saved by a newer version of Kerf")
	// ErrDamaged means that Save would replace a file that it cannot read.
	ErrDamaged = errors.New("the file there is a damaged project, or none")

	errTooLarge = fmt.Errorf("a project may be %d MB at most", maxBytes>>20)
)

// Settings are the solver options that a user can change. Zero values mean
// the defaults of segment.Options.
type Settings struct {
	Smoothness float64 `json:"smoothness,omitzero"`
	Stages     int     `json:"stages,omitzero"`
	Flat       bool    `json:"flat,omitzero"`
	// Model is left to the caller by Options.
	Model ModelName `json:"model,omitzero"`
}

// A ModelName is that of a segment.Model, or "" for the small network.
type ModelName string

// NameOf returns the name of a model, which may be nil.
func NameOf(m *segment.Model) ModelName { return ModelName(m.Name()) }

// Options returns s in the form that segment takes.
func (s Settings) Options() segment.Options {
	return segment.Options{Smoothness: s.Smoothness, Stages: s.Stages, Flat: s.Flat}
}

// A Project is the work on one picture, or on a sequence of them.
type Project struct {
	Picture  string      // a path that can be opened; empty if the picture has no file
	Hash     string      // from HashFile; empty if unknown
	Size     image.Point // of the upright picture
	View     imagefile.View
	DataSet  Link
	Settings Settings
	Classes  annotation.Classes
	Objects  []*Object
	Ignore   rle.Mask // pixels that training and scoring leave out
	Soft     rle.Mask // where a cut-out's edge is marked as soft
	// Empty says that the user has found no object in the picture, so that it is finished without one.
	Empty bool
	// Rejected is the pixels of suggestions that were wrong, and Undecided those of the ones that got no answer.
	Rejected, Undecided rle.Mask
	// Guessed says that a classifier has labelled the picture. It is no example until each object is checked or changed.
	Guessed bool
	// Unsettled bounds where claims have changed since the masks were settled.
	Unsettled image.Rectangle

	// Background is marks against all the objects that share a cut.
	Background Marks
	// Labels has the names and colours of labels, where they are not their objects' classes'.
	Labels label.Set

	// Sequence is nil unless Picture is a video, a stack or a folder of frames.
	// At is then the frame, from 0, that the fields above are the work on.
	Sequence *Sequence
	At       int
}

// A Link leads to the data set that a project's picture belongs to. It is zero if there is none.
type Link struct {
	Path string `json:"path"` // can be opened, like Project.Picture
	// Digest stands for the picture's annotations there, as they were imported.
	Digest string `json:"digest"`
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
	if p.DataSet.Path != "" {
		p.DataSet.Path, _ = files.Locate(folder(path), files.FollowLinksUp, filepath.FromSlash(p.DataSet.Path))
	}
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
	data, err := io.ReadAll(io.LimitReader(textfile.Encoding{}.NewReader(f), maxBytes+1))
	if len(data) > maxBytes {
		return nil, fmt.Errorf("%s: %w", path, errTooLarge)
	}
	return data, err
}

// Save writes p to path. A file there that cannot be read as a project is left
// as it is, with ErrNewer or ErrDamaged, and so is the old file after any other failure.
func (p *Project) Save(path string) error {
	if err := checkReplaceable(path, p.Picture); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return p.Overwrite(path)
}

// Overwrite is like Save, for a file that only the caller writes.
func (p *Project) Overwrite(path string) error {
	return files.Write(path, func(w io.Writer) error {
		stored := *p
		stored.Picture, stored.DataSet.Path = storedPath(path, p.Picture), storedPath(path, p.DataSet.Path)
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
	if err != nil || !old.Mode().IsRegular() || old.Size() == 0 {
		return nil
	}
	if info, err := os.Stat(picture); err == nil && os.SameFile(old, info) {
		return errors.New("that file is the picture itself")
	}
	data, err := read(path)
	if err != nil {
		return err
	}
	if _, err = decode(data); err != nil && !errors.Is(err, ErrNewer) {
		return fmt.Errorf("%w (%w): move it away, or choose another name", ErrDamaged, err)
	}
	return err
}
