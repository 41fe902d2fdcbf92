package format

import (
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"reflect"
	"slices"
	"unicode/utf8"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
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
	s := &codec.Source{Path: path}
	var err error
	if s.Picture, err = imagefile.Read(path); errors.Is(err, imagefile.ErrNotPicture) {
		s.Text, err = codec.ReadText(path)
	} else if err != nil {
		return nil, err
	}
	var item *annotation.Item
	if err == nil {
		item, err = read(s, o)
	}
	if err == nil {
		err = annotation.CheckSize("mask", item.Mask.Rect.Size(), o.Size)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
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

func read(s *codec.Source, o ReadOptions) (*annotation.Item, error) {
	jsonFormats := slices.DeleteFunc(AnnotationFiles(), func(f Format) bool { return !f.isJSON() })
	isJSON := s.BeginsWith('{') || s.BeginsWith('[')
	if isJSON {
		if err := prepareJSON(s, o, jsonFormats); err != nil {
			return nil, err
		}
	}
	for _, c := range slices.Backward(table) {
		if c.Recognise != nil && c.Recognise(s) {
			return c.Read(s, o)
		}
	}
	if isJSON {
		key := func(f Format) string { return fmt.Sprintf("%s's %q", f.Title(), f.codec().JSON.Key) }
		return nil, fmt.Errorf("not a mask: the JSON has neither %s", jsonFormats.Join(key, "nor"))
	}
	return nil, fmt.Errorf("not a mask: it is no picture, and does not begin with { or [ as %s JSON do", jsonFormats.Titles("and"))
}

// prepareJSON checks what all the JSON formats need, and sets s.Object for them.
func prepareJSON(s *codec.Source, o ReadOptions, formats List) (err error) {
	switch {
	case o.GrabCut:
		return errors.New("a GrabCut mask is a picture, but this is JSON")
	case !utf8.Valid(s.Text):
		return errors.New("the text is not UTF-8: save the file again as UTF-8")
	case s.BeginsWith('{'):
		var structs []reflect.Type
		for _, f := range formats {
			structs = append(structs, f.codec().JSON.Struct)
		}
		s.Object, err = jsonfile.DecodeObject(s.Text, structs...)
	}
	return err
}
