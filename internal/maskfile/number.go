package maskfile

import (
	"encoding/json"
	"image"
	"math"
	"strconv"
	"strings"
)

// coordinate is a JSON number that refuses null, which would be read as 0 and
// bend a polygon without a word. It may be in quotes.
type coordinate float64

func (c *coordinate) UnmarshalJSON(data []byte) error {
	v, err := strconv.ParseFloat(strings.Trim(string(data), `"`), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return unexpected(data)
	}
	*c = coordinate(v)
	return nil
}

// length is a whole number of pixels, which scripts also write as 375.0 or "375".
type length int

func (l *length) UnmarshalJSON(data []byte) error {
	var c coordinate
	if string(data) != "null" && c.UnmarshalJSON(data) != nil || c != coordinate(int64(c)) {
		return unexpected(data)
	}
	*l = length(c)
	return nil
}

// unexpected returns an error to which the decoder adds the field's name.
func unexpected(data []byte) error {
	const mostShown = 20
	return &json.UnmarshalTypeError{Value: strings.ToValidUTF8(string(data[:min(len(data), mostShown)]), "")}
}

func sizeOf(width, height length) image.Point {
	return image.Pt(int(width), int(height))
}
