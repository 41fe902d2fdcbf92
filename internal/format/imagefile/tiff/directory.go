// Package tiff reads TIFF and BigTIFF a page at a time, with the samples as they
// were measured, and writes stacks of labels. It also reads EXIF data, which is laid out as a TIFF file.
package tiff

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
)

// The tags that matter here.
const (
	tagSubfileType  = 254
	tagWidth        = 256
	tagHeight       = 257
	tagBits         = 258
	tagCompression  = 259
	tagPhotometric  = 262
	tagFillOrder    = 266
	tagDescription  = 270
	tagStripOffsets = 273
	tagOrientation  = 274
	tagSamples      = 277
	tagRowsPerStrip = 278
	tagStripCounts  = 279
	tagPlanar       = 284
	tagT4Options    = 292
	tagPredictor    = 317
	tagColourMap    = 320
	tagTileWidth    = 322
	tagTileHeight   = 323
	tagTileOffsets  = 324
	tagTileCounts   = 325
	tagSubIFDs      = 330
	tagExtraSamples = 338
	tagSampleFormat = 339
	tagJPEGTables   = 347
	tagSubsampling  = 530
	tagExif         = 34665
	tagProfile      = 34675
	tagInterop      = 40965
	tagInteropIndex = 1
	tagGDALNoData   = 42113
	tagDNGVersion   = 50706
)

// maxValue limits the values of one tag, in bytes.
const maxValue = 256 << 20

// layout is what a file's first bytes say.
type layout struct {
	data  *io.SectionReader
	order binary.ByteOrder
	word  int // bytes in an offset: 4, or 8 in BigTIFF
}

// readHeader also returns the offset of the first directory.
func readHeader(data *io.SectionReader) (*layout, int64, error) {
	l := &layout{data: data, order: binary.BigEndian, word: 4}
	head, err := l.read(0, 8)
	if err != nil {
		return nil, 0, err
	}
	if head[0] == 'I' {
		l.order = binary.LittleEndian
	}
	if l.order.Uint16(head[2:]) == '+' {
		l.word = 8
	}
	if head, err = l.read(int64(l.word), int64(l.word)); err != nil {
		return nil, 0, err
	}
	return l, l.number(head), nil
}

func (l *layout) holds(offset, n int64) bool {
	return offset >= 0 && n >= 0 && n <= l.data.Size()-offset
}

func (l *layout) read(offset, n int64) ([]byte, error) {
	if !l.holds(offset, n) {
		return nil, io.ErrUnexpectedEOF
	}
	p := make([]byte, n)
	if got, err := l.data.ReadAt(p, offset); got < len(p) {
		return nil, err
	}
	return p, nil
}

// number reads an unsigned integer as long as p.
func (l *layout) number(p []byte) int64 {
	switch len(p) {
	case 1:
		return int64(p[0])
	case 2:
		return int64(l.order.Uint16(p))
	case 4:
		return int64(l.order.Uint32(p))
	}
	return int64(min(l.order.Uint64(p), math.MaxInt64))
}

// directory is an image file directory (IFD): the tags of one page.
type directory struct {
	*layout
	entries []byte
	next    int64 // the offset of the next one, or 0
	err     error // of the first value that could not be read
}

func (l *layout) entrySize() int { return 4 + 2*l.word }

func (l *layout) directory(offset int64) (*directory, error) {
	countSize := int64(2)
	if l.word == 8 {
		countSize = 8
	}
	count, err := l.read(offset, countSize)
	if err != nil {
		return nil, err
	}
	n := l.number(count)
	if offset == 0 || n > math.MaxUint16 {
		return nil, errors.New("a page's directory is missing")
	}
	d := &directory{layout: l}
	if d.entries, err = l.read(offset+countSize, n*int64(l.entrySize())); err != nil {
		return nil, err
	}
	if next, err := l.read(offset+countSize+int64(len(d.entries)), int64(l.word)); err == nil {
		d.next = l.number(next)
	}
	return d, nil
}

// typeSizes has the bytes in one value of each type that is read.
var typeSizes = [...]int{1: 1, 2: 1, 3: 2, 4: 4, typeRational: 8, 6: 1, 7: 1, 8: 2, 9: 4, typeDouble: 8, 13: 4, 16: 8, 17: 8, 18: 8}

// values returns a tag's first values, at most limit of them, and their type.
func (d *directory) values(tag uint16, limit int64) (p []byte, kind int) {
	for e := range slices.Chunk(d.entries, d.entrySize()) {
		kind := int(d.order.Uint16(e[2:]))
		if d.order.Uint16(e) != tag || kind >= len(typeSizes) || typeSizes[kind] == 0 {
			continue
		}
		size := typeSizes[kind]
		count, place := min(d.number(e[4:4+d.word]), maxValue/int64(size)), e[4+d.word:]
		n := min(count, limit) * int64(size)
		if count*int64(size) <= int64(d.word) {
			return place[:n], kind
		}
		p, err := d.read(d.number(place), n)
		if d.err == nil {
			d.err = err
		}
		return p, kind
	}
	return nil, 1
}

func (d *directory) bytes(tag uint16) []byte {
	p, _ := d.values(tag, maxValue)
	return p
}

func (d *directory) numbers(tag uint16, limit int) []int64 {
	p, kind := d.values(tag, int64(limit))
	out := make([]int64, 0, len(p)/typeSizes[kind])
	for value := range slices.Chunk(p, typeSizes[kind]) {
		out = append(out, d.number(value))
	}
	return out
}

// first returns a tag's first value, small enough that two can be multiplied.
func (d *directory) first(tag uint16, absent int) int {
	if p, _ := d.values(tag, 1); len(p) > 0 {
		return int(min(d.number(p), math.MaxInt32))
	}
	return absent
}

func (d *directory) orientation() uint8 {
	if o := d.first(tagOrientation, 0); o <= 8 {
		return uint8(o)
	}
	return 0
}

// Exif reads what it can of EXIF data: damaged metadata is no reason to refuse a
// picture. adobeRGB is how cameras name that colour space, instead of a profile.
func Exif(data *io.SectionReader) (orientation uint8, dpi [2]float64, adobeRGB bool) {
	l, offset, err := readHeader(data)
	if err != nil {
		return 0, dpi, false
	}
	d, err := l.directory(offset)
	if err != nil {
		return 0, dpi, false
	}
	orientation, dpi = d.orientation(), d.dotsPerInch()
	for _, pointer := range []uint16{tagExif, tagInterop} {
		if d, err = l.directory(int64(d.first(pointer, 0))); err != nil {
			return orientation, dpi, false
		}
	}
	index, _ := d.values(tagInteropIndex, 3)
	return orientation, dpi, string(index) == "R03"
}
