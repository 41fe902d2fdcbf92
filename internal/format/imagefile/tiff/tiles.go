package tiff

import (
	"cmp"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"math/bits"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/parallel"
)

const (
	// maxSpare is how many bytes the tiles of a small page may have beyond its own.
	maxSpare = 64 << 20
	// workBytes is about how much a core decodes at a time.
	workBytes = 256 << 10
)

// perPlane is the number of samples that a tile has for a pixel.
func (p *Page) perPlane() int { return p.samples / p.planes }

func (p *Page) rowBytes() int { return ceil(p.tile.X*p.perPlane()*p.bits, 8) }

func ceil(a, b int) int { return (a + b - 1) / b }

// decodeInto writes the page's samples to the bands of r, from the given one on.
func (p *Page) decodeInto(r *raster.Raster, band int) error {
	across, down := ceil(p.Size.X, p.tile.X), ceil(p.Size.Y, p.tile.Y)
	if float64(across*down)*float64(p.rowBytes())*float64(p.tile.Y) > float64(4*len(r.Pix)+maxSpare) {
		return errors.New("its tiles are far larger than the picture")
	}
	n := across * down * p.planes
	offsets, counts := p.d.numbers(tagTileOffsets, n), p.d.numbers(tagTileCounts, n)
	if len(offsets) == 0 {
		offsets, counts = p.d.numbers(tagStripOffsets, n), p.d.numbers(tagStripCounts, n)
	}
	if len(offsets) < n {
		return cmp.Or(p.d.err, errors.New("it lists too few strips or tiles"))
	}
	tables := p.d.bytes(tagJPEGTables)
	reversed, faxOptions := p.d.first(tagFillOrder, 1) == 2 && p.compression != newJPEG, p.d.first(tagT4Options, 0)
	grain := ceil(workBytes, p.rowBytes()*p.tile.Y)
	errs := make([]error, ceil(n, grain))
	parallel.For(n, grain, func(lo, hi int) {
		t := &tileReader{Page: p, tables: tables, reversed: reversed, faxOptions: faxOptions}
		for i := lo; i < hi && errs[lo/grain] == nil; i++ {
			if offsets[i] == 0 {
				continue // a sparse file leaves out what is all zero
			}
			count := int64(0)
			if i < len(counts) {
				count = counts[i]
			}
			corner := image.Pt(i%across*p.tile.X, i/across%down*p.tile.Y)
			errs[lo/grain] = t.place(r, band+i/(across*down), corner, offsets[i]+p.skip, count)
		}
	})
	return cmp.Or(errs...)
}

// tileReader is one core's room for decoding strips or tiles.
type tileReader struct {
	*Page
	tables     []byte
	reversed   bool // each byte has its lowest bit first
	faxOptions int

	plain, row []byte
	inflater   io.ReadCloser
}

func (t *tileReader) place(r *raster.Raster, band int, corner image.Point, offset, count int64) error {
	part := image.Rectangle{corner, corner.Add(t.tile)}.Intersect(r.Bounds()).Size()
	plain, err := t.read(offset, count, part.Y)
	if err != nil {
		return err
	}
	from, to := t.perPlane()*r.Width, r.Bands*r.Width // bytes in a pixel
	for y := range part.Y {
		row := t.unpack(plain[y*t.rowBytes():][:t.rowBytes()], r.Width)[:part.X*from]
		dst := r.Pix[((corner.Y+y)*r.Size.X+corner.X)*to+band*r.Width:]
		if from == to {
			copy(dst, row)
			continue
		}
		for x := range part.X {
			for i := range from {
				dst[x*to+i] = row[x*from+i]
			}
		}
	}
	return nil
}

