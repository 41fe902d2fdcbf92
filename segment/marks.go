package segment

import (
	"errors"
	"image"
)

const (
	// MaxLabels is the most labels in one solve, the background included.
	MaxLabels = 32
	// Ignore is the value of a loaded mask's pixels that belong to no label.
	Ignore = 255
)

// Errors of a solve wrap one of these where the marks are at fault.
var (
	ErrNoMarks       = errors.New("there are no marks: draw a box or a stroke")
	ErrEmptyBox      = errors.New("the box is empty")
	ErrSize          = errors.New("sizes differ")
	ErrTooManyLabels = errors.New("too many labels")
)

// Marks is all that a person has said about a picture. Coordinates count from
// the picture's top left pixel. Label 0 is the background.
type Marks struct {
	// Box, unless nil, makes every unmarked pixel outside it background. It
	// may overhang the picture. If no object is marked, the object is label 1.
	Box *image.Rectangle
	// Scribbles, unless nil, has the picture's size. In it 0 is unmarked and
	// v marks label v−1.
	Scribbles *image.Gray
	// Strokes lie over the scribbles, and later ones over earlier ones.
	Strokes []Stroke
	// Base, unless nil, is a mask of the picture's size to correct. It
	// changes only near strokes and scribbles, and only inside the box.
	Base *image.Gray
	// Snap moves the edges of Base to those of the photo.
	Snap bool
}

// Stroke marks the pixels within Radius of a polyline. One point is a click.
type Stroke struct {
	// Label is 0 to 254.
	Label uint8
	// Erase removes the marks under the stroke instead.
	Erase  bool
	Radius float64
	Points []image.Point
}
