// Package heif reads HEIC and AVIF. The container is read here, since the
// decoders give neither its colour profile nor a size without being started, which
// takes about half a second. They run as WebAssembly, and so need no cgo.
package heif

import (
	"bytes"
	"errors"
	"image"
	"io"
	"slices"

	"github.com/gen2brain/avif"

	"github.com/kerf-cut/kerf/internal/format/imagefile/profile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

// Decoder is a file whose container has been read.
type Decoder struct {
	Size        image.Point // as stored
	Orientation uint8       // as EXIF numbers it. The file's own EXIF data only repeats it.
	Profile     []byte      // ICC
	HighRange   bool        // the levels are PQ or HLG

	*meta
	data  []byte
	cut   bool
	av1   bool
	id    int
	coded image.Point
	crop  image.Rectangle
	// How to read YCbCr, by the numbers of ITU-T H.273.
	matrix, primaries int
	videoRange        bool
	boxed             bool // those are from a box of the coded picture's own
}

// Open reads the container. Decode changes data.
func Open(data []byte) (*Decoder, error) {
	d := &Decoder{data: data, matrix: raster.BT601}
	for b := range boxes(data) {
		if b.kind == "meta" && !b.cut {
			d.meta = readMeta(b.body)
		}
		d.cut = d.cut || b.cut && (b.kind == "mdat" || b.kind == "meta")
	}
	if d.meta == nil && find(data, "moov") != nil {
		return nil, raster.Unsupported("only a video track")
	} else if d.meta == nil {
		return nil, io.ErrUnexpectedEOF
	}
	d.id = value(d.primary)
	tile := d.id
	for _, r := range d.references {
		if r.kind == "dimg" && r.from == d.id {
			tile = r.to
		}
	}
	if d.av1 = d.property(tile, "av1C") != nil; !d.av1 && d.property(tile, "hvcC") == nil {
		return nil, raster.Unsupported("a coding other than HEVC and AV1")
	}
	d.coded = d.sizeOf(d.id)
	d.crop = image.Rectangle{Max: d.coded}
	if colr := streamColour(d.property(tile, "hvcC")); colr != nil { // a box overrules it
		d.readColour(colr)
	}
	for _, p := range slices.Concat(d.properties[tile], d.properties[d.id]) {
		if p.kind == "colr" {
			d.readColour(p.body)
		}
	}
	if d.Profile == nil {
		d.Profile = profile.ForPrimaries(d.primaries)
	}
	d.boxed = slices.ContainsFunc(d.properties[tile], func(p property) bool { return p.kind == "colr" && bytes.HasPrefix(p.body, []byte("nclx")) })
	d.readGeometry()
	d.Size = d.crop.Size()
	return d, nil
}

// Coded returns the size that is decoded, before any cropping.
func (d *Decoder) Coded() image.Point { return d.coded }

func (m *meta) sizeOf(id int) image.Point {
	ispe := m.property(id, "ispe")
	ispe.version()
	return image.Pt(ispe.number(4), ispe.number(4))
}

func (d *Decoder) readColour(colr fields) {
	const pq, hlg = 16, 18
	if string(colr.take(4)) != "nclx" {
		d.Profile = bytes.Clone(colr)
		return
	}
	d.primaries = colr.number(2)
	transfer := colr.number(2)
	d.matrix, d.videoRange, d.HighRange = colr.number(2), colr.number(1)>>7 == 0, transfer == pq || transfer == hlg
}

func (d *Decoder) readGeometry() {
	mirrored, turns := 0, 0 // left to right first, then anticlockwise
	for _, p := range d.properties[d.id] {
		switch body := p.body; p.kind {
		case "irot":
			turns += body.number(1)
		case "imir":
			mirrored, turns = 1-mirrored, 2*(1-body.number(1)&1)-turns
		case "clap":
			var v [4]float64 // width, height, and the centre's offset
			for i := range v {
				v[i] = float64(int32(body.number(4))) / float64(max(body.number(4), 1))
			}
			corner := image.Pt(int((float64(d.coded.X)-v[0])/2+v[2]), int((float64(d.coded.Y)-v[1])/2+v[3]))
			if r := image.Rect(0, 0, int(v[0]+0.5), int(v[1]+0.5)).Add(corner).Intersect(d.crop); !r.Empty() {
				d.crop = r
			}
		}
	}
	d.Orientation = [2][4]uint8{{1, 8, 3, 6}, {2, 5, 4, 7}}[mirrored][turns&3]
}

// Decode returns the main picture at 8 bits a sample. The caller has checked its size.
func (d *Decoder) Decode() (*image.NRGBA, error) {
	decode := d.decodeHEVC
	if d.av1 {
		decode = d.decodeAV1
	}
	// The AV1 decoder gives a blank picture for data that is not there.
	if d.cut {
		return nil, io.ErrUnexpectedEOF
	}
	img, err := decode()
	if err != nil {
		return nil, errors.New("its decoder gives up")
	}
	if img.Rect == d.crop {
		return img, nil
	}
	out := image.NewNRGBA(image.Rectangle{Max: d.Size})
	for y := range d.Size.Y {
		copy(out.Pix[y*out.Stride:][:out.Stride], img.Pix[img.PixOffset(d.crop.Min.X, d.crop.Min.Y+y):])
	}
	return out, nil
}

var errMismatch = errors.New("the decoded picture is not the one described")

func (d *Decoder) decodeAV1() (*image.NRGBA, error) {
	img, err := avif.Decode(bytes.NewReader(d.data))
	if err != nil {
		return nil, err
	}
	var r *raster.Raster
	if m, ok := img.(*image.RGBA); ok {
		r = raster.Of((*image.NRGBA)(m))
	} else if r = raster.Of(img); r == nil {
		return nil, errMismatch
	}
	// Bad data also gives a blank picture.
	if r.Size != d.coded || !slices.ContainsFunc(r.Pix, func(b byte) bool { return b != 0 }) {
		return nil, errMismatch
	}
	return straighten(r)
}

// straighten divides the colours by their alpha.
func straighten(r *raster.Raster) (*image.NRGBA, error) {
	r.Premultiplied = true
	display, err := r.Display(nil, []raster.Range{{White: r.Full}})
	if err != nil {
		return nil, err
	}
	return display.Image(), nil
}
