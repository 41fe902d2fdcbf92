package maskimage

import (
	"bytes"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
)

// A Patch is the pixels that a mask has in one way, which means the same in all masks of a set.
type Patch struct {
	Key    Key
	Region rle.Mask
}

// Key is how a mask has a patch. One of Class, Colour and Value is set.
type Key struct {
	Class  string // as Kerf's own masks name each object's
	Colour string
	Value  int
	Wide   bool // the value has more than 8 bits
}

// Patches reads a mask by its own values, and leaves out the background. White is 255.
func Patches(f *imagefile.File) (patches []Patch, size image.Point, err error) {
	if samples, size, ok := integers(f); ok {
		if m := newValueMap(samples, size); m != nil && (len(m.values) == 0 || !m.scaledUp()) {
			for _, v := range m.values {
				patches = append(patches, Patch{Key{Value: int(v), Wide: true}, rle.New(m.runs[v])})
			}
			return append(patches, Patch{Key{Value: annotation.Ignore}, rle.New(m.ignore)}), size, nil
		}
	}
	item, err := fromPicture(f, false, nil)
	if err != nil {
		return nil, size, err
	}
	img, indexed := f.Image.(*image.Paletted)
	indexed = indexed && bytes.Equal(f.Orientation.Apply(indices(img)).Pix, item.Mask.Pix)
	shown := f.Picture()
	for id, region := range rle.Split(item.Mask) {
		if region.Empty() {
			continue
		}
		// The middle of the longest run is clear of soft edges.
		run := slices.MaxFunc(region.Runs(), func(a, b rle.Run) int { return int(a.X1 - a.X0 - (b.X1 - b.X0)) })
		key, c := Key{Value: id}, shown.NRGBAAt(int(run.X0+run.X1)/2, int(run.Y))
		switch {
		case id == annotation.Ignore:
		case f.Text[labelsKeyword] != "":
			key = Key{Class: item.Labels.Get(uint8(id)).Category()}
		case indexed:
		case f.Lossy && min(c.R, c.G, c.B) >= 192:
			key.Value = 255
		case isGrey(c):
			key.Value = int(c.R)
		case c != vocColour(uint8(id)):
			key = Key{Colour: label.Hex(c)}
		}
		patches = append(patches, Patch{key, region})
	}
	return patches, item.Mask.Rect.Size(), nil
}
