// Package jpeg decodes baseline and progressive JPEG (ITU-T T.81). Unlike
// image/jpeg it takes what libjpeg takes: any sampling factors, tables that are
// left out or kept elsewhere, stray bytes, and no end marker.
package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

// The markers, by the standard's names.
const (
	sof0  = 0xc0 // baseline
	sof2  = 0xc2 // progressive
	dht   = 0xc4
	rst0  = 0xd0
	rst7  = 0xd7
	soi   = 0xd8
	eoi   = 0xd9
	sos   = 0xda
	dqt   = 0xdb
	dnl   = 0xdc
	dri   = 0xdd
	app0  = 0xe0
	app1  = 0xe1
	app2  = 0xe2
	app14 = 0xee
)

// maxScans bounds the time that a progressive file can ask for. Encoders write about ten.
const maxScans = 256

// Decoder is a file whose header has been read.
type Decoder struct {
	Size       image.Point
	Components int
	Exif       []byte
	Profile    []byte     // ICC
	Resolution [2]float64 // dots per inch, or zero
	// Damaged says that decoding met bad data, and went on as libjpeg does.
	Damaged bool

	rest        []byte // what is still to be read
	progressive bool
	jfif        bool
	adobe       []byte // Adobe's segment, if there is one
	profile     map[byte][]byte
	quant       [4]*[64]uint16
	dc, ac      [4]*huffman
	interval    int // MCUs between restart markers

	frame
}

// Open reads a file up to its first scan. tables, unless nil, is a stream with
// the tables that the file leaves out, as TIFF keeps it.
func Open(data, tables []byte) (*Decoder, error) {
	d := &Decoder{rest: tables}
	if _, err := d.nextScan(); err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	d.rest = data
	switch found, err := d.nextScan(); {
	case err != nil:
		return nil, err
	case !found || d.Components == 0:
		return nil, errors.New("it holds no picture")
	}
	if d.Size.Y == 0 { // a scanner may learn the height only at the end
		if i := bytes.Index(d.rest, []byte{0xff, dnl, 0, 4}); i >= 0 && i+6 <= len(d.rest) {
			d.Size.Y = int(binary.BigEndian.Uint16(d.rest[i+4:]))
		}
	}
	for i := range len(d.profile) {
		d.Profile = append(d.Profile, d.profile[byte(i+1)]...)
	}
	return d, nil
}

// Image decodes the picture as grey, NRGBA or CMYK.
func (d *Decoder) Image() (image.Image, error) {
	bounds := image.Rectangle{Max: d.Size}
	switch d.Components {
	case 1:
		pix, err := d.Samples(false)
		return &image.Gray{Pix: pix, Stride: d.Size.X, Rect: bounds}, err
	case 3:
		named := d.components[0].id == 'R' && d.components[1].id == 'G' && d.components[2].id == 'B'
		pix, err := d.Samples(d.jfif || d.adobe != nil && d.adobe[11] != 0 || d.adobe == nil && !named)
		return &image.NRGBA{Pix: pix, Stride: 4 * d.Size.X, Rect: bounds}, err
	case 4:
		// Inks are stored inverted, as Photoshop began. YCCK inverts three once more.
		ycck := d.adobe != nil && d.adobe[11] != 0
		pix, err := d.Samples(ycck)
		for i := range pix {
			if !ycck || i%4 == 3 {
				pix[i] = ^pix[i]
			}
		}
		return &image.CMYK{Pix: pix, Stride: 4 * d.Size.X, Rect: bounds}, err
	}
	return nil, raster.Unsupported("two components")
}

// Samples decodes the picture: a byte a pixel for one component, and otherwise
// four, the spare ones 255. With ycbcr, the first three are converted to RGB.
func (d *Decoder) Samples(ycbcr bool) ([]byte, error) {
	d.layOut(d.Size, ycbcr)
	for n := 0; ; n++ {
		s, err := d.readScanHeader()
		if err != nil {
			return nil, err
		}
		if !d.progressive && len(s.parts) == d.Components && n == 0 {
			return d.pix, d.stream(s)
		}
		if err := s.decode(nil); err != nil {
			return nil, err
		}
		// Whatever follows the last coefficient does not matter.
		if !slices.ContainsFunc(d.components, func(c *component) bool { return c.finished != 1<<64-1 }) {
			break
		}
		if found, err := d.nextScan(); err != nil {
			return nil, err
		} else if !found {
			break
		}
		if n == maxScans {
			return nil, raster.Unsupported(fmt.Sprintf("more than %d scans", maxScans))
		}
	}
	d.renderAll()
	return d.pix, nil
}

