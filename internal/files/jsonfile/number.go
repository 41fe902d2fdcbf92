package jsonfile

import (
	"encoding/json"
	"image"
	"math"
	"strconv"
	"strings"
)

// Coordinate is a JSON number that refuses null, which would be read as 0 and
// bend a polygon without a word. It may be in quotes.
type Coordinate float64

func (c *Coordinate) UnmarshalJSON(data []byte) error {
	v, err := strconv.ParseFloat(strings.Trim(string(data), `"`), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return unexpected(data)
	}
	*c = Coordinate(v)
	return nil
}

// Length is a whole number of pixels, which scripts also write as 375.0 or "375".
type Length int

func (l *Length) UnmarshalJSON(data []byte) error {
	var c Coordinate
	if string(data) != "null" && c.UnmarshalJSON(data) != nil || c != Coordinate(int64(c)) {
		return unexpected(data)
	}
	*l = Length(c)
	return nil
}

// unexpected returns an error to which the decoder adds the field's name.
func unexpected(data []byte) error {
	const mostShown = 20
	return &json.UnmarshalTypeError{Value: strings.ToValidUTF8(string(data[:min(len(data), mostShown)]), "")}
}

// Size returns a width and a height as a point.
func Size(width, height Length) image.Point {
	return image.Pt(int(width), int(height))
}
