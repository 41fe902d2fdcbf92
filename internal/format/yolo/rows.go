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

// parse makes an object of each row. With pose, a row is a box and key points.
func parse(text []byte, size image.Point, classes int, pose bool) (*annotation.Picture, error) {
	p := &annotation.Picture{Size: size}
	for i, line := range codec.Lines(text) {
		words := fields(line)
		if len(words) == 0 {
			continue
		}
		o, err := parseRow(words, size, pose)
		if err == nil && o.Class > classes {
			err = fmt.Errorf("there is no class %d: the names are those of 0 to %d", o.Class-1, classes-1)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
		if o.Score != nil {
			words = words[:len(words)-1]
		}
		o.ID, o.Origin.Records = len(p.Objects)+1, []annotation.Record{{Place: i, Text: []byte(strings.Join(words[1:], " "))}}
		p.Objects = append(p.Objects, o)
	}
	return p, nil
}

// parseRow takes a class, a box or a polygon, and perhaps a model's score.
func parseRow(words []string, size image.Point, pose bool) (o annotation.Object, err error) {
	o.Origin = &annotation.Origin{Format: name, Extra: pose && len(words) > 5}
	if o.Class, err = parseClass(words[0]); err != nil {
		return o, err
	}
	o.Class++
	if words = words[1:]; len(words) < 4 {
		return o, errors.New("too few numbers for a box or a polygon")
	} else if pose {
		words = words[:4]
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

// encode writes a row for each object. With boxes, one that has no mask gets a
// row of five fields. Otherwise it gets its box as a polygon, since one such
// row spoils a segmentation set. It also returns each row's track.
func encode(p *annotation.Picture, number func(class int) int, boxes bool, losses *codec.Tally, c *codec.Codec) (text []byte, tracks []int) {
	w, h := float64(p.Size.X), float64(p.Size.Y)
	for i := range p.Objects {
		o := &p.Objects[i]
		row := strconv.AppendInt(nil, int64(number(o.Class)), 10)
		var points []outline.Point
		switch b := o.Box.Intersect(p.Bounds()); {
		case o.Crowd: // as one instance it would teach a model wrongly
			losses.Drop(c, "crowds", 1)
			continue
		case o.From(name) && o.Untouched() && (boxes || !o.BoxOnly()) && inside(o.Vertices(), w, h):
			row = append(append(row, ' '), o.Origin.Records[0].Text...)
		case o.BoxOnly() && boxes:
			points = []outline.Point{{X: float64(b.Min.X+b.Max.X) / 2, Y: float64(b.Min.Y+b.Max.Y) / 2}, {X: float64(b.Dx()), Y: float64(b.Dy())}}
		case o.BoxOnly():
			losses.Add("boxes with no mask written as rectangles, as the format yolo cannot mix the two", 1)
			points = annotation.Corners(b)
		default:
			if points = polygon(o, p.Size); points == nil {
				continue
			}
		}
		for _, q := range points {
			row = fmt.Appendf(row, " %.6f %.6f", q.X/w, q.Y/h)
		}
		text, tracks = append(append(text, row...), '\n'), append(tracks, o.Track)
	}
	return text, tracks
}

// inside reports whether polygons lie in a picture. Ultralytics drops one in which they do not.
func inside(polygons [][]outline.Point, w, h float64) bool {
	const slack = 0.005
	lo, hi := outline.Extent(polygons...)
	return lo.X >= -slack*w && lo.Y >= -slack*h && hi.X <= (1+slack)*w && hi.Y <= (1+slack)*h
}

// polygon returns an object's one polygon: from its own vertices where they fill
// the same pixels when they are joined and moved into the picture, and else traced.
func polygon(o *annotation.Object, size image.Point) []outline.Point {
	if own := o.Vertices(); own != nil {
		joined := outline.Join(own)
		for i, p := range joined {
			joined[i] = outline.Point{X: min(max(p.X, 0), float64(size.X)), Y: min(max(p.Y, 0), float64(size.Y))}
		}
		if o.Mask.Empty() || annotation.FromPolygons(size, joined).Equal(annotation.FromPolygons(size, own...)) {
			return joined
		}
	}
	var rings [][]outline.Point
	for _, ring := range o.Mask.Rings() {
		rings = append(rings, ring.Polygon())
	}
	return outline.Join(rings)
}
