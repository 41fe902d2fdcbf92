package labelme

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// shape is one drawing in a labelme file.
type shape struct {
	Label  string                  `json:"label"`
	Points [][]jsonfile.Coordinate `json:"points"`
	Group  json.RawMessage         `json:"group_id"`
	Type   string                  `json:"shape_type"`
	Flags  struct{}                `json:"flags"`
	Mask   []byte                  `json:"mask,omitempty"` // a PNG of the crop between the two points
}

// The sizes at which labelme renders shapes that have no area, in pixels.
const (
	lineWidth   = 10
	pointRadius = 5
)

// fewestPoints lists the types of shape.
var fewestPoints = map[string]int{
	"polygon": 1, "oriented_rectangle": 4, "rectangle": 2, "circle": 2,
	"line": 2, "linestrip": 1, "point": 1, "points": 1, "mask": 2,
}

// paint draws the shape as labelme does, with its edge.
func (s *shape) paint(mask *image.Gray, value uint8) error {
	kind := cmp.Or(s.Type, "polygon")
	fewest, known := fewestPoints[kind]
	if s.Label == "" {
		return errors.New("it has no label")
	}
	if !known {
		return fmt.Errorf("unknown shape_type %q", kind)
	}
	if len(s.Points) < fewest {
		return fmt.Errorf("too few points for a %s", kind)
	}
	p := make([]outline.Point, len(s.Points))
	for i, xy := range s.Points {
		if len(xy) != 2 {
			return fmt.Errorf("point %d is not a pair of numbers", i+1)
		}
		p[i] = outline.Point{X: float64(xy[0]), Y: float64(xy[1])}
	}
	switch kind {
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
		return paste(mask, s.Mask, image.Pt(int(p[0].X), int(p[0].Y)), value)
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
