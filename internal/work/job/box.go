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

// ParseBox reads X0,Y0,X1,Y1. Spaces or semicolons may stand for the commas,
// brackets may surround it, and decimals, as detectors give them, are rounded.
// Corners in the wrong order make an empty box, since they are more likely a
// width and a height than a box drawn backwards.
func ParseBox(text string) (image.Rectangle, error) {
	bad := fmt.Errorf("the box %q is not four numbers X0,Y0,X1,Y1", text)
	fields := strings.FieldsFunc(strings.Trim(text, "[]() \t"), func(r rune) bool { return strings.ContainsRune(",; \t", r) })
	var v [4]int
	if len(fields) != len(v) {
		return image.Rectangle{}, bad
	}
	unit := true
	for i, field := range fields {
		f, err := strconv.ParseFloat(field, 64)
		if err != nil || math.IsNaN(f) || math.IsInf(f, 0) {
			return image.Rectangle{}, bad
		}
		unit = unit && math.Abs(f) < 1.5
		v[i] = int(math.Round(min(max(f, -maxCoordinate), maxCoordinate)))
	}
	if unit && strings.Contains(text, ".") {
		return image.Rectangle{}, fmt.Errorf("the box %q %w", text, ErrFractions)
	}
	return image.Rectangle{Min: image.Pt(v[0], v[1]), Max: image.Pt(v[2], v[3])}, nil
}