// read returns the first rows of a tile, decompressed.
func (t *tileReader) read(offset, count int64, rows int) ([]byte, error) {
	size, s := rows*t.rowBytes(), t.subsampling
	if s.X*s.Y > 1 {
		size = ceil(t.tile.X, s.X) * ceil(rows, s.Y) * (s.X*s.Y + 2)
	}
	// Writers get the count wrong or leave it out. No compression needs more than this.
	ample := int64(8*t.rowBytes()*t.tile.Y + 1<<16)
	rest := t.d.data.Size() - offset
	short := count > rest
	if count = min(cmp.Or(count, ample), ample, rest); t.compression == uncompressed {
		count = int64(size)
	}
	packed, err := t.d.read(offset, count)
	if err != nil {
		return nil, err
	}
	if t.reversed {
		for i, b := range packed {
			packed[i] = bits.Reverse8(b)
		}
	}
	plain := packed
	if t.compression != uncompressed {
		t.plain = slices.Grow(t.plain[:0], size)[:size]
		plain, err = t.plain, t.decompress(t.plain, packed)
	}
	switch {
	case err != nil && short:
		return nil, io.ErrUnexpectedEOF
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("a strip or tile ends early")
	case err == nil && s.X*s.Y > 1:
		return t.upsample(plain, rows), nil
	}
	return plain, err
}

// upsample gives each pixel the chroma that is stored once for a cell of them.
func (t *tileReader) upsample(cells []byte, rows int) []byte {
	s, out := t.subsampling, make([]byte, 0, rows*t.rowBytes())
	lumas := s.X * s.Y
	for y := range rows {
		for x := range t.tile.X {
			cell := cells[(y/s.Y*ceil(t.tile.X, s.X)+x/s.X)*(lumas+2):]
			out = append(out, cell[y%s.Y*s.X+x%s.X], cell[lumas], cell[lumas+1])
		}
	}
	return out
}

// unpack returns a row as big-endian samples of width bytes. It may change row.
func (t *tileReader) unpack(row []byte, width int) []byte {
	const differences, floatBytes = 2, 3
	n, step := t.tile.X*t.perPlane(), t.perPlane()
	t.row = slices.Grow(t.row[:0], n*width)[:n*width]
	predicted := t.compression != uncompressed && t.compression != packBits // libtiff ignores the tag for these
	switch {
	case t.bits != 8*width:
		t.spread(row, width)
		return t.row
	case t.predictor == floatBytes && predicted: // the samples' first bytes, then their second, and so on
		accumulate(row, 1, step)
		for i := range n {
			for j := range width {
				t.row[i*width+j] = row[j*n+i]
			}
		}
		return t.row
	case t.d.order == binary.LittleEndian && width > 1:
		for i := 0; i < len(row); i += width {
			slices.Reverse(row[i : i+width])
		}
	}
	if t.predictor == differences && predicted {
		accumulate(row, width, step)
	}
	return row
}

// spread unpacks samples that do not fill their bytes into t.row.
func (t *tileReader) spread(row []byte, width int) {
	var held uint64
	have := 0
	for i := 0; i < len(t.row); i += width {
		for ; have < t.bits; have, row = have+8, row[1:] {
			held = held<<8 | uint64(row[0])
		}
		have -= t.bits
		v := held >> have << (64 - t.bits)
		if t.bits == 24 && t.d.order == binary.LittleEndian {
			v = bits.ReverseBytes64(v) << 40
		}
		if t.kind == raster.Signed {
			v = uint64(int64(v) >> (64 - t.bits))
		} else {
			v >>= 64 - t.bits
		}
		for j := width - 1; j >= 0; j, v = j-1, v>>8 {
			t.row[i+j] = byte(v)
		}
	}
}

// accumulate adds to each big-endian sample the one that lies step samples before it.
func accumulate(row []byte, width, step int) {
	if width == 1 {
		for i := step; i < len(row); i++ {
			row[i] += row[i-step]
		}
		return
	}
	for i := step * width; i < len(row); i += width {
		carry := 0
		for j := i + width - 1; j >= i; j-- {
			carry += int(row[j]) + int(row[j-step*width])
			row[j], carry = byte(carry), carry>>8
		}
	}
}
