package project

import (
	"cmp"
	"errors"
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/rle"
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
	ID       int      `json:"id"`
	Class    *int     `json:"class"`
	Source   int      `json:"source,omitzero"`
	Crowd    bool     `json:"crowd,omitzero"`
	Hidden   bool     `json:"hidden,omitzero"`
	Checked  bool     `json:"checked,omitzero"`
	Given    bool     `json:"given,omitzero"`
	Label    int      `json:"label,omitzero"`
	Shared   bool     `json:"shared,omitzero"`
	Snap     bool     `json:"snap,omitzero"`
	Box      []int    `json:"box,omitempty"`
	Lasso    [][]int  `json:"lasso,omitempty"`
	Doubt    float64  `json:"doubt,omitzero"`
	Settings Settings `json:"settings,omitzero"`
	marksRecord
	Locked     bool              `json:"locked,omitzero"`
	Attributes map[string]string `json:"attributes,omitempty"`
	Outline    Outline           `json:"outline,omitzero"`
	Spared     rle.Mask          `json:"spared,omitzero"`
	Size       int               `json:"size,omitzero"`
	Avoid      rle.Mask          `json:"avoid,omitzero"`
	Base       rle.Mask          `json:"base,omitzero"` // absent where nothing has changed it
	Painted    rle.Mask          `json:"painted,omitzero"`
	Erased     rle.Mask          `json:"erased,omitzero"`
	Claim      *rle.Mask         `json:"claim,omitempty"` // absent where it equals the mask
	Mask       *rle.Mask         `json:"mask,omitempty"`  // absent while the object is due
}

type marksRecord struct {
	For     rle.Mask       `json:"for,omitzero"`
	Against rle.Mask       `json:"against,omitzero"`
	Strokes []strokeRecord `json:"strokes,omitempty"`
}

func newMarksRecord(m Marks) marksRecord {
	return marksRecord{m.For, m.Against, strokeRecords(m.Strokes)}
}

func (r marksRecord) marks() Marks { return Marks{r.For, r.Against, strokesOf(r.Strokes)} }

func (r marksRecord) check(picture image.Rectangle) error {
	if !r.For.Bounds().Union(r.Against.Bounds()).In(picture) {
		return errOutside
	}
	return checkStrokes(r.Strokes)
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
		Label: o.Label, Box: boxRecord(o.Box), Lasso: pointRecords(o.Lasso), Doubt: o.Doubt, marksRecord: newMarksRecord(o.Marks),
		Shared: o.Shared, Snap: o.Snap, Settings: o.Settings, Painted: o.Painted, Erased: o.Erased, Size: o.Size, Avoid: o.Avoid,
		Spared: o.Spared, Locked: o.Locked, Attributes: o.Attributes, Outline: o.Outline,
	}
	if o.Due || o.IsCut() {
		r.Base = o.Base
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
		Label: r.Label, Box: boxOf(r.Box), Lasso: pointsOf(r.Lasso), Doubt: r.Doubt, Marks: r.marks(),
		Shared: r.Shared, Snap: r.Snap, Settings: r.Settings, Base: r.Base, Painted: r.Painted, Erased: r.Erased, Due: r.Mask == nil,
		Size: r.Size, Avoid: r.Avoid, Spared: r.Spared, Locked: r.Locked, Attributes: r.Attributes, Outline: r.Outline,
	}
	if r.Mask != nil {
		if o.Mask, o.Claim = *r.Mask, *r.Mask; r.Claim != nil {
			o.Claim = *r.Claim
		}
		if o.Given && !o.IsCut() {
			o.Base = o.Claim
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
	case !r.Outline.valid():
		return errors.New(`its "outline" needs polygons of three points or more, and a "rule" of 0 or 1`)
	case r.Size < 0:
		return errors.New(`its "size" is negative`)
	case r.Label < 0 || r.Label > maxID:
		return fmt.Errorf(`its "label" must be from 1 to %d`, maxID)
	}
	for _, region := range []*rle.Mask{&r.Avoid, &r.Spared, &r.Base, &r.Painted, &r.Erased, r.Claim, r.Mask} {
		if region != nil && !region.Bounds().In(picture) {
			return errOutside
		}
	}
	return cmp.Or(checkPoints(r.Lasso), r.marksRecord.check(picture), r.Settings.check())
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

func pointRecords(points []image.Point) (records [][]int) {
	for _, point := range points {
		records = append(records, []int{point.X, point.Y})
	}
	return records
}

func pointsOf(records [][]int) (points []image.Point) {
	for _, xy := range records {
		points = append(points, image.Pt(xy[0], xy[1]))
	}
	return points
}

func strokeRecords(strokes []segment.Stroke) (records []strokeRecord) {
	for _, s := range strokes {
		records = append(records, strokeRecord{Label: &s.Label, Erase: s.Erase, Radius: s.Radius, Points: append([][]int{}, pointRecords(s.Points)...)})
	}
	return records
}

func strokesOf(records []strokeRecord) (strokes []segment.Stroke) {
	for _, s := range records {
		strokes = append(strokes, segment.Stroke{Label: *s.Label, Erase: s.Erase, Radius: s.Radius, Points: pointsOf(s.Points)})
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
	return checkPoints(s.Points)
}

func checkPoints(points [][]int) error {
	for i, p := range points {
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
