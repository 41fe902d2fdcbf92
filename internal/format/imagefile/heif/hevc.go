package heif

import (
	"bytes"
	"encoding/binary"
	"image"
	"slices"
	"strings"

	"github.com/gen2brain/heic"

	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

// decodeHEVC gets round the gaps in the heic module by editing the container. That
// module drops alpha, knows few brands, and reads all YCbCr as JPEG's.
func (d *Decoder) decodeHEVC() (*image.NRGBA, error) {
	copy(find(d.data, "ftyp"), "heic")
	alphaID, tiled := d.alpha(), d.property(d.id, "hvcC") == nil
	for id, properties := range d.properties {
		for _, p := range properties {
			const chromaFormat, fullChroma = 16, 3
			if (id == d.id || id == alphaID) && (p.kind == "irot" || p.kind == "imir" || p.kind == "clap") {
				clear(p.link) // Kerf applies these
			} else if tiled && p.kind == "pixi" && len(p.body) > 4 && p.body[4] == 1 {
				clear(p.link) // it has one channel, and libheif joins no tiles as grey
			} else if p.kind == "hvcC" && len(p.body) > chromaFormat && (tiled || p.body[chromaFormat]&3 != 0) {
				p.body[chromaFormat] |= fullChroma // libheif upsamples in any case, and would downsample again
			}
		}
	}
	// libheif joins tiles in RGB, and converts back at full range: as JPEG does, unless only the stream names a matrix.
	if d.videoRange = d.videoRange && !tiled; tiled && d.boxed {
		d.matrix = raster.BT601
	}
	img, err := d.decodeItem(d.id)
	if err != nil || alphaID == 0 {
		return img, err
	}
	d.matrix, d.videoRange = raster.BT601, false
	alpha, err := d.decodeItem(alphaID)
	if err != nil {
		return nil, err
	}
	for i := 0; i < len(img.Pix); i += 4 {
		img.Pix[i+3] = alpha.Pix[i+1]
	}
	if slices.Contains(d.references, reference{"prem", d.id, alphaID}) {
		return straighten(raster.Of(img))
	}
	return img, nil
}

// alpha returns the id of the main picture's alpha plane, or 0.
func (d *Decoder) alpha() int {
	for _, r := range d.references {
		kind := strings.TrimLeft(string(d.property(r.from, "auxC")), "\x00")
		isAlpha := strings.HasPrefix(kind, "urn:mpeg:hevc:2015:auxid:1\x00") || strings.Contains(kind, "auxiliary:alpha")
		if r.kind == "auxl" && r.to == d.id && isAlpha && d.sizeOf(r.from) == d.coded {
			return r.from
		}
	}
	return 0
}

func (d *Decoder) decodeItem(id int) (*image.NRGBA, error) {
	// libheif pads rows to 64 samples, and the module makes room only for the stated width.
	const leastRow = 64
	// It also takes deep samples for bytes, unless libheif had to convert them.
	const lumaDepth, identity = 17, 0
	extraBits, sampleSize := 0, 1
	if config := d.property(id, "hvcC"); len(config) > lumaDepth && config[lumaDepth]&7 != 0 && d.matrix != identity {
		extraBits, sampleSize = int(config[lumaDepth]&7), 2
	}
	setValue(d.primary, id)
	width := d.property(id, "ispe")[4:8]
	setValue(width, sampleSize*max(d.coded.X, leastRow))
	defer setValue(width, d.coded.X)

	img, err := heic.Decode(bytes.NewReader(d.data))
	if err != nil {
		return nil, err
	}
	var row func(dst []byte, y int)
	switch m := img.(type) {
	case *image.YCbCr:
		mendStart(m.Y, m.YStride)
		if m.SubsampleRatio != image.YCbCrSubsampleRatio444 {
			return nil, errMismatch
		}
		narrow(m.YStride, extraBits, m.Y, m.Cb, m.Cr)
		mendBorder(m.Cb, m.CStride, d.coded)
		mendBorder(m.Cr, m.CStride, d.coded)
		row = raster.YCbCrRows(m, d.matrix, d.videoRange)
	case *image.Gray:
		mendStart(m.Pix, m.Stride)
		narrow(m.Stride, extraBits, m.Pix)
		neutral := bytes.Repeat([]byte{128}, d.coded.X)
		row = raster.YCbCrRows(&image.YCbCr{Y: m.Pix, YStride: m.Stride, Cb: neutral, Cr: neutral}, d.matrix, d.videoRange)
	case *image.NRGBA:
		mendStart(m.Pix, m.Stride)
		row = func(dst []byte, y int) { copy(dst, m.Pix[y*m.Stride:]) }
	default:
		return nil, errMismatch
	}
	out := image.NewNRGBA(image.Rectangle{Max: d.coded})
	for y := range d.coded.Y {
		row(out.Pix[y*out.Stride:][:out.Stride], y)
	}
	return out, nil
}

// narrow rewrites rows of little-endian samples as bytes, if they have more than 8 bits.
func narrow(stride, extraBits int, planes ...[]byte) {
	for _, plane := range planes {
		for row := range slices.Chunk(plane, stride) {
			for x := 0; x < stride/2 && extraBits > 0; x++ {
				row[x] = byte(binary.LittleEndian.Uint16(row[2*x:]) >> extraBits)
			}
		}
	}
}

// mendStart takes the first samples from the row below. The module frees its
// picture before it returns it, and the allocator writes over them.
func mendStart(plane []byte, stride int) {
	const overwritten = 24
	copy(plane[:overwritten], plane[stride:])
}

// mendBorder takes the outermost chroma from just inside: libheif 1.18 upsamples it
// from the wrong place.
func mendBorder(plane []byte, stride int, size image.Point) {
	if min(size.X, size.Y) < 3 {
		return
	}
	for row := range slices.Chunk(plane, stride) {
		row[0], row[size.X-1] = row[1], row[size.X-2]
	}
	copy(plane[:stride], plane[stride:])
	copy(plane[(size.Y-1)*stride:][:stride], plane[(size.Y-2)*stride:])
}
