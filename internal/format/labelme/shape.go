package labelme

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
)

// shape is one drawing in a labelme file.
type shape struct {
	annotation.Record
	jsonfile.Fields
	label, kind string
	group       string // as JSON; "" if there is none
	points      []outline.Point
	region      rle.Mask // once it is drawn
}

// The sizes at which labelme renders shapes that have no area, in pixels.
const (
	lineWidth   = 10
	pointRadius = 5
)

// fewestPoints lists the types of shape, those of X-AnyLabeling too.
var fewestPoints = map[string]int{
	"polygon": 1, "oriented_rectangle": 4, "rotation": 4, "quadrilateral": 4, "rectangle": 2, "circle": 2,
	"line": 2, "linestrip": 1, "point": 1, "points": 1, "mask": 2,
}

func parseShape(r annotation.Record) (shape, error) {
	fields := jsonfile.Split(r.Text)
	s := shape{Record: r, Fields: fields, kind: cmp.Or(fields.Word("shape_type"), "polygon"), group: string(fields.Get("group_id"))}
	if s.group == `""` {
		s.group = ""
	}
	var points [][]jsonfile.Coordinate
	if err := cmp.Or(jsonfile.Read(fields, "label", &s.label), jsonfile.Read(fields, "points", &points)); err != nil {
		return s, err
	}
	s.label = codec.TrimName(s.label)
	switch fewest, known := fewestPoints[s.kind]; {
	case s.label == "":
		return s, errors.New("it has no label")
	case !known:
		return s, fmt.Errorf("unknown shape_type %q", s.kind)
	case len(points) < fewest:
		return s, fmt.Errorf("too few points for a %s", s.kind)
	}
	for i, xy := range points {
		if len(xy) != 2 {
			return s, fmt.Errorf("point %d is not a pair of numbers", i+1)
		}
		s.points = append(s.points, outline.Point{X: float64(xy[0]), Y: float64(xy[1])})
	}
	return s, nil
}

func (s *shape) flags() jsonfile.Fields { return jsonfile.Split(s.Get("flags")) }

func (s *shape) isCrowd() bool { return s.flags().Word(crowdFlag) == "true" }

func (s *shape) hasExtra() bool {
	return s.HasOther("label", "points", "group_id", "shape_type", "flags", "mask", "score") || s.flags().HasOther(crowdFlag)
}

// isTurnedBox reports whether the shape is a box that need not be upright.
func (s *shape) isTurnedBox() bool {
	p := s.points
	return len(p) == 4 && (s.kind == "rotation" || s.kind == "oriented_rectangle" || s.kind == "rectangle" && p[0].X != p[1].X && p[0].Y != p[1].Y)
}

// isMarker reports whether the shape marks a place rather than covers an area.
func (s *shape) isMarker() bool {
	return strings.HasPrefix(s.kind, "point") || strings.HasPrefix(s.kind, "line")
}

// isDrawnPolygon is false of one that was traced from a mask, through the centres
// of its outermost pixels. Other formats would fill that one half a pixel short.
func (s *shape) isDrawnPolygon() bool {
	return s.kind == "polygon" && len(s.points) >= 3 && slices.ContainsFunc(s.points, func(p outline.Point) bool { return p != centre(p) })
}

// draw returns the pixels that labelme paints for the shape, with its edge.
func (s *shape) draw(size image.Point) (region rle.Mask, err error) {
	margin := float64(lineWidth)
	if s.kind == "circle" {
		margin += math.Hypot(s.points[1].X-s.points[0].X, s.points[1].Y-s.points[0].Y)
	}
	region = annotation.Draw(annotation.Around(size, margin, s.points), func(canvas *image.Gray) { err = s.paint(canvas, 255) })
	return region, err
}

func (s *shape) paint(mask *image.Gray, value uint8) error {
	p := s.points
	switch s.kind {
	case "rectangle":
		if len(p) == 2 {
			p = []outline.Point{p[0], {X: p[1].X, Y: p[0].Y}, p[1], {X: p[0].X, Y: p[1].Y}}
		}
		outline.FillInner(mask, p, value)
	case "circle":
		fillCircle(mask, p[0], math.Hypot(p[1].X-p[0].X, p[1].Y-p[0].Y), value)
	case "point", "points":
		for _, q := range p {
			fillCircle(mask, q, pointRadius, value)
		}
	case "line", "linestrip":
		for i := range len(p) - 1 {
			outline.FillBand(mask, centre(p[i]), centre(p[i+1]), lineWidth, value)
		}
	case "mask":
		var crop []byte // a PNG of the pixels between the two points
		if err := jsonfile.Read(s.Fields, "mask", &crop); err != nil {
			return err
		}
		return paste(mask, crop, image.Pt(int(p[0].X), int(p[0].Y)), value)
	default:
		outline.FillInner(mask, p, value)
	}
	return nil
}

// fillCircle fills the disc that fits the whole pixels around a circle.
func fillCircle(mask *image.Gray, c outline.Point, radius float64, value uint8) {
	a := centre(outline.Point{X: c.X - radius, Y: c.Y - radius})
	b := centre(outline.Point{X: c.X + radius, Y: c.Y + radius})
	outline.FillDisc(mask, outline.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}, (b.X-a.X+b.Y-a.Y)/4+0.45, value)
}

// centre returns the middle of the pixel that holds p.
func centre(p outline.Point) outline.Point {
	return outline.Point{X: math.Floor(p.X) + 0.5, Y: math.Floor(p.Y) + 0.5}
}

// paste sets the pixels under those of a picture file that are not black.
func paste(mask *image.Gray, file []byte, corner image.Point, value uint8) error {
	f, err := imagefile.Parse(file)
	if err != nil {
		return errors.New("its mask is not a readable picture")
	}
	crop := f.Picture()
	for y := range crop.Rect.Dy() {
		for x := range crop.Rect.Dx() {
			if at := corner.Add(image.Pt(x, y)); at.In(mask.Rect) && crop.Pix[crop.PixOffset(x, y)] != 0 {
				mask.Pix[mask.PixOffset(at.X, at.Y)] = value
			}
		}
	}
	return nil
}
