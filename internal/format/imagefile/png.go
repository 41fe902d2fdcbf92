package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"iter"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/kerf-cut/kerf/internal/format/imagefile/profile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

const pngMagic = "\x89PNG\r\n\x1a\n"

// pngChunk is the place of a chunk's body in its file.
type pngChunk struct {
	kind string
	*io.SectionReader
}

func pngChunks(data *io.SectionReader) iter.Seq[pngChunk] {
	return func(yield func(pngChunk) bool) {
		for at := int64(len(pngMagic)); ; {
			head := peek(data, at, 8)
			if len(head) < 8 || string(head[4:]) == "IEND" {
				return
			}
			size := min(int64(binary.BigEndian.Uint32(head)), data.Size()-at-8)
			if !yield(pngChunk{string(head[4:]), io.NewSectionReader(data, at+8, size)}) {
				return
			}
			at += size + 12
		}
	}
}

func (c pngChunk) body(limit int) []byte { return peek(c.SectionReader, 0, limit) }

// AppendChunk frames a body as a chunk of a PNG file.
func AppendChunk(file []byte, kind string, body []byte) []byte {
	file = append(append(binary.BigEndian.AppendUint32(file, uint32(len(body))), kind...), body...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[len(file)-len(body)-len(kind):]))
}

func pngHeader(data *io.SectionReader) (*header, error) {
	h := &header{File: &File{}}
	var ihdr []byte
	for c := range pngChunks(data) {
		switch c.kind {
		case "CgBI":
			return nil, raster.Unsupported("Apple's CgBI compression")
		case "IHDR":
			if ihdr == nil {
				ihdr = c.body(13)
			}
		case "eXIf":
			h.readExif(c.SectionReader)
		case "pHYs":
			if body := c.body(9); len(body) == 9 && body[8] == 1 {
				for i := range h.Scale.Resolution {
					h.Scale.Resolution[i] = float64(max(binary.BigEndian.Uint32(body[4*i:]), 1)) / inchesPerMetre
				}
			}
		case "iTXt":
			h.addText(c.body(maxChunk))
		case "iCCP":
			_, packed, _ := bytes.Cut(c.body(maxChunk), []byte{0, 0})
			h.Profile, _ = inflate(packed, maxChunk) // a bad profile is no reason to refuse a picture
		case "cICP":
			if codes := c.body(1); len(codes) == 1 && h.Profile == nil {
				h.Profile = profile.ForPrimaries(int(codes[0]))
			}
		}
	}
	if len(ihdr) < 13 {
		return nil, io.ErrUnexpectedEOF
	} else if string(peek(data, 12, 4)) != "IHDR" {
		return nil, errors.New("it does not begin with its header")
	}
	h.size = image.Pt(int(binary.BigEndian.Uint32(ihdr)), int(binary.BigEndian.Uint32(ihdr[4:])))
	h.ordinary = ihdr[8] <= 8
	h.decode = func() (image.Image, error) {
		if img := inflatePhoto(photoStream(data)); img != nil {
			return img, nil
		}
		in := newSource(data)
		img, err := png.Decode(in)
		if err == nil {
			return img, nil
		}
		if img, mendErr := png.Decode(bytes.NewReader(mendPNG(data, ihdr, h.size))); mendErr == nil {
			return img, nil
		}
		return nil, in.cause(err)
	}
	return h, nil
}

// addText keeps an iTXt chunk that is not compressed and names no language.
func (f *File) addText(chunk []byte) {
	if keyword, text, ok := bytes.Cut(chunk, make([]byte, 5)); ok {
		if f.Text == nil {
			f.Text = map[string]string{}
		}
		f.Text[string(keyword)] = string(text)
	}
}

// inflate returns what it can, up to limit bytes, even with an error.
func inflate(packed []byte, limit int64) ([]byte, error) {
	in, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(in, limit))
}

// mendPNG rewrites a file that image/png refuses, without the flaws that libpng
// passes over: in the chunks around the pixels, and after the last row. The pixels
// themselves must still agree with one of their two checksums.
func mendPNG(data *io.SectionReader, ihdr []byte, size image.Point) []byte {
	const grey, truecolour, indexed, greyAlpha, truecolourAlpha = 0, 2, 3, 4, 6
	var palette, transparency, packed []byte
	sound := true
	for c := range pngChunks(data) {
		switch c.kind {
		case "PLTE":
			palette = c.body(3 << min(ihdr[8], 8))
		case "tRNS":
			transparency = c.body(256)
		case "IDAT":
			_, at, n := c.Outer()
			framed := peek(data, at-4, int(n)+8)
			sound = sound && bytes.Equal(framed, AppendChunk(nil, c.kind, framed[4:4+n])[4:])
			packed = append(packed, framed[4:4+n]...)
		}
	}
	file := AppendChunk([]byte(pngMagic), "IHDR", ihdr)
	kind := ihdr[9]
	if kind == indexed {
		file = AppendChunk(file, "PLTE", palette[:len(palette)/3*3])
		transparency = transparency[:min(len(transparency), len(palette)/3)]
	}
	if n := len(transparency); kind == indexed && n > 0 || kind == grey && n == 2 || kind == truecolour && n == 6 {
		file = AppendChunk(file, "tRNS", transparency)
	}
	samples := map[byte]int{grey: 1, truecolour: 3, indexed: 1, greyAlpha: 2, truecolourAlpha: 4}[kind]
	need := rowsBytes(size, samples*min(int(ihdr[8]), 16), ihdr[12] != 0)
	rows, err := inflate(packed, int64(need)+1)
	if len(rows) < need || !sound && (err != nil || len(rows) > need) {
		return nil
	}
	var stored bytes.Buffer
	z, _ := zlib.NewWriterLevel(&stored, zlib.NoCompression)
	_, _ = z.Write(rows[:need]) // a buffer cannot fail
	_ = z.Close()
	for part := range slices.Chunk(stored.Bytes(), maxChunk) {
		file = AppendChunk(file, "IDAT", part)
	}
	return AppendChunk(file, "IEND", nil)
}

// rowsBytes returns the length of a picture's filtered rows.
func rowsBytes(size image.Point, pixelBits int, interlaced bool) (n int) {
	passes := [][4]int{{0, 0, 1, 1}} // the first column and row, and the steps
	if interlaced {
		passes = [][4]int{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}
	}
	for _, p := range passes {
		if w, h := (size.X-p[0]+p[2]-1)/p[2], (size.Y-p[1]+p[3]-1)/p[3]; w > 0 {
			n += h * (1 + (w*pixelBits+7)/8)
		}
	}
	return n
}
