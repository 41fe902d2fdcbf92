package job

import (
	"errors"
	"fmt"
	"image"
	"math"
	"strconv"
	"strings"
)

// maxCoordinate keeps the arithmetic on a box from overflowing.
const maxCoordinate = 1 << 29

// ErrFractions means that a box has decimals and lies within about 0 to 1. It is
// not scaled, since such numbers are as often a centre and a size as two corners.
var ErrFractions = errors.New("seems to be in fractions of the picture: boxes are in pixels, so multiply by its width and height")

// ParsePoint reads X,Y, as ParseBox would. The point is the pixel that holds it.
func ParsePoint(text string) (image.Point, error) {
	v, ok := numbers(text, 2)
	if !ok {
		return image.Point{}, fmt.Errorf("the click %q is not two numbers X,Y", text)
	}
	return image.Pt(int(math.Floor(v[0])), int(math.Floor(v[1]))), nil
}

func numbers(text string, count int) (values []float64, ok bool) {
	for field := range strings.FieldsFuncSeq(strings.Trim(text, "[]() \t"), func(r rune) bool { return strings.ContainsRune(",; \t", r) }) {
		f, err := strconv.ParseFloat(field, 64)
		if err != nil || math.IsNaN(f) || math.IsInf(f, 0) {
			return nil, false
		}
		values = append(values, min(max(f, -maxCoordinate), maxCoordinate))
	}
	return values, len(values) == count
}

// ParseBox reads X0,Y0,X1,Y1. Spaces or semicolons may stand for the commas,
// brackets may surround it, and decimals, as detectors give them, are rounded.
// Corners in the wrong order make an empty box, since they are more likely a
// width and a height than a box drawn backwards.
func ParseBox(text string) (image.Rectangle, error) {
	values, ok := numbers(text, 4)
	if !ok {
		return image.Rectangle{}, fmt.Errorf("the box %q is not four numbers X0,Y0,X1,Y1", text)
	}
	var v [4]int
	unit := true
	for i, f := range values {
		unit, v[i] = unit && math.Abs(f) < 1.5, int(math.Round(f))
	}
	if unit && strings.Contains(text, ".") {
		return image.Rectangle{}, fmt.Errorf("the box %q %w", text, ErrFractions)
	}
	return image.Rectangle{Min: image.Pt(v[0], v[1]), Max: image.Pt(v[2], v[3])}, nil
}
