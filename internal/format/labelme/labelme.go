// Package labelme reads every shape that labelme draws, and writes polygons.
package labelme

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"maps"
	"reflect"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: "labelme", Title: "labelme", Description: "labelme polygons (JSON)",
	Ext: ".json", Traits: codec.EmbedsPicture,
	JSON:      &codec.JSON{Struct: reflect.TypeFor[file](), Key: "shapes"},
	Recognise: func(s *codec.Source) bool { return jsonfile.As[file](s.Object).Shapes != nil },
	Read: func(s *codec.Source, o codec.ReadOptions) (*annotation.Item, error) {
		return jsonfile.As[file](s.Object).mask(o)
	},
	Write: write,
}

// The names that labelme's scripts give a meaning.
const (
	backgroundName = "_background_"
	ignoreName     = "__ignore__"
)

// version is the oldest that is known to read what is written here.
const version = "5.1.1"

type file struct {
	Version     json.RawMessage `json:"version"`
	Flags       struct{}        `json:"flags"`
	Shapes      []shape         `json:"shapes"`
	ImagePath   string          `json:"imagePath"`
	ImageData   []byte          `json:"imageData"`
	ImageHeight jsonfile.Length `json:"imageHeight"`
	ImageWidth  jsonfile.Length `json:"imageWidth"`
	Labels      []label.Stored  `json:"kerf_labels,omitempty"` // labelme keeps keys that it does not know
}

// mask draws the shapes in their order, with one label for each name.
func (f *file) mask(o codec.ReadOptions) (*annotation.Item, error) {
	size, err := f.size(o.Size)
	if err != nil {
		return nil, err
	}
	ids := annotation.Numbering{Labels: label.Restore(f.Labels)}
	byName := map[string]uint8{}
	for _, s := range f.Shapes {
		byName[s.Label] = 0
	}
	// labelme's own rendering numbers the names in sorted order.
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		id, known := ids.Find(func(l label.Label) bool { return shapeName(l) == name })
		switch {
		case known || name == backgroundName:
		case name == ignoreName:
			id = annotation.Ignore
		default:
			if id, err = ids.Add(name, ""); err != nil {
				return nil, err
			}
		}
		byName[name] = id
	}
	m := &annotation.Item{Mask: annotation.NewMask(size), Labels: ids.Labels, PicturePath: files.FromWindows(f.ImagePath)}
	if f.ImageData != nil {
		m.EmbeddedPicture = f.picture
	}
	own := annotation.Numbering{Labels: label.Restore(f.Labels)}
	for i, s := range f.Shapes {
		// In Kerf's files the group tells apart the labels of one class.
		id, ok := own.Find(func(l label.Label) bool {
			return shapeName(l) == s.Label && string(s.Group) == strconv.Itoa(int(l.ID))
		})
		if !ok {
			id = byName[s.Label]
		}
		if err := s.paint(m.Mask, id); err != nil {
			return nil, fmt.Errorf("shape %d (%q): %w", i+1, s.Label, err)
		}
	}
	return m, nil
}

// picture decodes the picture that the file holds.
func (f *file) picture() (*image.NRGBA, error) {
	embedded, err := imagefile.Parse(f.ImageData)
	if err != nil {
		return nil, fmt.Errorf("imageData: %w", err)
	}
	return embedded.Picture(), nil
}

// size returns the picture's size, which old files give only by its data.
func (f *file) size(want image.Point) (image.Point, error) {
	size := jsonfile.Size(f.ImageWidth, f.ImageHeight)
	if size == (image.Point{}) {
		if embedded, err := f.picture(); err == nil {
			size = embedded.Rect.Size()
		} else if size = want; size == (image.Point{}) {
			return size, errors.New("the file has no imageWidth and imageHeight")
		}
	}
	return size, cmp.Or(imagefile.CheckSize(size), annotation.CheckSize("mask", size, want))
}

func shapeName(l label.Label) string {
	switch l.ID {
	case 0:
		return backgroundName
	case annotation.Ignore:
		return ignoreName
	}
	return l.Category()
}
