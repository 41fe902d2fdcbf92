package segment

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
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
	// may overhang the picture.
	Box *image.Rectangle
	// Object is the label of what the box cuts out, where no mark claims it for
	// another. If it is 0, the marked labels share the object, or else it is label 1.
	Object uint8
	// Scribbles, unless nil, has the picture's size. In it 0 is unmarked and
	// v marks label v−1.
	Scribbles *image.Gray
	// Strokes lie over the scribbles, and later ones over earlier ones.
	Strokes []Stroke
	// Base, unless nil, is a mask of the picture's size to correct. It
	// changes only near strokes and scribbles, and only inside the box.
	Base *image.Gray
	// Snap moves the edges of Base to those of the photo. Past [MaxLabels]
	// labels each is snapped alone, and the result has no stages of that.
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

// check returns the part of the picture that the box leaves open.
func (m Marks) check(bounds image.Rectangle) (box image.Rectangle, err error) {
	differs := func(what string, g *image.Gray) error {
		return fmt.Errorf("%w: the %s %d×%d and the picture is %d×%d",
			ErrSize, what, g.Rect.Dx(), g.Rect.Dy(), bounds.Dx(), bounds.Dy())
	}
	switch {
	case bounds.Empty():
		return box, errors.New("the picture has no pixels")
	case m.Scribbles != nil && m.Scribbles.Rect.Size() != bounds.Size():
		return box, differs("scribbles are", m.Scribbles)
	case m.Base != nil && m.Base.Rect.Size() != bounds.Size():
		return box, differs("mask is", m.Base)
	}
	if m.Object == Ignore || slices.ContainsFunc(m.Strokes, func(s Stroke) bool { return s.Label == Ignore && !s.Erase }) {
		return box, fmt.Errorf("%w: a mark has label %d, and the last is %d", ErrTooManyLabels, Ignore, Ignore-1)
	}
	if m.Box == nil {
		return bounds, nil
	}
	b := *m.Box
	if b.Empty() {
		return box, fmt.Errorf("%w: %d,%d,%d,%d has no area", ErrEmptyBox, b.Min.X, b.Min.Y, b.Max.X, b.Max.Y)
	}
	if !b.Overlaps(bounds) {
		return box, fmt.Errorf("%w: %d,%d,%d,%d lies outside the %d×%d picture",
			ErrEmptyBox, b.Min.X, b.Min.Y, b.Max.X, b.Max.Y, bounds.Dx(), bounds.Dy())
	}
	return b.Intersect(bounds), nil
}

// coreOfTinyBox marks the middle of a box that is too small to hold any evidence.
func coreOfTinyBox(box image.Rectangle, label uint8) []bitmap.Run {
	const tiny = 8
	if min(box.Dx(), box.Dy()) >= tiny {
		return nil
	}
	var runs []bitmap.Run
	for y := box.Min.Y + box.Dy()/3; y < box.Max.Y-box.Dy()/3; y++ {
		runs = append(runs, bitmap.Run{Y: int32(y), X0: int32(box.Min.X + box.Dx()/3), X1: int32(box.Max.X - box.Dx()/3), Value: label})
	}
	return runs
}
