package heif

import (
	"bytes"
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
	for _, properties := range d.properties {
		for _, p := range properties {
			if p.kind == "irot" || p.kind == "imir" || p.kind == "clap" {
				clear(p.link) // Kerf applies these
			}
		}
	}
	alphaID := d.alpha()
	img, err := d.decodeItem(d.id)
	if err != nil || alphaID == 0 {
		return img, err
	}
	d.videoRange = false
	alpha, err := d.decodeItem(alphaID)
	if err != nil {
		return nil, err
	}
	for i := 0; i < len(img.Pix); i += 4 {
		img.Pix[i+3] = alpha.Pix[i+1]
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
	// libheif pads rows to 64 samples, which the module makes no room for unless it
	// takes the picture to be twice that wide.
	const leastRow = 64
	setValue(d.primary, id)
	width := d.property(id, "ispe")[4:8]
	setValue(width, max(d.coded.X, 2*leastRow))
	defer setValue(width, d.coded.X)
	stride := func(samples int) int { return (max(samples, leastRow) + 15) &^ 15 }

	img, err := heic.Decode(bytes.NewReader(d.data))
	if err != nil {
		return nil, err
	}
	out := image.NewNRGBA(image.Rectangle{Max: d.coded})
	var row func(dst []byte, y int)
	switch m := img.(type) {
	case *image.YCbCr:
		if d.coded.X < 2*leastRow {
			planes, rows := slices.Concat(m.Y, m.Cb, m.Cr), len(m.Cb)/m.CStride
			m.YStride, m.CStride = stride(d.coded.X), stride(m.COffset(d.coded.X-1, 0)+1)
			m.Y, m.Cb = planes, planes[m.YStride*d.coded.Y:]
			m.Cr = m.Cb[m.CStride*rows:]
		}
		row = raster.YCbCrRows(m, d.matrix, d.videoRange)
	case *image.Gray:
		neutral := bytes.Repeat([]byte{128}, d.coded.X)
		row = raster.YCbCrRows(&image.YCbCr{Y: m.Pix, YStride: stride(d.coded.X), Cb: neutral, Cr: neutral}, d.matrix, d.videoRange)
	case *image.NRGBA:
		row = func(dst []byte, y int) { copy(dst, m.Pix[y*((4*max(d.coded.X, leastRow)+15)&^15):]) }
	default:
		return nil, errMismatch
	}
	for y := range d.coded.Y {
		row(out.Pix[y*out.Stride:][:out.Stride], y)
	}
	return out, nil
}
