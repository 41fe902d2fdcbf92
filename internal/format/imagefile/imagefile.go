// Package imagefile reads pictures. It knows a format by content, turns the
// picture upright, and explains why a file does not open.
package imagefile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"os"
)

// MaxPixels is the size of the largest picture that is read. A larger one is
// refused from its header.
const MaxPixels = 250_000_000

// maxStream limits what is read from a pipe, in bytes.
const maxStream = 2 << 30

// ErrNotPicture says that a file's first bytes belong to no known format.
var ErrNotPicture = errors.New("not a picture: Kerf reads PNG, JPEG, TIFF, WebP, BMP and GIF")

// File is a decoded picture with its pixels as stored, for callers to whom the
// exact values matter.
type File struct {
	Image       image.Image // origin 0,0; not yet upright
	Orientation Orientation
	Lossy       bool              // compression has changed the values
	Text        map[string]string // a PNG's uncompressed iTXt chunks, by keyword

	videoRange bool // luma spans 16 to 235, as in lossy WebP
	negative   bool // the decoder swaps black and white
}

// Load reads the picture at path as it is meant to be shown: upright, with its
// origin at 0,0 and no gap between rows. Errors name path.
func Load(path string) (*image.NRGBA, error) {
	f, err := Read(path)
	if err != nil {
		return nil, err
	}
	return f.Picture(), nil
}

// Read decodes the file at path. Errors name path.
func Read(path string) (*File, error) {
	f, err := read(path)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

func read(path string) (*File, error) {
	in, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	info, err := in.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder, not a picture")
	case info.Mode().IsRegular():
		return decode(io.NewSectionReader(in, 0, info.Size()))
	}
	data, err := io.ReadAll(io.LimitReader(in, maxStream))
	if err != nil {
		return nil, err
	}
	return Parse(data)
}

// Parse decodes a file's contents.
func Parse(data []byte) (*File, error) {
	return decode(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
}

// CheckSize returns an error unless size is that of a picture that Kerf reads.
func CheckSize(size image.Point) error {
	if size.X <= 0 || size.Y <= 0 {
		return fmt.Errorf("a size of %d×%d holds no pixels", size.X, size.Y)
	}
	if size.X > MaxPixels/size.Y {
		return fmt.Errorf("%d×%d pixels is too large: the limit is %d megapixels, so scale the picture down or crop it",
			size.X, size.Y, MaxPixels/1_000_000)
	}
	return nil
}

func decode(data *io.SectionReader) (f *File, err error) {
	c, err := identify(data)
	if err != nil {
		return nil, err
	}
	// The decoders are other people's code, run on any bytes at all.
	defer func() {
		if r := recover(); r != nil {
			f, err = nil, fmt.Errorf("the %s file is damaged (%v)", c.name, r)
		}
	}()
	f = &File{}
	if c.inspect != nil {
		if feature := c.inspect(data, f); feature != "" {
			return nil, c.unsupported(feature)
		}
	}
	in := newSource(data)
	config, err := c.config(in)
	if err != nil {
		return nil, c.explain(err, in.ended)
	}
	if err := CheckSize(image.Pt(config.Width, config.Height)); err != nil {
		return nil, err
	}
	in = newSource(data)
	// The BMP decoder takes the end of the file for the end of its runs.
	if f.Image, err = c.decode(in); err != nil || c.name == "BMP" && in.ended {
		return nil, c.explain(err, in.ended)
	}
	if grey, ok := f.Image.(*image.Gray); ok && f.negative {
		for i, v := range grey.Pix {
			grey.Pix[i] = ^v
		}
	}
	f.Image = onCanvas(f.Image, image.Rect(0, 0, config.Width, config.Height))
	return f, nil
}
