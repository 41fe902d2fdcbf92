package format

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
)

// ReadOptions says how to read a mask.
type ReadOptions = codec.ReadOptions

// ErrWhichPicture says that a file describes several pictures and that
// ReadOptions.Picture does not single one out.
var ErrWhichPicture = codec.ErrWhichPicture

// Load reads a mask in whichever format recognises its content. Errors name path.
func Load(path string, o ReadOptions) (*annotation.Item, error) {
	if layout := layoutOf(path); layout.Len() > 1 {
		return loadPage(path, o)
	} else if n := layout[0].Channels; n > 1 {
		return nil, fmt.Errorf("%s: a mask has one channel, but this has %d: save each as a file of its own", path, n)
	}
	s, err := open(path, o.Encoding)
	if err != nil {
		return nil, err
	}
	item, err := read(s, o)
	if err == nil {
		err = annotation.CheckSize("mask", item.Mask.Rect.Size(), o.Size)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if s.Picture != nil {
		item.Scale = s.Picture.Scale
	}
	if p := item.Instances; p != nil && !o.Boxes {
		if boxes := slices.DeleteFunc(slices.Clone(p.Objects), func(o annotation.Object) bool { return !o.BoxOnly() }); len(boxes) > 0 {
			item.Warnings = append(item.Warnings, annotation.Loss{What: "objects with only a box, and so no pixels", Count: len(boxes)}.String())
		}
	}
	if item.PicturePath != "" && !filepath.IsAbs(item.PicturePath) {
		item.PicturePath = filepath.Join(filepath.Dir(path), item.PicturePath)
	}
	item.Labels = annotation.Complete(item.Labels, item.Mask)
	return item, nil
}

// LoadScribbles reads a picture of marks, as maskimage.LoadScribbles describes.
func LoadScribbles(path string, size image.Point) (*image.Gray, label.Set, error) {
	return maskimage.LoadScribbles(path, size)
}

// LoadClasses returns the class table of a mask's file: that of all its pictures,
// or of the data set that it is part of, as far as it tells.
func LoadClasses(path string, encoding textfile.Encoding) (annotation.Classes, error) {
	s, err := open(path, encoding)
	if err != nil {
		return nil, err
	}
	c, err := recognise(s)
	if err != nil {
		return nil, err
	} else if c.Classes != nil {
		return c.Classes(s)
	}
	item, err := c.Read(s, ReadOptions{})
	if err != nil {
		return nil, err
	}
	_, classes := item.Annotations()
	return classes, nil
}

// NamesNear returns the names of classes that a mask's file could take from the lists near it.
func NamesNear(path string, encoding textfile.Encoding) (names [][]string) {
	for _, c := range table {
		if c.Names != nil {
			listed, _ := c.Names(path, encoding) // reading the mask reports a fault
			names = append(names, listed)
		}
	}
	return names
}

func open(path string, encoding textfile.Encoding) (s *codec.Source, err error) {
	s = &codec.Source{Path: path, Encoding: encoding}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() == 0 && HasAnnotationName(path) {
		return s, nil // for some formats, a picture with no object
	}
	if s.Picture, err = imagefile.Read(path); errors.Is(err, imagefile.ErrNotPicture) {
		if s.Text, err = codec.ReadText(path, encoding); err != nil && bytes.IndexByte(s.Text, 0) >= 0 && !HasAnnotationName(path) {
			s.Text, err = nil, nil // it is no text at all
		}
		err = codec.Named(path, err)
	}
	return s, err
}

func read(s *codec.Source, o ReadOptions) (*annotation.Item, error) {
	c, err := recognise(s)
	if err != nil {
		return nil, err
	}
	if o.GrabCut && s.Picture == nil {
		return nil, fmt.Errorf("a GrabCut mask is a picture, but this is %s", Format(c.Name).Kind())
	}
	return c.Read(s, o)
}

// recognise returns the entry that reads a file, and prepares JSON for it.
func recognise(s *codec.Source) (_ *codec.Codec, err error) {
	isJSON := s.BeginsWith('{') || s.BeginsWith('[')
	if isJSON {
		if s.Text, err = jsonfile.Compact(s.Text); err != nil {
			return nil, err
		}
		s.Fields = jsonfile.Split(s.Text)
	}
	for _, c := range slices.Backward(table) {
		if c.Recognise != nil && c.Recognise(s) {
			return c, nil
		}
	}
	if isJSON {
		key := func(f Format) string { return fmt.Sprintf("%s's %q", f.Title(), f.codec().JSONKey) }
		return nil, fmt.Errorf("not a mask: the JSON has neither %s", slices.DeleteFunc(AnnotationFiles(), func(f Format) bool { return !f.isJSON() }).Join(key, "nor"))
	}
	return nil, fmt.Errorf("not a mask: it is no picture, and no file of %s", AnnotationFiles().Titles("or"))
}
