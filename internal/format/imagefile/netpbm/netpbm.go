// Package netpbm reads PBM, PGM and PPM, as text or binary, and PAM. The library for it drops first samples that look like white space.
package netpbm

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

// Decoder is a file whose header has been read.
type Decoder struct {
	Size image.Point

	in             *bufio.Reader
	err            error // the first
	variant        byte  // the digit after the P
	bands, highest int
	tuple          string // PAM's name for the bands
}

// Open reads the header of a file that begins with P1 to P7.
func Open(r io.Reader) (*Decoder, error) {
	d := &Decoder{in: bufio.NewReader(r), bands: 1, highest: 1}
	d.next()
	if d.variant = d.next(); d.variant == '7' {
		d.readFields()
	} else {
		d.Size = image.Pt(d.number(), d.number())
		if !d.bilevel() {
			d.highest = d.number()
		}
		if d.variant == '3' || d.variant == '6' {
			d.bands = 3
		}
	}
	if d.err == nil && (d.highest < 1 || d.highest > math.MaxUint16 || d.bands < 1) {
		return nil, errors.New("the depth is out of range")
	}
	return d, d.err
}

func (d *Decoder) readFields() {
	for d.err == nil {
		switch d.word() {
		case "WIDTH":
			d.Size.X = d.number()
		case "HEIGHT":
			d.Size.Y = d.number()
		case "DEPTH":
			d.bands = d.number()
		case "MAXVAL":
			d.highest = d.number()
		case "TUPLTYPE":
			d.tuple = d.word()
		case "ENDHDR":
			return
		}
	}
}

func (d *Decoder) bilevel() bool { return d.variant == '1' || d.variant == '4' }

func (d *Decoder) fail(err error) {
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if d.err == nil {
		d.err = err
	}
}

func (d *Decoder) next() byte {
	b, err := d.in.ReadByte()
	d.fail(err)
	return b
}

func (d *Decoder) skipComment() {
	for b := d.next(); b != '\n' && b != '\r' && d.err == nil; {
		b = d.next()
	}
}

// letter returns the next byte that is no white space and in no comment.
func (d *Decoder) letter() byte {
	for {
		if b := d.next(); b == '#' {
			d.skipComment()
		} else if b > ' ' || d.err != nil {
			return b
		}
	}
}

// word also takes the one byte of white space, or the comment, that ends the word.
func (d *Decoder) word() string {
	const longest = 64
	word := append(make([]byte, 0, longest), d.letter())
	for len(word) < longest {
		b, err := d.in.ReadByte()
		if b == '#' {
			d.skipComment()
		}
		if err != nil || b <= ' ' || b == '#' {
			break
		}
		word = append(word, b)
	}
	return string(word)
}

func (d *Decoder) number() int {
	word := d.word()
	n, err := strconv.ParseUint(word, 10, 31)
	if err != nil {
		d.fail(fmt.Errorf("%.12q is not a number", word))
	}
	return int(n)
}

// Decode reads the samples. The caller has checked the Size.
func (d *Decoder) Decode() (image.Image, error) {
	r := &raster.Raster{Size: d.Size, Bands: d.bands, Width: 1, Full: float64(d.highest)}
	if d.highest > 255 {
		r.Width = 2
	}
	if d.bands == 3 || d.bands == 4 && strings.HasPrefix(d.tuple, "RGB") {
		r.Model = raster.RGB
	} else if d.bands >= 4 && strings.HasPrefix(d.tuple, "CMYK") {
		r.Model = raster.CMYK
	}
	if strings.HasSuffix(d.tuple, "_ALPHA") && (r.Model == raster.Channels || d.bands > 2+int(r.Model)) {
		r.Alpha = d.bands - 1
	}
	if err := r.Allocate(); err != nil {
		return nil, err
	}
	switch {
	case d.bilevel():
		d.readBits(r.Pix)
		r.Full = 255
	case d.variant <= '3':
		for i := 0; i < len(r.Pix) && d.err == nil; i += r.Width {
			v := min(d.number(), d.highest)
			r.Pix[i] = byte(v >> 8)
			r.Pix[i+r.Width-1] = byte(v)
		}
	default:
		_, err := io.ReadFull(d.in, r.Pix)
		d.fail(err)
	}
	if d.err != nil {
		return nil, d.err
	}
	return r.Plain(), nil
}

// readBits makes 0 white and leaves 1 black.
func (d *Decoder) readBits(pix []byte) {
	var held byte
	for i := 0; i < len(pix) && d.err == nil; i++ {
		if d.variant == '1' {
			held = d.letter() << 7
		} else if held <<= 1; i%d.Size.X%8 == 0 {
			held = d.next()
		}
		pix[i] = held>>7 - 1
	}
}
