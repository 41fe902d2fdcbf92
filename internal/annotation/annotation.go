// Package annotation holds the one form that every format reads into and writes
// from: classes, objects and their masks, for one picture or a whole data set.
package annotation

import (
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/segment"
)

// Ignore is the value of the pixels that training and scoring leave out.
const Ignore = segment.Ignore

// ErrTooManyLabels is for a file whose labels do not fit below Ignore.
var ErrTooManyLabels = fmt.Errorf("too many labels: a mask holds %d, the background included", Ignore)

// Item is one picture and its segmentation. Picture and Mask have their origin
// at 0,0 and no gap between rows.
type Item struct {
	Mask   *image.Gray
	Labels label.Set // after reading: the background and at least every label in Mask, by ID

	// Instances, unless nil, are the objects that Mask is the label map of. They
	// say more: they may overlap, and be more than a byte can number.
	Instances *Picture
	// Classes is the whole table that the picture's classes are from, or nil.
	Classes Classes
	// Source, unless nil, is the file that the item was read from, as a data set
	// of this one picture.
	Source *DataSet

	// PicturePath leads from the working directory, and is "" if the picture has
	// no file. One that an annotation file names need not exist.
	PicturePath string
	// Picture may be nil, unless the item is to be written with its pixels.
	Picture *image.NRGBA
	Scale   scale.Scale
	// EmbeddedPicture decodes the picture that an annotation file holds. It is
	// nil if there is none.
	EmbeddedPicture func() (*image.NRGBA, error)

	// MatteHints, unless nil, returns a project's hints for a cut-out.
	MatteHints func() *image.Gray

	// Stages and Result are the solve that made Mask, if one did.
	Stages []*segment.Stage
	Result *segment.Result

	// Warnings tell of anything that was changed or left out in reading.
	Warnings []string
}

// IsObject reports whether a label is neither the background nor Ignore.
func IsObject(id uint8) bool { return id != 0 && id != Ignore }

// Objects lists the labels in the mask, but for the background and Ignore.
func (item *Item) Objects() []uint8 {
	var ids []uint8
	for id, area := range Areas(item.Mask) {
		if area > 0 && IsObject(uint8(id)) {
			ids = append(ids, uint8(id))
		}
	}
	return ids
}

// NewMask returns a mask that is all background.
func NewMask(size image.Point) *image.Gray {
	return image.NewGray(image.Rectangle{Max: size})
}

// CheckSize returns an error with both sizes if they differ and want is not zero.
func CheckSize(what string, have, want image.Point) error {
	if want == (image.Point{}) || have == want {
		return nil
	}
	cause := ""
	if have == image.Pt(want.Y, want.X) {
		cause = ": it may be for the picture as stored, before its EXIF rotation"
	}
	return fmt.Errorf("the %s has a size of %d×%d, but the picture has %d×%d%s", what, have.X, have.Y, want.X, want.Y, cause)
}

// Areas counts the pixels of each label.
func Areas(mask *image.Gray) (areas [256]int) {
	for _, v := range mask.Pix {
		areas[v]++
	}
	return areas
}

// Complete returns the labels in order of ID, with defaults added for the
// background and for every value in the mask that has none.
func Complete(labels label.Set, mask *image.Gray) label.Set {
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
