package tiff

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

// The values of tagPhotometric.
const (
	whiteIsZero = 0
	blackIsZero = 1
	rgb         = 2
	paletted    = 3
	separated   = 5
	ycbcr       = 6
)

// Page is one page whose tags have been read.
type Page struct {
	Size        image.Point
	Orientation uint8
	Profile     []byte // ICC
	Lossy       bool
	Scale       scale.Scale

	d                                   *directory
	samples, bits                       int
	kind                                raster.Kind
	photometric, compression, predictor int
	planes                              int         // 1, or one for each sample
	tile                                image.Point // a strip is a tile as wide as the page
	tiled                               bool
	subsampling                         image.Point // of chroma
	skip                                int64       // added to each offset
}

func newPage(d *directory) (*Page, error) {
	p := &Page{
		d: d, Size: image.Pt(d.first(tagWidth, 0), d.first(tagHeight, 0)), Orientation: d.orientation(),
		samples: d.first(tagSamples, 1), bits: d.first(tagBits, 1), planes: 1,
		compression: cmp.Or(d.first(tagCompression, 0), uncompressed), predictor: d.first(tagPredictor, 1),
		tile: image.Pt(d.first(tagTileWidth, 0), d.first(tagTileHeight, 0)), subsampling: image.Pt(1, 1),
	}
	if p.samples < 1 || p.samples > math.MaxUint16 {
		return nil, errors.New("the number of samples in a pixel is out of range")
	}
	usual := blackIsZero
	if p.samples >= 3 {
		usual = rgb
	} else if isFax(p.compression) {
		usual = whiteIsZero
	}
	p.photometric, p.Lossy = d.first(tagPhotometric, usual), p.compression == newJPEG
	if d.first(tagPlanar, 1) == 2 {
		p.planes = p.samples
	}
	if p.tiled = p.tile.X > 0 && p.tile.Y > 0; !p.tiled {
		p.tile = image.Pt(p.Size.X, min(cmp.Or(d.first(tagRowsPerStrip, 0), p.Size.Y), p.Size.Y))
	}
	if p.photometric == ycbcr && p.compression != newJPEG && p.samples == 3 {
		factors := append(d.numbers(tagSubsampling, 2), 2, 2)
		p.subsampling = image.Pt(int(factors[0]), int(factors[1]))
	}
	if err := cmp.Or(p.checkSamples(), p.checkColours(), checkCompression(p.compression)); err != nil || d.err != nil {
		return nil, cmp.Or(d.err, err)
	}
	p.Profile, d.err = d.bytes(tagProfile), nil
	return p, nil
}

func (p *Page) checkSamples() error {
	whole := slices.Contains([]int{8, 16, 32, 64}, p.bits)
	switch p.d.first(tagSampleFormat, 1) {
	case 2:
		p.kind = raster.Signed
	case 3:
		p.kind = raster.Float
	case 5, 6:
		return raster.Unsupported("complex samples")
	}
	switch {
	case slices.ContainsFunc(p.d.numbers(tagBits, p.samples), func(n int64) bool { return n != int64(p.bits) }):
		return raster.Unsupported("channels of different depths")
	case p.bits < 1, !whole && p.bits > 32, p.kind == raster.Float && (!whole || p.bits == 8),
		p.compression == newJPEG && p.bits != 8, isFax(p.compression) && p.bits*p.samples != 1:
		return raster.Unsupported(fmt.Sprintf("%d-bit samples of this kind", p.bits))
	case p.predictor > 3, p.predictor > 1 && !whole:
		return raster.Unsupported(fmt.Sprintf("predictor %d for %d-bit samples", p.predictor, p.bits))
	}
	return nil
}

func (p *Page) checkColours() error {
	switch s := p.subsampling; p.photometric {
	case whiteIsZero, blackIsZero, rgb, paletted, separated, 4: // 4 is a transparency mask
		return nil
	case ycbcr:
		if p.bits != 8 || min(s.X, s.Y) < 1 || max(s.X, s.Y) > 4 || p.planes > 1 && s.X*s.Y > 1 {
			return raster.Unsupported("this layout of YCbCr")
		}
		return nil
	case 8, 9, 10:
		return raster.Unsupported("Lab colour")
	case 32803, 34892:
		return RawData
	}
	return raster.Unsupported(fmt.Sprintf("photometric interpretation %d", p.photometric))
}

