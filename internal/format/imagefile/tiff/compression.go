package tiff

import (
	"bytes"
	stdlzw "compress/lzw"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"

	"github.com/kerf-cut/kerf/internal/format/imagefile/jpeg"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

// The values of tagCompression that are read.
const (
	uncompressed = 1
	faxRuns      = 2
	faxGroup3    = 3
	faxGroup4    = 4
	lempelZiv    = 5
	newJPEG      = 7
	deflate      = 8
	packBits     = 32773
	oldDeflate   = 32946
	zstandard    = 50000
)

func isFax(compression int) bool { return compression >= faxRuns && compression <= faxGroup4 }

func checkCompression(compression int) error {
	name := fmt.Sprintf("compression %d", compression)
	switch compression {
	case uncompressed, faxRuns, faxGroup3, faxGroup4, lempelZiv, newJPEG, deflate, packBits, oldDeflate, zstandard:
		return nil
	case 6:
		name = "old-style JPEG compression"
	case 33003, 33005, 34712:
		name = "JPEG 2000 compression"
	case 34887:
		name = "LERC compression"
	case 34925:
		name = "LZMA compression"
	case 50001:
		name = "WebP compression"
	case 50002, 52546:
		name = "JPEG XL compression"
	}
	return raster.Unsupported(name)
}

// decompress fills dst with the first rows of a tile.
func (t *tileReader) decompress(dst, packed []byte) (err error) {
	var in io.Reader = bytes.NewReader(packed)
	switch t.compression {
	case packBits:
		return unpackBits(dst, packed)
	case newJPEG:
		return t.decodeJPEG(dst, packed)
	case lempelZiv:
		if len(packed) > 1 && packed[0] == 0 && packed[1]&1 != 0 { // as libtiff wrote it before TIFF 6
			in = stdlzw.NewReader(in, stdlzw.LSB, 8)
		} else {
			in = lzw.NewReader(in, lzw.MSB, 8)
		}
	case deflate, oldDeflate:
		if used, ok := t.inflater.(zlib.Resetter); ok {
			err = used.Reset(in, nil)
		} else {
			t.inflater, err = zlib.NewReader(in)
		}
		in = t.inflater
	case zstandard:
		z, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<27))
		if err != nil {
			return err
		}
		defer z.Close()
		in = z
	default:
		return decodeFax(dst, packed, t.tile.X, t.compression, t.faxOptions&1 != 0)
	}
	if err == nil {
		_, err = io.ReadFull(in, dst)
	}
	return err
}

func unpackBits(dst, packed []byte) error {
	for len(dst) > 0 {
		if len(packed) < 2 {
			return io.ErrUnexpectedEOF
		}
		switch n := int(int8(packed[0])); {
		case n >= 0:
			n = copy(dst, packed[1:min(n+2, len(packed))])
			dst, packed = dst[n:], packed[1+n:]
		case n == -128:
			packed = packed[1:]
		default:
			n = min(1-n, len(dst))
			for i := range n {
				dst[i] = packed[1]
			}
			dst, packed = dst[n:], packed[2:]
		}
	}
	return nil
}

func (t *tileReader) decodeJPEG(dst, packed []byte) error {
	const slack = 32 // a strip may be padded to whole MCUs
	d, err := jpeg.Open(packed, t.tables)
	if err != nil {
		return err
	}
	n, rows := t.perPlane(), len(dst)/t.rowBytes()
	if d.Components != n || d.Size.X < min(t.tile.X, t.Size.X) || d.Size.X > t.tile.X+slack || d.Size.Y < rows {
		return errors.New("a JPEG strip or tile does not match its page")
	}
	d.Size.Y = rows
	pix, err := d.Samples(t.photometric == ycbcr)
	if err != nil {
		return err
	} else if d.Damaged {
		return errors.New("a JPEG strip or tile holds bad data")
	}
	step := len(pix) / (d.Size.X * rows)
	for y := range rows {
		to, from := dst[y*t.rowBytes():], pix[y*d.Size.X*step:]
		for x := range min(d.Size.X, t.tile.X) {
			for i := range n {
				to[x*n+i] = from[x*step+i]
			}
		}
	}
	return nil
}
