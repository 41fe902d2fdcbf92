package format

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/labeltiff"
)

// Stacked is the format that holds many pages in one file.
var Stacked = Format(labeltiff.Codec.Name)

// ErrWhichPage says that a mask has several pages, and that the ReadOptions do not single one out.
var ErrWhichPage = errors.New("cannot tell which page of the mask is meant")

// A Stack is the masks of some pages.
type Stack = labeltiff.Stack

// IsStack reports whether a file is a picture of several pages.
func IsStack(path string) bool { return layoutOf(path).Len() > 1 }

func layoutOf(path string) imagefile.Layout {
	if !codec.IsFile(path) {
		return imagefile.Line(1)
	}
	file, err := imagefile.OpenStack(path)
	if err != nil {
		return imagefile.Line(1)
	}
	defer file.Close()
	return file.Layout()
}

// LoadStack reads the pages of a stack that the options choose, or any other mask as a stack of one. Errors name path.
func LoadStack(ctx context.Context, path string, o ReadOptions) (s *Stack, warnings []string, err error) {
	if !IsStack(path) {
		item, err := Load(path, o)
		if err != nil {
			return nil, nil, err
		}
		p, classes := item.ByValue()
		return &Stack{Pages: []*annotation.Picture{p}, Layout: imagefile.Line(1), Classes: classes, Scale: item.Scale}, item.Warnings, nil
	} else if o.GrabCut {
		return nil, nil, fmt.Errorf("%s: a GrabCut mask has one page, but this is a stack", path)
	}
	file, err := imagefile.OpenStack(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	pages, layout, err := file.Layout().ChoosePage(o.Page, o.Place)
	if err != nil {
		return nil, nil, codec.Named(path, err)
	} else if s, err = labeltiff.ReadStack(ctx, path, file); err != nil {
		return nil, nil, err
	}
	s.Keep(pages, layout)
	return s, nil, codec.Named(path, annotation.CheckSize("mask", s.Pages[0].Size, o.Size))
}

// WriteStack saves a stack of one series, whole or not at all. The warnings say what the file could not hold.
func WriteStack(path string, s *Stack) (warnings []string, err error) {
	err = files.Write(path, func(w io.Writer) error {
		data, err := s.Encode(func(warning string) { warnings = append(warnings, warning) })
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	})
	return warnings, err
}

// loadPage reads the one page of a stack that the options choose.
func loadPage(path string, o ReadOptions) (*annotation.Item, error) {
	page := o.Page
	if o.Pages > 0 {
		o.Page = 0
	}
	s, _, err := LoadStack(context.Background(), path, o)
	if err == nil {
		err = codec.Named(path, s.Align(o.Order))
	}
	switch {
	case err != nil:
		return nil, err
	case o.Pages > 0 && len(s.Pages) != o.Pages:
		return nil, fmt.Errorf("%s: the mask has %d pages, but the picture has %d", path, len(s.Pages), o.Pages)
	case o.Pages > 0:
		return s.Item(page - 1), nil
	case len(s.Pages) > 1:
		return nil, fmt.Errorf("%s: %w: it is a stack of %d", path, ErrWhichPage, len(s.Pages))
	}
	return s.Item(0), nil
}
