package imagefile

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"
)

// Further chunks of a PNG, and segments of a JPEG, go after so many bytes.
const afterPNGHeader, afterJPEGStart = len(pngMagic) + 12 + 13, 2

const inchesPerMetre = 1 / 0.0254

// PNGWithResolution returns a writer that adds the dots per inch, unless they are zero, to the PNG file written to it.
func PNGWithResolution(w io.Writer, dpi [2]float64) io.Writer {
	if dpi[0] == 0 || max(dpi[0], dpi[1])*inchesPerMetre > math.MaxInt32 {
		return w
	}
	const perMetre = 1
	var body []byte
	for _, dots := range dpi {
		body = binary.BigEndian.AppendUint32(body, uint32(math.Round(dots*inchesPerMetre)))
	}
	return &inserter{w, afterPNGHeader, AppendChunk(nil, "pHYs", append(body, perMetre))}
}

// JPEGWithResolution is the same for a JPEG file.
func JPEGWithResolution(w io.Writer, dpi [2]float64) io.Writer {
	if dpi[0] == 0 || max(dpi[0], dpi[1]) > math.MaxUint16 {
		return w
	}
	segment := []byte("\xff\xe0\x00\x10JFIF\x00\x01\x02\x01") // its length, the version, and inches
	for _, dots := range dpi {
		segment = binary.BigEndian.AppendUint16(segment, uint16(math.Round(dots)))
	}
	return &inserter{w, afterJPEGStart, append(segment, 0, 0)}
}

// TagPNG returns a writer that adds the profile to the PNG file written to it.
func (o Original) TagPNG(w io.Writer) io.Writer {
	if o.Profile == nil {
		return w
	}
	body := bytes.NewBufferString("ICC profile\x00\x00")
	z := zlib.NewWriter(body)
	_, _ = z.Write(o.Profile) // a buffer cannot fail
	_ = z.Close()
	return &inserter{w, afterPNGHeader, AppendChunk(nil, "iCCP", body.Bytes())}
}

// TagJPEG returns a writer that adds the profile to the JPEG file written to it.
func (o Original) TagJPEG(w io.Writer) io.Writer {
	const name, room = "ICC_PROFILE\x00", 65519
	var segments []byte
	parts := slices.Collect(slices.Chunk(o.Profile, room))
	for i, part := range parts {
		segments = binary.BigEndian.AppendUint16(append(segments, 0xff, 0xe2), uint16(2+len(name)+2+len(part)))
		segments = slices.Concat(segments, []byte(name), []byte{byte(i + 1), byte(len(parts))}, part)
	}
	return &inserter{w, afterJPEGStart, segments}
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
