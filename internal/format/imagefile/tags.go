package imagefile

import (
	"encoding/binary"
	"io"
)

// The TIFF tags that matter here. EXIF data is laid out as a TIFF file.
const (
	tagSubfileType  = 254
	tagCompression  = 259
	tagPhotometric  = 262
	tagOrientation  = 274
	tagSamples      = 277
	tagPlanar       = 284
	tagSubIFDs      = 330
	tagSampleFormat = 339
	tagDNGVersion   = 50706
)

const exifPrefix = "Exif\x00\x00"

// tags holds the first value of each tag in a TIFF's first directory.
type tags map[uint16]uint32

// readTags returns as many tags as can be read: damaged metadata is no reason
// to refuse a picture.
func readTags(data *io.SectionReader) tags {
	const entrySize, typeShort = 12, 3
	head := peek(data, 0, 8)
	if len(head) < 8 {
		return nil
	}
	var order binary.ByteOrder = binary.BigEndian
	if head[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := int64(order.Uint32(head[4:]))
	count := peek(data, directory, 2)
	if len(count) < 2 {
		return nil
	}
	t := tags{}
	for e := peek(data, directory+2, entrySize*int(order.Uint16(count))); len(e) >= entrySize; e = e[entrySize:] {
		id, value := order.Uint16(e), e[8:]
		if order.Uint16(e[2:]) != typeShort {
			t[id] = order.Uint32(value)
			continue
		}
		if order.Uint32(e[4:]) > 2 { // too many to fit, so the entry holds their offset
			value = peek(data, int64(order.Uint32(value)), 2)
		}
		if len(value) >= 2 {
			t[id] = uint32(order.Uint16(value))
		}
	}
	return t
}

func (t tags) orientation() Orientation {
	if o := t[tagOrientation]; o <= 8 {
		return Orientation(o)
	}
	return 0
}

// exifOrientation reads EXIF data, with or without the prefix that JPEG gives it.
func exifOrientation(data *io.SectionReader) Orientation {
	if n := len(exifPrefix); string(peek(data, 0, n)) == exifPrefix {
		data = io.NewSectionReader(data, int64(n), data.Size()-int64(n))
	}
	return readTags(data).orientation()
}
