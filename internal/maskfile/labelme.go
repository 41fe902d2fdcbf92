package maskfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// The names that labelme's scripts give a meaning.
const (
	labelmeBackground = "_background_"
	labelmeIgnore     = "__ignore__"
)

// labelmeVersion is the oldest that is known to read what is written here.
const labelmeVersion = "5.1.1"

type labelmeFile struct {
	Version     json.RawMessage `json:"version"`
	Flags       struct{}        `json:"flags"`
	Shapes      []shape         `json:"shapes"`
	ImagePath   string          `json:"imagePath"`
	ImageData   []byte          `json:"imageData"`
	ImageHeight length          `json:"imageHeight"`
	ImageWidth  length          `json:"imageWidth"`
	Labels      []storedLabel   `json:"kerf_labels,omitempty"` // labelme keeps keys that it does not know
}

// mask draws the shapes in their order, with one label for each name.
func (f *labelmeFile) mask(o Options) (*Mask, error) {
	size, err := f.size(o.Size)
	if err != nil {
		return nil, err
	}
	ids := numbering{restore(f.Labels)}
	byName := map[string]uint8{}
	for _, s := range f.Shapes {
		byName[s.Label] = 0
	}
	// labelme's own rendering numbers the names in sorted order.
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		id, known := ids.find(func(l label.Label) bool { return labelmeName(l) == name })
		switch {
		case known || name == labelmeBackground:
		case name == labelmeIgnore:
			id = ignore
		default:
			if id, err = ids.add(name, ""); err != nil {
				return nil, err
			}
		}
		byName[name] = id
	}
	m := &Mask{Pixels: newMask(size), Labels: ids.labels, Picture: localPath(f.ImagePath), PictureData: f.ImageData}
	own := numbering{restore(f.Labels)}
	for i, s := range f.Shapes {
		// In Kerf's files the group tells apart the labels of one class.
		id, ok := own.find(func(l label.Label) bool {
			return labelmeName(l) == s.Label && string(s.Group) == strconv.Itoa(int(l.ID))
		})
		if !ok {
			id = byName[s.Label]
		}
		if err := s.paint(m.Pixels, id); err != nil {
			return nil, fmt.Errorf("shape %d (%q): %w", i+1, s.Label, err)
		}
	}
	return m, nil
}

// size returns the picture's size, which old files give only by its data.
func (f *labelmeFile) size(want image.Point) (image.Point, error) {
	size := sizeOf(f.ImageWidth, f.ImageHeight)
	if size == (image.Point{}) {
		if embedded, err := imagefile.Parse(f.ImageData); err == nil {
			size = embedded.Picture().Rect.Size()
		} else if size = want; size == (image.Point{}) {
			return size, errors.New("the file has no imageWidth and imageHeight")
		}
	}
	return size, cmp.Or(imagefile.CheckSize(size), CheckSize("mask", size, want))
}

func labelmeName(l label.Label) string {
	switch l.ID {
	case 0:
		return labelmeBackground
	case ignore:
		return labelmeIgnore
	}
	return Category(l)
}

// EncodeLabelme writes a polygon for each of the mask's rings that is not a
// hole. imagePath leads from the file to its picture, and imageData, if not
// nil, is that picture's file.
func EncodeLabelme(w io.Writer, mask *image.Gray, rings []outline.Ring, labels label.Set, imagePath string, imageData []byte) error {
	f := labelmeFile{
		Version:     json.RawMessage(strconv.Quote(labelmeVersion)),
		Shapes:      []shape{},
		ImagePath:   imagePath,
		ImageData:   imageData,
		ImageHeight: length(mask.Rect.Dy()),
		ImageWidth:  length(mask.Rect.Dx()),
		Labels:      store(complete(labels, mask)),
	}
	for _, ring := range rings {
		if ring.Hole() {
			continue
		}
		s := shape{Label: labelmeName(labels.Get(ring.Label)), Type: "polygon", Group: json.RawMessage(strconv.Itoa(int(ring.Label)))}
		for _, p := range ring.InnerPolygon() {
			s.Points = append(s.Points, []coordinate{coordinate(p.X), coordinate(p.Y)})
		}
		f.Shapes = append(f.Shapes, s)
	}
	return encodeJSON(w, f, "  ")
}
