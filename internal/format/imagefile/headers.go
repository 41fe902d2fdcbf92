package imagefile

import (
	"cmp"
	"encoding/binary"
	"errors"
	"image"
	"image/gif"
	"io"
	"strings"

	"github.com/jsummers/gobmp"
	"golang.org/x/image/webp"

	"github.com/kerf-cut/kerf/internal/format/imagefile/heif"
	"github.com/kerf-cut/kerf/internal/format/imagefile/jpeg"
	"github.com/kerf-cut/kerf/internal/format/imagefile/netpbm"
	"github.com/kerf-cut/kerf/internal/format/imagefile/profile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/format/imagefile/tiff"
)

// maxChunk limits a profile or a text that is kept, in bytes.
const maxChunk = 16 << 20

// openWhole gives a decoder that takes its file as bytes the first of them, which
// hold nearly any header. reopen gives it the rest.
func openWhole[D any](data *io.SectionReader, open func([]byte) (D, error)) (d D, reopen func() (D, error), err error) {
	const usualHeader = 256 << 10
	reopen = func() (d D, err error) {
		if data.Size() > maxHeld {
			return d, raster.Unsupported("a size of over 2 GB")
		}
		return open(peek(data, 0, int(data.Size())))
	}
	if d, err = open(peek(data, 0, usualHeader)); errors.Is(err, io.ErrUnexpectedEOF) {
		d, err = reopen()
	}
	return d, reopen, err
}

func jpegHeader(data *io.SectionReader) (*header, error) {
	d, reopen, err := openWhole(data, func(file []byte) (*jpeg.Decoder, error) { return jpeg.Open(file, nil) })
	if err == nil && d.Size.Y == 0 {
		d, err = reopen()
	}
	if err != nil {
		return nil, err
	}
	h := &header{File: &File{Lossy: true, Profile: d.Profile}, size: d.Size, ordinary: d.Components < 4}
	h.Scale.Resolution = d.Resolution
	h.readExif(inMemory(d.Exif))
	h.decode = func() (image.Image, error) {
		d, err := reopen()
		if err != nil {
			return nil, err
		}
		d.Size = h.size // the one that was checked
		img, err := d.Image()
		if d.Damaged {
			h.warn("some of the JPEG data is bad, so part of the picture may be wrong")
		}
		return img, err
	}
	return h, nil
}

// readExif takes EXIF data, with or without the prefix that JPEG gives it.
func (f *File) readExif(data *io.SectionReader) {
	const prefix = "Exif\x00\x00"
	if n := len(prefix); string(peek(data, 0, n)) == prefix {
		data = io.NewSectionReader(data, int64(n), data.Size()-int64(n))
	}
	orientation, dpi, adobeRGB := tiff.Exif(data)
	f.Scale.Resolution = cmp.Or(f.Scale.Resolution, dpi)
	if f.Orientation = Orientation(orientation); adobeRGB && f.Profile == nil {
		f.Profile = profile.AdobeRGB()
	}
}

func heifHeader(data *io.SectionReader) (*header, error) {
	d, reopen, err := openWhole(data, heif.Open)
	if err != nil {
		return nil, err
	}
	if err := CheckSize(d.Coded()); err != nil {
		return nil, refusal{err}
	}
	h := &header{File: &File{Lossy: true, Profile: d.Profile, Orientation: Orientation(d.Orientation)}, size: d.Size}
	if d.HighRange {
		h.warn("its high dynamic range is not tone-mapped, so it looks flat")
	}
	h.decode = func() (image.Image, error) {
		whole, err := reopen()
		if err != nil {
			return nil, err
		} else if whole.Coded() != d.Coded() {
			return nil, errors.New("it has two sizes")
		}
		return whole.Decode()
	}
	return h, nil
}

func netpbmHeader(data *io.SectionReader) (*header, error) {
	d, err := netpbm.Open(newSource(data))
	if err != nil {
		return nil, err
	}
	return &header{File: &File{}, size: d.Size, decode: d.Decode}, nil
}

func webpHeader(data *io.SectionReader) (*header, error) {
	f := &File{}
	for at := int64(12); ; {
		head := peek(data, at, 8)
		if len(head) < 8 {
			return streamHeader(data, f, webp.DecodeConfig, webp.Decode)
		}
		size := int64(binary.LittleEndian.Uint32(head[4:]))
		switch string(head[:4]) {
		case "ANIM":
			return nil, raster.Unsupported("animation")
		case "VP8 ":
			f.Lossy = true
		case "ICCP":
			f.Profile = peek(data, at+8, int(min(size, maxChunk)))
		case "EXIF":
			f.readExif(io.NewSectionReader(data, at+8, size))
		}
		at += 8 + size + size&1
	}
}

func bmpHeader(data *io.SectionReader) (*header, error) {
	return streamHeader(data, &File{}, gobmp.DecodeConfig, func(r io.Reader) (image.Image, error) {
		img, err := gobmp.Decode(r)
		if in, ok := r.(*source); ok && in.ended { // it takes the end of the file for the end of its runs
			return nil, io.ErrUnexpectedEOF
		}
		return img, err
	})
}

func gifHeader(data *io.SectionReader) (*header, error) {
	return streamHeader(data, &File{}, gif.DecodeConfig, gif.Decode)
}

// streamHeader adapts a decoder of the kind that package image registers.
func streamHeader(data *io.SectionReader, f *File,
	config func(io.Reader) (image.Config, error), decode func(io.Reader) (image.Image, error),
) (*header, error) {
	in := newSource(data)
	c, err := config(in)
	if err != nil {
		return nil, in.cause(err)
	}
	return &header{File: f, size: image.Pt(c.Width, c.Height), ordinary: true, decode: func() (image.Image, error) {
		in := newSource(data)
		img, err := decode(in)
		if err != nil {
			return nil, in.cause(err)
		}
		return onCanvas(img, image.Rect(0, 0, c.Width, c.Height)), nil
	}}, nil
}

// cause restates a decoder's error as this package's own decoders would.
func (s *source) cause(err error) error {
	if s.ended {
		return io.ErrUnexpectedEOF
	}
	// Each decoder has an error type of its own for this, but all word it alike.
	if _, feature, ok := strings.Cut(err.Error(), "feature: "); ok {
		return raster.Unsupported("this " + feature)
	}
	return err
}
