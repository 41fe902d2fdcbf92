package dataset

import (
	"context"
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/teach"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/segment/learn"
)

// examplesPerClass bounds the reading of a large set: a picture is left out once each of its classes has so many.
const examplesPerClass = 48

// Course returns the labelled pictures of a set as examples. Objects that have only a box are cut first.
func Course(ctx context.Context, d *annotation.DataSet, finished bool, minScore *float64, o segment.Options) (course teach.Course, err error) {
	d = labelled(d, minScore)
	format.FindBoxes(d)
	for _, class := range d.Classes {
		course.Classes = append(course.Classes, learn.Class(class))
	}
	seen, stride := map[int]int{}, len(d.Entries)/examplesPerClass+1
	for first := range stride {
		for i := first; i < len(d.Entries) && ctx.Err() == nil; i += stride {
			e := &d.Entries[i]
			p, err := e.Read()
			if err != nil {
				return course, err
			}
			classes := []int{-1} // stands for pictures with no object
			for _, object := range p.Objects {
				classes = append(slices.DeleteFunc(classes, func(c int) bool { return c == -1 || c == object.Class }), object.Class)
			}
			if !slices.ContainsFunc(classes, func(c int) bool { return seen[c] < examplesPerClass }) {
				continue
			} else if err := cutBoxes(ctx, e, p, o); err != nil {
				return course, err
			}
			for _, c := range classes {
				seen[c]++
			}
			course.Add(learn.Example{Finished: finished, Open: func() (*learn.Picture, error) {
				photo, err := LoadPicture(e)
				if err != nil {
					return nil, err
				}
				return learn.NewPicture(segment.NewPicture(photo)), codec.Named(e.Path, annotation.CheckSize("annotation", p.Size, photo.Rect.Size()))
			}}, &project.Project{Size: p.Size, Classes: d.Classes, Objects: project.Imported(p), Ignore: p.Ignore}, nil)
		}
	}
	return course, ctx.Err()
}

func cutBoxes(ctx context.Context, e *annotation.Entry, p *annotation.Picture, o segment.Options) error {
	if waiting(p) == nil {
		return nil
	}
	photo, err := LoadPicture(e)
	if err != nil {
		return err
	}
	cuts, err := solve(ctx, photo, p, o)
	if err == nil {
		apply(p, cuts)
	}
	return codec.Named(e.Path, err)
}

// OpenPictures returns the pictures of a data set, of a folder with its subfolders, or of one file, with a
// classifier's classes and no objects.
func OpenPictures(ctx context.Context, path string, c *learn.Classifier, o OpenOptions) (d *annotation.DataSet, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	d = &annotation.DataSet{Source: path, Root: path}
	if !info.IsDir() && imagefile.HasPictureName(path) {
		d.Root, d.Entries = filepath.Dir(path), []annotation.Entry{{Name: filepath.Base(path), Path: path}}
	} else if !info.IsDir() || Recognise(path) && !holdsPictures(path) {
		given, err := Open(ctx, path, o)
		if err != nil {
			return nil, err
		}
		d.Root, d.Inputs = given.Root, given.Files()
		for _, e := range given.Entries {
			d.Entries = append(d.Entries, annotation.Entry{Name: e.Name, Split: e.Split, Path: e.Path, Embedded: e.Embedded})
		}
	} else if d.Entries, err = picturesIn(path, o.Except); err != nil {
		return nil, err
	}
	if len(d.Entries) == 0 {
		return nil, fmt.Errorf("%s holds no pictures", path)
	}
	for _, class := range c.Classes {
		d.Classes = append(d.Classes, annotation.Class(class))
	}
	for i, e := range d.Entries {
		d.Entries[i].Read = func() (*annotation.Picture, error) {
			size, err := codec.PictureSize(&e)
			return &annotation.Picture{Size: size}, err
		}
	}
	return d, nil
}

// holdsPictures reports whether some lie in the folder itself, where a set's annotations may name only a few of them.
func holdsPictures(dir string) bool {
	listing, _ := os.ReadDir(dir) // opening the set tells of an error
	return slices.ContainsFunc(listing, func(f fs.DirEntry) bool { return imagefile.HasPictureName(f.Name()) })
}

// WorkName is the subfolder in which the window keeps its work on a folder.
const WorkName = "kerf-masks"

// picturesIn leaves out hidden folders, the window's work and one folder more.
func picturesIn(dir, except string) (entries []annotation.Entry, err error) {
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, f fs.DirEntry, err error) error {
		switch path := filepath.Join(dir, name); {
		case err != nil:
			return fmt.Errorf("%s: %w", dir, err)
		case f.IsDir() && name != "." && (strings.HasPrefix(f.Name(), ".") || f.Name() == WorkName || files.Same(path, except)):
			return fs.SkipDir
		case !f.IsDir() && imagefile.HasPictureName(f.Name()):
			entries = append(entries, annotation.Entry{Name: name, Path: path})
		}
		return nil
	})
	slices.SortFunc(entries, func(a, b annotation.Entry) int { return files.Natural(a.Name, b.Name) })
	return entries, err
}

func predict(ctx context.Context, photo *image.NRGBA, c *learn.Classifier, o segment.Options) ([]cut, error) {
	finds, err := c.Predict(ctx, learn.NewPicture(segment.NewPicture(photo)), learn.Options{Model: o.Model})
	cuts := make([]cut, len(finds))
	for i, f := range finds {
		cuts[i] = cut{Mask: rle.FromAlpha(f.Mask), Doubt: f.Doubt, Class: c.Classes[f.Class].ID}
	}
	return cuts, err
}

// addFinds makes an object of each cut that a classifier made.
func addFinds(p *annotation.Picture, cuts []cut) {
	for i, c := range cuts {
		p.Objects = append(p.Objects, annotation.Object{ID: i + 1, Class: c.Class, Box: c.Mask.Bounds(), Mask: c.Mask, Doubt: max(c.Doubt, annotation.LeastDoubt)})
	}
}
