// Package profile converts colours to sRGB by their ICC profile, and makes the
// profiles of colour spaces that files only name.
package profile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/kovidgoyal/imaging/prism/meta/icc"
)

// The colour spaces that a profile's header may name.
const (
	RGB  = "RGB "
	CMYK = "CMYK"
)

// Space returns the colour space that a profile is for.
func Space(profile []byte) string {
	if len(profile) < 20 {
		return ""
	}
	return string(profile[16:20])
}

// Transform converts 8-bit colours to sRGB, and clips those that lie outside it.
// The profile is evaluated once, into tables.
type Transform struct {
	matrix *matrix
	grid   *grid
}

// New returns the transform for an RGB or CMYK profile. It is nil if the profile
// is sRGB in all but name.
func New(data []byte) (t *Transform, err error) {
	// The library is other people's code, run on any bytes at all.
	defer func() {
		if r := recover(); r != nil {
			t, err = nil, fmt.Errorf("%v", r)
		}
	}()
	if err := checkTags(data); err != nil {
		return nil, err
	}
	p, err := icc.DecodeProfile(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	inputs := 3
	if Space(data) == CMYK {
		inputs = 4
	}
	shaper := inputs == 3 && !bytes.Contains(data[:tagTable+tagEntry*tagCount(data)], []byte("A2B"))
	// Paper and ink reach neither white nor black, and are shown as if they did.
	pipeline, err := p.CreateTransformerToSRGB(icc.RelativeColorimetricRenderingIntent, !shaper, inputs, !shaper, false, true)
	if err != nil {
		return nil, err
	}
	if t = new(Transform); shaper {
		t.matrix = newMatrix(pipeline)
	} else {
		t.grid = newGrid(pipeline, inputs)
	}
	if inputs == 3 && t.changesNothing() {
		return nil, nil
	}
	return t, nil
}

const tagTable, tagEntry = 132, 12

func tagCount(data []byte) int { return int(binary.BigEndian.Uint32(data[tagTable-4:])) }

// checkTags keeps the library from allocating whatever a profile's table claims.
func checkTags(data []byte) error {
	const mostTags = 256
	if len(data) < tagTable || tagCount(data) > min(mostTags, (len(data)-tagTable)/tagEntry) {
		return errors.New("its table of tags is incomplete")
	}
	for i := range tagCount(data) {
		entry := data[tagTable+tagEntry*i:]
		offset, size := int(binary.BigEndian.Uint32(entry[4:])), int(binary.BigEndian.Uint32(entry[8:]))
		if offset < tagTable || offset+size > len(data) {
			return errors.New("a tag lies outside it")
		}
	}
	return nil
}

// changesNothing allows for the rounding in sRGB's many profiles, which shows
// most in the dark channel of a vivid colour.
func (t *Transform) changesNothing() bool {
	const rounding = 2
	levels := []uint8{32, 64, 128, 192, 240}
	for i := range 5 * 5 * 5 {
		before := []uint8{levels[i%5], levels[i/5%5], levels[i/25], 255}
		after := bytes.Clone(before)
		t.Apply(after)
		for c := range 3 {
			if max(before[c], after[c])-min(before[c], after[c]) > rounding {
				return false
			}
		}
	}
	return true
}

// Apply converts RGBA pixels in place, by an RGB profile. Transparent ones stay.
func (t *Transform) Apply(pix []byte) {
	for ; len(pix) >= 4; pix = pix[4:] {
		switch {
		case pix[3] == 0:
		case t.matrix != nil:
			pix[0], pix[1], pix[2] = t.matrix.convert(pix[0], pix[1], pix[2])
		default:
			pix[0], pix[1], pix[2] = t.grid.convert([4]uint8{pix[0], pix[1], pix[2]})
		}
	}
}

// Ink converts one colour by a CMYK profile.
func (t *Transform) Ink(c, m, y, k uint8) (r, g, b uint8) {
	return t.grid.convert([4]uint8{c, m, y, k})
}

// FromSRGB returns the colour that an RGB profile shows most like the given one.
func (t *Transform) FromSRGB(want [3]uint8) [3]uint8 {
	miss := func(c [3]uint8) (sum int) {
		var shown [3]int
		if t.matrix != nil {
			shown = t.matrix.unclipped(c)
		} else {
			r, g, b := t.grid.convert([4]uint8{c[0], c[1], c[2]})
			shown = [3]int{int(r), int(g), int(b)}
		}
		for i, v := range want {
			sum += (shown[i] - int(v)) * (shown[i] - int(v))
		}
		return sum
	}
	best, least := want, miss(want)
	for step := 32; step > 0; {
		from := best
		for move := range 27 {
			var c [3]uint8
			for i, direction := range [3]int{move % 3, move / 3 % 3, move / 9} {
				c[i] = uint8(min(max(int(from[i])+step*(direction-1), 0), math.MaxUint8))
			}
			if m := miss(c); m < least {
				best, least = c, m
			}
		}
		if best == from {
			step /= 2
		}
	}
	return best
}