// nextMarker passes over anything that is no marker. It returns 0 at the end of the file.
func (d *Decoder) nextMarker() byte {
	for {
		i := bytes.IndexByte(d.rest, 0xff)
		if i < 0 || i+1 == len(d.rest) {
			d.rest = nil
			return 0
		}
		if d.rest = d.rest[i+1:]; d.rest[0] != 0 && d.rest[0] != 0xff {
			marker := d.rest[0]
			d.rest = d.rest[1:]
			return marker
		}
	}
}

func (d *Decoder) segment() ([]byte, error) {
	if len(d.rest) < 2 {
		return nil, io.ErrUnexpectedEOF
	}
	n := max(int(binary.BigEndian.Uint16(d.rest)), 2)
	if n > len(d.rest) {
		return nil, io.ErrUnexpectedEOF
	}
	body := d.rest[2:n]
	d.rest = d.rest[n:]
	return body, nil
}

// nextScan reads segments up to a scan's header, or to the end marker.
func (d *Decoder) nextScan() (found bool, err error) {
	for {
		switch marker := d.nextMarker(); {
		case marker == 0:
			return false, io.ErrUnexpectedEOF
		case marker == sos || marker == eoi:
			return marker == sos, nil
		case marker >= sof0 && (marker < rst0 || marker > soi): // the others have no body
			body, err := d.segment()
			if err == nil {
				err = d.take(marker, body)
			}
			if err != nil {
				return false, err
			}
		}
	}
}

func (d *Decoder) take(marker byte, body []byte) error {
	const exif, icc = "Exif\x00", "ICC_PROFILE\x00"
	begins := func(prefix string, more int) bool {
		return len(body) >= len(prefix)+more && string(body[:len(prefix)]) == prefix
	}
	switch {
	case marker <= sof2:
		d.progressive = marker == sof2
		return d.readFrameHeader(body)
	case marker == dht:
		return d.readHuffman(body)
	case marker <= 0xc7:
		return raster.Unsupported("lossless or hierarchical coding")
	case marker <= 0xcf:
		return raster.Unsupported("arithmetic coding")
	case marker == 0xf7:
		return raster.Unsupported("JPEG-LS coding")
	case marker == dqt:
		return d.readQuant(body)
	case marker == dri && len(body) >= 2:
		d.interval = int(binary.BigEndian.Uint16(body))
	case marker == app0 && begins("JFIF\x00", 0):
		if d.jfif = true; len(body) >= 12 {
			for i := range d.Resolution {
				d.Resolution[i] = map[byte]float64{1: 1, 2: 2.54}[body[7]] * float64(max(binary.BigEndian.Uint16(body[8+2*i:]), 1))
			}
		}
	case marker == app1 && begins(exif, 1) && d.Exif == nil:
		d.Exif = body[len(exif)+1:]
	case marker == app2 && begins(icc, 2):
		if d.profile == nil {
			d.profile = map[byte][]byte{}
		}
		d.profile[max(body[len(icc)], 1)] = body[len(icc)+2:]
	case marker == app14 && begins("Adobe", 7):
		d.adobe = body
	}
	return nil
}

func (d *Decoder) readFrameHeader(body []byte) error {
	switch {
	case d.Components != 0:
		return errors.New("it has two frame headers")
	case len(body) < 6 || body[5] == 0 || len(body) < 6+3*int(body[5]):
		return errors.New("the frame header is too short")
	case body[0] != 8:
		return raster.Unsupported(fmt.Sprintf("%d-bit samples", body[0]))
	case body[5] > 4:
		return raster.Unsupported(fmt.Sprintf("%d components", body[5]))
	}
	d.Size = image.Pt(int(binary.BigEndian.Uint16(body[3:])), int(binary.BigEndian.Uint16(body[1:])))
	d.Components = int(body[5])
	for p := range slices.Chunk(body[6:][:3*d.Components], 3) {
		c := &component{id: p[0], h: int(p[1] >> 4), v: int(p[1] & 15), table: p[2]}
		if min(c.h, c.v) < 1 || max(c.h, c.v) > 4 || c.table > 3 {
			return errors.New("a component's sampling or table is out of range")
		}
		if d.Components == 1 {
			c.h, c.v = 1, 1
		}
		d.components = append(d.components, c)
	}
	return nil
}

func (d *Decoder) readQuant(body []byte) error {
	for len(body) > 0 {
		width, id := 1+min(int(body[0]>>4), 1), body[0]&15
		if id > 3 || len(body) < 1+64*width {
			return errors.New("a quantisation table is malformed")
		}
		table := new([64]uint16)
		for i, b := range body[1:][:64*width] {
			k := zigzag[i/width]
			table[k] = table[k]<<8 | uint16(b)
		}
		d.quant[id], body = table, body[1+64*width:]
	}
	return nil
}
