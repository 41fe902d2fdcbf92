package folder

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/document"
)

// Work is what there is on one picture.
type Work struct {
	// Project has its own classes until a Table adopts it. That of a plain
	// picture which was never saved has no Size.
	Project *project.Project
	Saved   bool
	// Source is the picture's annotations in the data set, or nil.
	Source *annotation.Picture
	// Outdated says that those have changed since the project was made from them.
	Outdated bool
}

// HasProject reports whether the picture's project has been saved.
func (e Entry) HasProject() bool {
	_, err := os.Stat(e.Project)
	return err == nil
}

// IsEmbedded reports whether the picture is inside its annotation file.
func (e Entry) IsEmbedded() bool { return e.source != nil && e.source.Embedded != nil }

// LoadPicture decodes the picture. One that is embedded has only the usual view.
func (e Entry) LoadPicture(view imagefile.View) (*imagefile.Shown, error) {
	if !e.IsEmbedded() {
		return imagefile.Show(e.Picture, view)
	}
	pixels, err := dataset.LoadPicture(e.source)
	return &imagefile.Shown{Pixels: pixels}, err
}

// Load returns the picture's saved project, or else a new one with what the data set has.
func (f *Folder) Load(index int) (w Work, err error) {
	e := f.Entries[index]
	if w.Saved = e.HasProject(); w.Saved {
		if w.Project, err = project.Load(e.Project); err != nil {
			return w, err
		}
		e.keepOldMask(w.Project)
		document.Tidy(w.Project)
		if _, err := os.Stat(e.Picture); err == nil {
			w.Project.Picture = e.Picture
		}
	} else {
		w.Project = &project.Project{Picture: e.Picture}
	}
	if e.source == nil {
		return w, nil
	}
	if w.Source, err = e.source.Read(); err != nil {
		return w, err
	}
	p, link := w.Project, project.Link{Path: f.Path, Digest: digest(w.Source)}
	if !w.Saved {
		p.Size, p.Classes, p.Objects, p.Ignore = w.Source.Size, f.Set.Classes, project.Imported(w.Source), w.Source.Ignore
	} else if w.Outdated = p.DataSet.Digest != link.Digest; w.Outdated {
		rematch(p, w.Source)
	}
	p.DataSet = link
	return w, nil
}

// keepOldMask finishes a project of version 1 with the mask that was saved beside
// it, so that finished work does not drift with the solver's defaults.
func (e Entry) keepOldMask(p *project.Project) {
	if e.Mask == "" || p.Finished() || slices.ContainsFunc(p.Objects, func(o *project.Object) bool { return o.Label == 0 || !o.Due }) {
		return
	}
	mask, err := format.Load(e.Mask, format.ReadOptions{Size: p.Size})
	if err != nil {
		return // it is solved again
	}
	masks, found := rle.Split(mask.Mask), 0
	for _, o := range p.Objects {
		found += min(masks[annotation.Wrap(o.Label)].Area(), 1)
	}
	if found < len(mask.Objects()) {
		return
	}
	p.Ignore = masks[annotation.Ignore]
	for _, o := range p.Objects {
		o.Claim, o.Mask, o.Due = masks[annotation.Wrap(o.Label)], masks[annotation.Wrap(o.Label)], false
	}
}

// Save writes a finished project and, in a plain folder, the map of its classes.
// It reports whether the picture is then done.
func (e Entry) Save(ctx context.Context, p *project.Project) (done bool, err error) {
	if err := cmp.Or(os.MkdirAll(filepath.Dir(e.Project), 0o777), e.spareMask()); err != nil {
		return false, err
	}
	if err := p.Save(e.Project); err != nil || e.Mask == "" {
		return err == nil, err
	}
	if len(p.Objects) == 0 && !p.Empty {
		if err := os.Remove(e.Mask); !errors.Is(err, fs.ErrNotExist) {
			return false, err
		}
		return false, nil
	}
	_, err = format.Write(ctx, e.Mask, format.Default, *p.ClassItem(), format.Options{})
	return err == nil, err
}

// SparedName is the folder, beside the maps of classes, that takes those which somebody else made or changed.
const SparedName = "changed"

// HasOthersMask reports whether the map of classes is not that of the saved project.
func (e Entry) HasOthersMask() bool {
	if _, err := os.Stat(e.Mask); err != nil {
		return false
	}
	saved, err := project.Load(e.Project)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	mask, err := format.Load(e.Mask, format.ReadOptions{Boxes: true})
	return saved.Finished() && (err != nil || !bytes.Equal(mask.Mask.Pix, saved.ClassItem().Mask.Pix))
}

func (e Entry) spareMask() error {
	if !e.HasOthersMask() {
		return nil
	}
	data, err := os.ReadFile(e.Mask)
	if err == nil {
		name := fmt.Sprintf("%s-%08x.png", stem(filepath.Base(e.Mask)), crc32.ChecksumIEEE(data))
		_, err = files.Put(filepath.Join(filepath.Dir(e.Mask), SparedName, name), data)
	}
	return err
}
