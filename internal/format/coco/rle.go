package coco

import (
	"encoding/json"
	"errors"
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/files/jsonfile"
)

// rle is a set of pixels as COCO's run lengths. They go down the columns, and
// begin with a run outside the set, which may be empty.
type rle struct {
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

// paint sets the pixels of the runs to value.
func (r *rle) paint(mask *image.Gray, value uint8) error {
	w, h := mask.Rect.Dx(), mask.Rect.Dy()
	if r.Size != [2]jsonfile.Length{jsonfile.Length(h), jsonfile.Length(w)} {
		return fmt.Errorf("the run lengths have a size of %d×%d, but the image has %d×%d", r.Size[1], r.Size[0], w, h)
	}
	at := 0
	for i, n := range r.Counts {
		if n < 0 || n > w*h-at {
			return errBadCounts
		}
		if i%2 == 1 {
			for j := at; j < at+n; j++ {
				mask.Pix[j%h*w+j/h] = value
			}
		}
		at += n
	}
	if at != w*h {
		return errBadCounts
	}
	return nil
}

// region is the pixels of one label.
type region struct {
	rle
	area   int
	bounds image.Rectangle
	end    int // of its last run, counted down the columns
}

// regions encodes every label of a mask in one pass. Absent labels have no area.
func regions(mask *image.Gray) *[256]region {
	all := new([256]region)
	w, h := mask.Rect.Dx(), mask.Rect.Dy()
	for x := range w {
		for y := 0; y < h; {
			top, v := y, mask.Pix[y*w+x]
			for y < h && mask.Pix[y*w+x] == v {
				y++
			}
			all[v].add(x*h+top, image.Rect(x, top, x+1, y))
		}
	}
	for i := range all {
		r := &all[i]
		r.Size = [2]jsonfile.Length{jsonfile.Length(h), jsonfile.Length(w)}
		if r.end < w*h {
			r.Counts = append(r.Counts, w*h-r.end)
		}
	}
	return all
}

// add appends a part of one column, which begins at the given position.
func (r *region) add(at int, run image.Rectangle) {
	if at == r.end && at > 0 { // the run goes on from the foot of the last column
		r.Counts[len(r.Counts)-1] += run.Dy()
	} else {
		r.Counts = append(r.Counts, at-r.end, run.Dy())
	}
	r.end = at + run.Dy()
	r.area += run.Dy()
	r.bounds = r.bounds.Union(run)
}
