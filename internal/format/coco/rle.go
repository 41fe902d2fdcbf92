package coco

import (
	"encoding/json"
	"errors"
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/rle"
)

// runLengths is a set of pixels as COCO's run lengths. They go down the columns, and
// begin with a run outside the set, which may be empty.
type runLengths struct {
	Size   [2]jsonfile.Length `json:"size"` // height, width
	Counts counts             `json:"counts"`
}

// counts is read from a list or from COCO's packed string, and written packed.
type counts []int

// In the string each count, from the fourth on less the count two before, is
// cut into groups of five bits from the low end.
const (
	groupBits = 5
	groupMask = 1<<groupBits - 1
	signBit   = 0x10 // in the last group
	moreBit   = 0x20
	groupZero = '0'
	maxGroups = 7 // enough for any picture that can be opened
)

func (c counts) MarshalText() ([]byte, error) {
	var text []byte
	for i, v := range c {
		if i > 2 {
			v -= c[i-2]
		}
		for more := true; more; {
			group := byte(v & groupMask)
			v >>= groupBits
			if more = v != -int(group&signBit)/signBit; more {
				group |= moreBit
			}
			text = append(text, groupZero+group)
		}
	}
	return text, nil
}

var errBadCounts = errors.New("the run lengths are damaged")

func (c *counts) UnmarshalJSON(data []byte) error {
	*c = nil
	var text string
	if json.Unmarshal(data, &text) != nil {
		var list []jsonfile.Length
		err := json.Unmarshal(data, &list)
		for _, n := range list {
			*c = append(*c, int(n))
		}
		return err
	}
	v, groups := 0, 0
	for _, char := range []byte(text) {
		group := int(char) - groupZero
		if group < 0 || group > moreBit|groupMask || groups == maxGroups {
			return errBadCounts
		}
		v |= group & groupMask << (groupBits * groups)
		groups++
		if group&moreBit != 0 {
			continue
		}
		if group&signBit != 0 {
			v |= -1 << (groupBits * groups)
		}
		if n := len(*c); n > 2 {
			v += (*c)[n-2]
		}
		*c = append(*c, v)
		v, groups = 0, 0
	}
	if groups > 0 {
		return errBadCounts
	}
	return nil
}

// decodeRuns reads the text of run lengths for a picture of the given size.
func decodeRuns(text []byte, size image.Point) (rle.Mask, error) {
	var r runLengths
	if json.Unmarshal(text, &r) != nil {
		return rle.Mask{}, errBadCounts
	}
	if have := jsonfile.Size(r.Size[1], r.Size[0]); have != size {
		return rle.Mask{}, fmt.Errorf("the run lengths have a size of %d×%d, but the image has %d×%d", have.X, have.Y, size.X, size.Y)
	}
	var columns []image.Rectangle
	var bounds image.Rectangle
	at, h := 0, size.Y
	for i, n := range r.Counts {
		if n < 0 || n > size.X*h-at {
			return rle.Mask{}, errBadCounts
		}
		for j := at; i%2 == 1 && j < at+n; {
			column := image.Rect(j/h, j%h, j/h+1, min(h, j%h+at+n-j))
			columns, bounds, j = append(columns, column), bounds.Union(column), j+column.Dy()
		}
		at += n
	}
	if at != size.X*h {
		return rle.Mask{}, errBadCounts
	}
	return annotation.Draw(bounds, func(canvas *image.Gray) {
		for _, c := range columns {
			for y := c.Min.Y; y < c.Max.Y; y++ {
				canvas.Pix[canvas.PixOffset(c.Min.X, y)] = 255
			}
		}
	}), nil
}

// encodeRuns returns the text of a mask’s run lengths, with its counts as a list or else packed.
func encodeRuns(region rle.Mask, size image.Point, asList bool) []byte {
	r := runLengths{Size: [2]jsonfile.Length{jsonfile.Length(size.Y), jsonfile.Length(size.X)}}
	img, end := region.Alpha(), 0 // of the last run, counted down the columns
	bounds := img.Rect.Intersect(image.Rectangle{Max: size})
	for x := bounds.Min.X; x < bounds.Max.X; x++ {
		for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
			if img.Pix[img.PixOffset(x, y)] == 0 {
				continue
			}
			at := x*size.Y + y
			if at > end || r.Counts == nil {
				r.Counts = append(r.Counts, at-end, 0)
			}
			r.Counts[len(r.Counts)-1]++
			end = at + 1
		}
	}
	if end < size.X*size.Y {
		r.Counts = append(r.Counts, size.X*size.Y-end)
	}
	if asList {
		return jsonfile.Fields{{Key: "size", Value: jsonfile.Value(r.Size)}, {Key: "counts", Value: jsonfile.Value([]int(r.Counts))}}.Text()
	}
	return jsonfile.Value(r)
}