// Grey reports whether the page has one sample a pixel.
func (p *Page) Grey() bool { return p.samples == 1 }

// raster returns the page's description, with no samples yet.
func (p *Page) raster() *raster.Raster {
	const premultiplied, straight = 1, 2
	r := &raster.Raster{Size: p.Size, Bands: p.samples, Kind: p.kind, Width: 1, Negative: p.photometric == whiteIsZero}
	for 8*r.Width < p.bits {
		r.Width *= 2
	}
	switch p.kind {
	case raster.Unsigned:
		r.Full = math.Ldexp(1, p.bits) - 1
	case raster.Float:
		r.Full = 1
	}
	colours := 1
	if (p.photometric == rgb || p.photometric == ycbcr) && p.samples >= 3 {
		r.Model, colours = raster.RGB, 3
	} else if p.photometric == separated && p.samples >= 4 {
		r.Model, colours = raster.CMYK, 4
	}
	extra := p.d.numbers(tagExtraSamples, p.samples)
	if len(extra) == 0 && r.Model == raster.RGB && p.samples == 4 {
		extra = []int64{straight}
	}
	if i := slices.IndexFunc(extra, func(e int64) bool { return e == premultiplied || e == straight }); i >= 0 {
		if band := p.samples - len(extra) + i; band >= colours {
			r.Alpha, r.Premultiplied = band, extra[i] == premultiplied
		}
	}
	text := strings.Trim(string(p.d.bytes(tagGDALNoData)), "\x00 ")
	if gap, err := strconv.ParseFloat(text, max(8*r.Width, 32)); err == nil && r.Width > 1 {
		r.NoData = &gap
	}
	return r
}

// Decode reads the page as one of package image's types if one fits, and
// otherwise as a *raster.Raster. The caller has checked the page's Size.
func (p *Page) Decode() (image.Image, error) {
	r := p.raster()
	if err := r.Allocate(); err != nil {
		return nil, err
	}
	if err := p.decodeInto(r, 0); err != nil {
		return nil, err
	}
	if p.photometric == ycbcr && p.samples >= 3 && (p.compression != newJPEG || p.planes > 1) {
		for s := range slices.Chunk(r.Pix, r.Bands) {
			s[0], s[1], s[2] = color.YCbCrToRGB(s[0], s[1], s[2])
		}
	}
	if r.Width > 1 || r.Kind != raster.Unsigned {
		return r.Plain(), nil
	}
	if p.photometric == paletted && p.samples == 1 {
		if palette := p.palette(); palette != nil {
			return &image.Paletted{Pix: r.Pix, Stride: p.Size.X, Rect: r.Bounds(), Palette: palette}, nil
		}
	}
	if negative := r.Negative && r.Bands == 1; p.bits < 8 || negative {
		var levels [256]uint8
		for v := range 1 << p.bits {
			if levels[v] = uint8(math.Round(255 * float64(v) / r.Full)); negative {
				levels[v] = ^levels[v]
			}
		}
		for i, v := range r.Pix {
			r.Pix[i] = levels[v]
		}
		r.Full, r.Negative = 255, r.Negative && !negative
	}
	return r.Plain(), nil
}

func (p *Page) palette() color.Palette {
	levels := p.d.numbers(tagColourMap, 3<<8)
	n := len(levels) / 3
	if n < 1<<p.bits {
		return nil
	}
	shift := 8
	if slices.Max(levels) < 256 { // against the standard, but common
		shift = 0
	}
	palette := make(color.Palette, 1<<p.bits)
	for i := range palette {
		palette[i] = color.NRGBA{uint8(levels[i] >> shift), uint8(levels[n+i] >> shift), uint8(levels[2*n+i] >> shift), 255}
	}
	return palette
}

// Ordinary reports whether the page is 8-bit grey or RGB, with its channels together.
func (p *Page) Ordinary() bool {
	return p.bits == 8 && p.kind == raster.Unsigned && p.planes == 1 &&
		(p.photometric == blackIsZero && p.samples == 1 || p.photometric == rgb && p.samples == 3)
}
