package project

import (
	"errors"
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/segment"
)

// maxID keeps IDs and the next one within 32 bits.
const maxID = 1 << 30

type classRecord struct {
	ID    *int   `json:"id"`
	Name  string `json:"name"`
	Color string `json:"color"`
}

type objectRecord struct {
	ID      int                `json:"id"`
	Class   *int               `json:"class"`
	Source  int                `json:"source,omitzero"`
	Crowd   bool               `json:"crowd,omitzero"`
	Hidden  bool               `json:"hidden,omitzero"`
	Checked bool               `json:"checked,omitzero"`
	Given   bool               `json:"given,omitzero"`
	Label   uint8              `json:"label,omitzero"`
	Box     []int              `json:"box,omitempty"`
	Doubt   float64            `json:"doubt,omitzero"`
	Strokes []strokeRecord     `json:"strokes,omitempty"`
	Base    annotation.Region  `json:"base,omitzero"`
	Painted annotation.Region  `json:"painted,omitzero"`
	Erased  annotation.Region  `json:"erased,omitzero"`
	Claim   *annotation.Region `json:"claim,omitempty"` // absent where it equals the mask
	Mask    *annotation.Region `json:"mask,omitempty"`  // absent while the object is due
}

type strokeRecord struct {
	Label  *uint8  `json:"label"`
	Erase  bool    `json:"erase,omitzero"`
	Radius float64 `json:"radius"`
	Points [][]int `json:"points"`
}

func newObjectRecord(o *Object) objectRecord {
	r := objectRecord{
		ID: o.ID, Class: &o.Class, Source: o.Source, Crowd: o.Crowd, Hidden: o.Hidden, Checked: o.Checked, Given: o.Given,
		Label: o.Label, Box: boxRecord(o.Box), Doubt: o.Doubt, Strokes: strokeRecords(o.Strokes),
		Base: o.Base, Painted: o.Painted, Erased: o.Erased,
	}
	if !o.Due {
		if r.Mask = &o.Mask; !o.Claim.Equal(o.Mask) {
			r.Claim = &o.Claim
		}
	}
	return r
}

func (r objectRecord) object() *Object {
	o := &Object{
		ID: r.ID, Class: *r.Class, Source: r.Source, Crowd: r.Crowd, Hidden: r.Hidden, Checked: r.Checked, Given: r.Given,
		Label: r.Label, Box: boxOf(r.Box), Doubt: r.Doubt, Strokes: strokesOf(r.Strokes),
		Base: r.Base, Painted: r.Painted, Erased: r.Erased, Due: r.Mask == nil,
	}
	if r.Mask != nil {
		if o.Mask, o.Claim = *r.Mask, *r.Mask; r.Claim != nil {
			o.Claim = *r.Claim
		}
	}
	return o
}

func (r objectRecord) check(picture image.Rectangle) error {
	switch {
	case r.ID < 1 || r.ID > maxID:
		return fmt.Errorf(`its "id" must be from 1 to %d`, maxID)
	case r.Class == nil:
		return errors.New(`it has no "class"`)
	case r.Source < 0:
		return errors.New(`"source" counts from 1`)
	case r.Box != nil && !areCoordinates(r.Box, 4):
		return errBox
	case !(r.Doubt >= 0 && r.Doubt <= 1):
		return fmt.Errorf("doubt %g must be from 0 to 1", r.Doubt)
	case r.Label == segment.Ignore:
		return fmt.Errorf("label %d is for pixels to ignore", segment.Ignore)
	case r.Label != 0 && (r.Box != nil || len(r.Strokes) > 0 || !r.Base.Empty() || r.Given):
		return errors.New(`an object with a "label" has no marks of its own`)
	}
	for _, region := range []*annotation.Region{&r.Base, &r.Painted, &r.Erased, r.Claim, r.Mask} {
		if region != nil && !region.Bounds().In(picture) {
			return errOutside
		}
	}
	return checkStrokes(r.Strokes)
}

var (
	errBox     = fmt.Errorf("the box must be [x0, y0, x1, y1], each within ±%d", maxCoordinate)
	errOutside = errors.New("it has pixels outside the picture")
)

func boxRecord(b image.Rectangle) []int {
	if b == (image.Rectangle{}) {
		return nil
	}
	return []int{b.Min.X, b.Min.Y, b.Max.X, b.Max.Y}
}

func boxOf(b []int) image.Rectangle {
	if b == nil {
		return image.Rectangle{}
	}
	return image.Rectangle{Min: image.Pt(b[0], b[1]), Max: image.Pt(b[2], b[3])}
}

func strokeRecords(strokes []segment.Stroke) (records []strokeRecord) {
	for _, s := range strokes {
		points := make([][]int, len(s.Points))
		for i, point := range s.Points {
			points[i] = []int{point.X, point.Y}
		}
		records = append(records, strokeRecord{Label: &s.Label, Erase: s.Erase, Radius: s.Radius, Points: points})
	}
	return records
}

func strokesOf(records []strokeRecord) (strokes []segment.Stroke) {
	for _, s := range records {
		stroke := segment.Stroke{Label: *s.Label, Erase: s.Erase, Radius: s.Radius}
		for _, xy := range s.Points {
			stroke.Points = append(stroke.Points, image.Pt(xy[0], xy[1]))
		}
		strokes = append(strokes, stroke)
	}
	return strokes
}

func checkStrokes(strokes []strokeRecord) error {
	for i, s := range strokes {
		if err := s.check(); err != nil {
			return fmt.Errorf("stroke %d: %w", i+1, err)
		}
	}
	return nil
}

func (s strokeRecord) check() error {
	if s.Label == nil {
		return errors.New(`it has no "label"`)
	}
	if !(s.Radius >= 0 && s.Radius <= maxCoordinate) {
		return fmt.Errorf("radius %g must be from 0 to %d", s.Radius, maxCoordinate)
	}
	for i, p := range s.Points {
		if !areCoordinates(p, 2) {
			return fmt.Errorf("point %d must be [x, y], each within ±%d", i+1, maxCoordinate)
		}
	}
	return nil
}

func areCoordinates(values []int, n int) bool {
	for _, v := range values {
		if v < -maxCoordinate || v > maxCoordinate {
			return false
		}
	}
	return len(values) == n
}
