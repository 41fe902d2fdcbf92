package imagefile

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"io"
	"os"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/kerf-cut/kerf/internal/format/imagefile/profile"
)

// Original is a picture in its own colour space, which may be wider than sRGB.
type Original struct {
	Pixels  *image.NRGBA
	Profile []byte // ICC; nil for sRGB
	toSRGB  *profile.Transform
}

// LoadOriginal returns what Load converted to sRGB to give shown, by reading the
// file again. Where there was no conversion, or the file does not give shown now,
// the original is shown itself.
func LoadOriginal(path string, shown *image.NRGBA) Original {
	same := Original{Pixels: shown}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return same
	}
	s, err := OpenStack(path)
	if err != nil {
		return same
	}
	defer s.Close()
	h, err := s.header(View{})
	if err != nil || profile.Space(h.Profile) != profile.RGB {
		return same
	}
	if t, _ := profile.New(h.Profile); t == nil {
		return same
	}
	f, _, err := s.decode(View{})
	if err != nil {
		return same
	}
	own, toSRGB, err := f.render(View{})
	if err != nil || toSRGB == nil || own.Pixels.Rect != shown.Rect {
		return same
	}
	row := make([]byte, shown.Stride)
	for at := 0; at < len(shown.Pix); at += len(row) {
		copy(row, own.Pixels.Pix[at:])
		if toSRGB.Apply(row); !slices.Equal(row, shown.Pix[at:at+len(row)]) {
			return same
		}
	}
	return Original{own.Pixels, f.Profile, toSRGB}
}

// Colour returns an sRGB colour in the picture's own space.
func (o Original) Colour(c color.NRGBA) color.NRGBA {
	if o.toSRGB == nil {
		return c
	}
	own := o.toSRGB.FromSRGB([3]uint8{c.R, c.G, c.B})
	return color.NRGBA{own[0], own[1], own[2], c.A}
}

// TagPNG returns a writer that adds the profile to the PNG file written to it.
func (o Original) TagPNG(w io.Writer) io.Writer {
	const afterHeader = len(pngMagic) + 12 + 13
	if o.Profile == nil {
		return w
	}
	body := bytes.NewBufferString("ICC profile\x00\x00")
	z := zlib.NewWriter(body)
	_, _ = z.Write(o.Profile) // a buffer cannot fail
	_ = z.Close()
	return &inserter{w, afterHeader, AppendChunk(nil, "iCCP", body.Bytes())}
}

// TagJPEG returns a writer that adds the profile to the JPEG file written to it.
func (o Original) TagJPEG(w io.Writer) io.Writer {
	const afterStart, name, room = 2, "ICC_PROFILE\x00", 65519
	var segments []byte
	parts := slices.Collect(slices.Chunk(o.Profile, room))
	for i, part := range parts {
		segments = binary.BigEndian.AppendUint16(append(segments, 0xff, 0xe2), uint16(2+len(name)+2+len(part)))
		segments = slices.Concat(segments, []byte(name), []byte{byte(i + 1), byte(len(parts))}, part)
	}
	return &inserter{w, afterStart, segments}
}

// inserter puts extra into a stream, after so many bytes.
type inserter struct {
	io.Writer
	after int
	extra []byte
}

func (w *inserter) Write(p []byte) (int, error) {
	if w.extra == nil || len(p) < w.after {
		w.after -= len(p)
		return w.Writer.Write(p)
	}
	_, err := w.Writer.Write(slices.Concat(p[:w.after], w.extra, p[w.after:]))
	if w.extra = nil; err != nil {
		return 0, err
	}
	return len(p), nil
}
