package yolo

import (
	"errors"
	"fmt"
	"image"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

const (
	maxClasses = 100_000
	// overhang is how far outside the picture a coordinate may lie, as a share of
	// its size. One that lies farther is in pixels.
	overhang = 0.5
)

var decimalComma = regexp.MustCompile(`^[-+]?\d+(,\d+([eE][-+]?\d+)?)?$`)

// fields cuts a row at spaces or semicolons, or else at commas. It returns nil
// for a comment.
func fields(line string) []string {
	line, _, _ = strings.Cut(line, "#")
	words := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == ';' })
	if !strings.Contains(line, ",") {
		return words
	}
	if len(words) < 5 || slices.ContainsFunc(words, func(w string) bool { return !decimalComma.MatchString(w) }) {
		return strings.FieldsFunc(strings.Join(words, ","), func(r rune) bool { return r == ',' })
	}
	for i := range words {
		words[i] = strings.Replace(words[i], ",", ".", 1)
	}
	return words
}

func parseClass(word string) (int, error) {
	v, err := strconv.ParseFloat(word, 64)
	if err != nil || !(v >= 0 && v < maxClasses) || v != math.Trunc(v) {
		return 0, fmt.Errorf("the class %q is not a whole number from 0 to %d", word, maxClasses-1)
	}
	return int(v), nil
}

// countClasses returns one more than the highest class in a file.
func countClasses(text []byte) (n int) {
	for _, line := range codec.Lines(text) {
		if words := fields(line); len(words) > 0 {
			if class, err := parseClass(words[0]); err == nil {
				n = max(n, class+1)
			}
		}
	}
	return n
}

// layout is what the rows of a set hold after the class.
type layout struct {
	classes               int
	poseNumbers, perPoint int  // after the box, in a set of poses
	tracked               bool // a row may end in the id that a tracker gave
}

// trackOf returns the id that ends a tracker's row, or 0 if the row can be none. It follows
// a box or a polygon and perhaps a score, and is written with no decimals.
func trackOf(words []string) int {
	n := len(words)
	if n < 6 || n%2 == 1 && !strings.Contains(words[n-2], ".") {
		return 0
	}
	id, _ := strconv.Atoi(words[n-1]) // 0 for any other number
	if id == 1 && n <= 7 {            // it may as well be a triangle's last y, or a score
		var v [4]float64
		for i := range v {
			v[i], _ = strconv.ParseFloat(words[i+1], 64)
		}
		const slack = 0.01
		if min(v[0]-v[2]/2, v[1]-v[3]/2) < -slack || max(v[0]+v[2]/2, v[1]+v[3]/2) > 1+slack {
			return 0
		}
	}
	return max(id, 0)
}

// isTracked reports whether most rows of some label files end as a tracker's do. Rows in pixels do not.
func isTracked(texts ...[]byte) bool {
	balance := 0
	for _, text := range texts {
		for _, line := range codec.Lines(text) {
			if words := fields(line); trackOf(words) > 0 && strings.HasPrefix(words[1], "0") {
				balance++
			} else if len(words) > 0 {
				balance--
			}
		}
	}
	return balance > 0
}

// parse makes an object of each row.
func (l layout) parse(text []byte, size image.Point) (*annotation.Picture, error) {
	p := &annotation.Picture{Size: size}
	for i, line := range codec.Lines(text) {
		words := fields(line)
		if len(words) == 0 {
			continue
		}
		track := trackOf(words)
		if l.tracked && l.poseNumbers == 0 && track > 0 {
			words = words[:len(words)-1]
			p.Lose("rows whose last number is read as a tracker's id", 1)
		} else {
			track = 0
		}
		o, err := l.parseRow(words, size)
		if err == nil && o.Class > l.classes {
			err = fmt.Errorf("there is no class %d: the names are those of 0 to %d", o.Class-1, l.classes-1)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
		if o.Score != nil {
			words = words[:len(words)-1]
		}
		o.ID, o.Track, o.Origin.Records = len(p.Objects)+1, track, []annotation.Record{{Place: i, Text: []byte(strings.Join(words[1:], " "))}}
		p.Objects = append(p.Objects, o)
	}
	return p, nil
}

// parseRow takes a class, a box with any key points or else a polygon, and perhaps a model's score.
func (l layout) parseRow(words []string, size image.Point) (o annotation.Object, err error) {
	o.Origin = &annotation.Origin{Format: name}
	if o.Class, err = parseClass(words[0]); err != nil {
		return o, err
	}
	o.Class++
	if words = words[1:]; len(words) < 4 {
		return o, errors.New("too few numbers for a box or a polygon")
	} else if extra := len(words) - 4; l.poseNumbers > 0 && extra > 1 {
		if extra != l.poseNumbers && extra != l.poseNumbers+1 {
			return o, fmt.Errorf("%d numbers follow the box, but kpt_shape makes it %d", extra, l.poseNumbers)
		}
		o.Origin.KeyPoints, words = l.poseNumbers/l.perPoint, slices.Concat(words[:4], words[4+l.poseNumbers:])
	}
	values := make([]float64, len(words))
	for i, word := range words {
		if values[i], err = strconv.ParseFloat(word, 64); err != nil || math.IsNaN(values[i]) {
			return o, fmt.Errorf("%q is not a number", word)
		} else if values[i] < -overhang || values[i] > 1+overhang {
			return o, fmt.Errorf("%s is not from 0 to 1: coordinates are shares of the picture's width and height", word)
		}
	}
	if n := len(values); n%2 == 1 {
		o.Score, values = new(values[n-1]), values[:n-1]
	}
	// Rounding to a thousandth of a pixel undoes that of the file's decimals.
	point := func(x, y float64) outline.Point {
		return outline.Point{X: math.Round(x*float64(size.X)*1000) / 1000, Y: math.Round(y*float64(size.Y)*1000) / 1000}
	}
	var points []outline.Point
	if v := values; len(v) == 4 {
		points = []outline.Point{point(v[0]-v[2]/2, v[1]-v[3]/2), point(v[0]+v[2]/2, v[1]+v[3]/2)}
	} else {
		for ; len(v) > 0; v = v[2:] {
			points = append(points, point(v[0], v[1]))
		}
		o.Mask, o.Origin.Polygons = annotation.FromPolygons(size, points), [][]outline.Point{points}
	}
	o.Box = annotation.Around(size, 0, points)
	o.Origin.Box, o.Origin.Mask = o.Box, o.Mask
	return o, nil
}
