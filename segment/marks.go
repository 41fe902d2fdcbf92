package segment

import (
	"errors"
	"fmt"
	"image"
	"slices"
)

const (
	// MaxLabels is the most columns of one solve, the background included. Past that, labels that lie far apart share one.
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

	errNoPixels = errors.New("the picture has no pixels")
)

// Marks is all that a person has said about a picture, by label. It is another way to write
// [Object] values. Coordinates count from the picture's top left pixel. Label 0 is the background.
type Marks struct {
	// Box, unless nil, holds all the labels, and grows to hold their marks. It
	// may overhang the picture.
	Box *image.Rectangle
	// Boxes, in place of Box, has one for each of the labels from 1 on.
	Boxes []image.Rectangle
	// Clicks are each for the box that they lie in, or are nearest to. With no box, each is an object of its own, with the labels from 1 on.
	Clicks []image.Point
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

// Click returns the stroke of a click for an object, or with label 0 against it.
func Click(at image.Point, label uint8) Stroke {
	return Stroke{Label: label, Radius: 1.5, Points: []image.Point{at}}
}

// boxOf returns the index of the box that a point is nearest to. Of those that hold it, that is the smallest.
func (m Marks) boxOf(p image.Point) int {
	rank := func(b image.Rectangle) []int {
		return []int{gap(b, image.Rectangle{p, p.Add(image.Pt(1, 1))}), b.Dx() * b.Dy()}
	}
	return slices.Index(m.Boxes, slices.MinFunc(m.Boxes, func(a, b image.Rectangle) int { return slices.Compare(rank(a), rank(b)) }))
}

func (m Marks) check(bounds image.Rectangle) error {
	differs := func(what string, g *image.Gray) error {
		return fmt.Errorf("%w: the %s %d×%d and the picture is %d×%d",
			ErrSize, what, g.Rect.Dx(), g.Rect.Dy(), bounds.Dx(), bounds.Dy())
	}
	switch {
	case bounds.Empty():
		return errNoPixels
	case m.Scribbles != nil && m.Scribbles.Rect.Size() != bounds.Size():
		return differs("scribbles are", m.Scribbles)
	case m.Base != nil && m.Base.Rect.Size() != bounds.Size():
		return differs("mask is", m.Base)
	case m.Object == Ignore || slices.ContainsFunc(m.Strokes, func(s Stroke) bool { return s.Label == Ignore && !s.Erase }):
		return fmt.Errorf("%w: a mark has label %d, and the last is %d", ErrTooManyLabels, Ignore, Ignore-1)
	case slices.ContainsFunc(m.Clicks, func(p image.Point) bool { return !p.In(bounds) }):
		return fmt.Errorf("a click lies outside the %d×%d picture", bounds.Dx(), bounds.Dy())
	case m.Boxes != nil && (m.Base != nil || m.Box != nil):
		return errors.New("a mask to correct takes one box at most")
	case m.Box != nil:
		return checkBox(*m.Box, bounds)
	}
	for i, box := range m.Boxes {
		if err := checkBox(box, bounds); err != nil {
			return fmt.Errorf("object %d: %w", i+1, err)
		}
	}
	return nil
}

func checkBox(b, bounds image.Rectangle) error {
	if b.Empty() {
		return fmt.Errorf("%w: %d,%d,%d,%d has no area", ErrEmptyBox, b.Min.X, b.Min.Y, b.Max.X, b.Max.Y)
	}
	if !b.Overlaps(bounds) {
		return fmt.Errorf("%w: %d,%d,%d,%d lies outside the %d×%d picture",
			ErrEmptyBox, b.Min.X, b.Min.Y, b.Max.X, b.Max.Y, bounds.Dx(), bounds.Dy())
	}
	return nil
}
