// Package maskfile reads masks and scribbles as other tools save them, and
// encodes the formats that can be read back: indexed PNG, COCO and labelme.
//
// All masks here have their origin at 0,0 and no gap between rows.
package maskfile

import (
	"errors"
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// ignore is the value of the pixels that training and scoring leave out.
const ignore = 255

// errTooManyLabels is for a file whose labels do not fit below ignore.
var errTooManyLabels = fmt.Errorf("too many labels: a mask holds %d, the background included", ignore)

// Mask is a label for each pixel.
type Mask struct {
	Pixels *image.Gray
	Labels label.Set // the background and at least every label in Pixels, by ID

	// Picture is the picture that an annotation file names, as a path from the
	// working directory, or "". It need not exist.
	Picture string
	// PictureData is the picture's file, if a labelme file holds it.
	PictureData []byte
	// Warnings tell of anything that was changed or left out in reading.
	Warnings []string
}

// Options says how to read a mask.
type Options struct {
	GrabCut bool        // the values are OpenCV's: 1 and 3 are the object, 0 and 2 are not
	Picture string      // picks the image in a COCO file
	Size    image.Point // the size that the mask must have; zero allows any
}

// Load reads a mask picture, or labelme or COCO JSON. Errors name path.
func Load(path string, o Options) (*Mask, error) {
	var m *Mask
	f, err := imagefile.Read(path)
	switch {
	case errors.Is(err, imagefile.ErrNotPicture):
		m, err = loadJSON(path, o)
	case err != nil:
		return nil, err
	default:
		m, err = fromPicture(f, o.GrabCut, namesBeside(path))
	}
	if err == nil {
		err = CheckSize("mask", m.Pixels.Rect.Size(), o.Size)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	m.Labels = complete(m.Labels, m.Pixels)
	return m, nil
}

// CheckSize returns an error with both sizes if they differ and want is not zero.
func CheckSize(what string, have, want image.Point) error {
	if want == (image.Point{}) || have == want {
		return nil
	}
	return fmt.Errorf("the %s has a size of %d×%d, but the picture has %d×%d", what, have.X, have.Y, want.X, want.Y)
}

// Areas counts the pixels of each label.
func Areas(mask *image.Gray) (areas [256]int) {
	for _, v := range mask.Pix {
		areas[v]++
	}
	return areas
}

// complete returns the labels in order of ID, with defaults added for the
// background and for every value in the mask that has none.
func complete(labels label.Set, mask *image.Gray) label.Set {
	wanted := Areas(mask)
	wanted[0]++
	for _, l := range labels {
		wanted[l.ID]++
	}
	var all label.Set
	for id, n := range wanted {
		if n > 0 {
			all = append(all, labels.Get(uint8(id)))
		}
	}
	return all
}

func newMask(size image.Point) *image.Gray {
	return image.NewGray(image.Rectangle{Max: size})
}

// remap replaces each value v of the mask with to(v).
func remap(mask *image.Gray, to func(uint8) uint8) {
	var table [256]uint8
	for v := range table {
		table[v] = to(uint8(v))
	}
	for i, v := range mask.Pix {
		mask.Pix[i] = table[v]
	}
}
