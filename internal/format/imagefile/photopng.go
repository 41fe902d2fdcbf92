package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"io"

	"github.com/klauspost/compress/zlib"
)

// photoStream returns the compressed rows of a sound file in 8-bit RGB without
// interlacing, or nil. Nearly every photo has that form, and decoding is much of the
// time of a whole command, so it gets a short cut.
func photoStream(data *io.SectionReader) (size image.Point, stream []byte) {
	const rgb8 = "\x08\x02\x00\x00\x00" // depth, colour type, compression, filter, interlace
	head := peek(data, 0, 29)
	if len(head) < 29 || string(head[12:16]) != "IHDR" || string(head[24:]) != rgb8 {
		return size, nil
	}
	size = image.Pt(int(binary.BigEndian.Uint32(head[16:])), int(binary.BigEndian.Uint32(head[20:])))
	if data.Size() > 4*int64(size.X)*int64(size.Y)+maxChunk {
		return size, nil // mostly something else, and not worth holding in memory
	}
	file := peek(data, 0, int(data.Size()))
	stream = file[:0] // gathered in place, behind the chunk being read
	for rest := file[8:]; len(rest) >= 12; {
		n := int64(binary.BigEndian.Uint32(rest))
		if n > int64(len(rest)-12) || crc32.ChecksumIEEE(rest[4:8+n]) != binary.BigEndian.Uint32(rest[8+n:]) {
			break
		}
		switch string(rest[4:8]) {
		case "IDAT":
			stream = append(stream, rest[8:8+n]...)
		case "tRNS":
			return size, nil
		case "IEND":
			return size, stream
		}
		rest = rest[12+n:]
	}
	return size, nil
}

// inflatePhoto inflates on one core while it unfilters on another. It returns nil
// if the stream is damaged or missing.
func inflatePhoto(size image.Point, stream []byte) *image.NRGBA {
	const buffers, bufferRows = 4, 16
	rows, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		return nil
	}
	rowBytes := 1 + 3*size.X
	free, filled := make(chan []byte, buffers), make(chan []byte, buffers)
	for range buffers {
		free <- make([]byte, min(bufferRows, size.Y)*rowBytes)
	}
	go func() {
		defer close(filled)
		for y := 0; y < size.Y; y += bufferRows {
			band := (<-free)[:min(bufferRows, size.Y-y)*rowBytes]
			if _, err = io.ReadFull(rows, band); err != nil {
				return
			}
			filled <- band
		}
		_, err = io.CopyN(io.Discard, rows, 1) // the checksum is tested at the end
	}()
	img := image.NewNRGBA(image.Rectangle{Max: size})
	above, rest, sound := make([]byte, img.Stride), img.Pix, true
	for band := range filled {
		for in := band; len(in) > 0; in = in[rowBytes:] {
			sound = unfilter(rest[:img.Stride], above, in[1:rowBytes], in[0]) && sound
			above, rest = rest[:img.Stride], rest[img.Stride:]
		}
		free <- band
	}
	if !errors.Is(err, io.EOF) || len(rest) > 0 || !sound {
		return nil
	}
	return img
}
