// Package imagefile reads pictures. It knows a format by content, turns the
// picture upright, gives it its true colours, and explains why a file does not open.
package imagefile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"math"

	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

// MaxPixels is the size of the largest picture that is read. A larger one is
// refused from its header.
const MaxPixels = 250_000_000

// ErrNotPicture says that a file's first bytes belong to no known format.
var ErrNotPicture = errors.New("not a picture: Kerf reads PNG, JPEG, HEIC, AVIF, TIFF, WebP, BMP, GIF and Netpbm")

// File is a decoded picture with its pixels as stored, for callers to whom the
// exact values matter.
type File struct {
	// Image has its origin at 0,0, and is not yet upright. It is a *raster.Raster
	// where none of package image's types fits.
	Image       image.Image
	Orientation Orientation
	Lossy       bool              // compression has changed the values
	Text        map[string]string // a PNG's uncompressed iTXt chunks, or the lines of a TIFF's description, by keyword
	Scale       scale.Scale       // of the upright picture
	Page        int               // from 1
	Profile     []byte            // ICC; nil if the file has none
	Warnings    []string          // what was left unread
}

// Load reads the picture at path as it is meant to be shown: upright, in sRGB,
// with its origin at 0,0 and no gap between rows. Errors name path.
func Load(path string) (*image.NRGBA, error) {
	shown, err := Show(path, View{})
	if err != nil {
		return nil, err
	}
	return shown.Pixels, nil
}

// Show is Load with a choice of view, and with warnings. Those name path too.
func Show(path string, v View) (*Shown, error) {
	s, err := OpenStack(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return s.Show(v)
}

// Read decodes the file at path, or the first page of a stack. Errors name path.
func Read(path string) (*File, error) {
	s, err := OpenStack(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	f, _, err := s.decode(View{})
	return f, s.named(err)
}

// InMemory opens a file's contents.
func InMemory(data []byte) (*Stack, error) {
	s := &Stack{}
	return s, s.open(inMemory(data))
}

// Parse decodes a file's contents.
func Parse(data []byte) (*File, error) {
	s, err := InMemory(data)
	if err != nil {
		return nil, err
	}
	f, _, err := s.decode(View{})
	return f, err
}

func inMemory(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// Size returns the upright size of the picture at path, from its header alone.
func Size(path string) (image.Point, error) {
	s, err := OpenStack(path)
	if err != nil {
		return image.Point{}, err
	}
	defer s.Close()
	h, err := s.Describe(0)
	return h.Size, err
}

// Header is what a file says of a page before the pixels.
type Header struct {
	Format      string      // such as "JPEG"
	Size        image.Point // upright
	Orientation Orientation
	Ordinary    bool // it is one page with 8 bits of grey or colour, which every reader shows alike
	Scale       scale.Scale
}

// ParseHeader reads the header in a file's contents.
func ParseHeader(data []byte) (Header, error) {
	s, err := InMemory(data)
	if err != nil {
		return Header{}, err
	}
	h, err := s.Describe(0)
	if h.Format == "JPEG" && bytes.LastIndex(data, []byte("\xff\xd9")) < bytes.Index(data, []byte("\xff\xda")) {
		h.Ordinary = false // Pillow refuses one that lacks its end
	}
	return h, err
}

// Describe reads the header of a page, which counts from 0.
func (s *Stack) Describe(page int) (Header, error) {
	h, err := s.header(View{Page: page + 1})
	if err != nil {
		return Header{}, s.named(err)
	}
	size, _, _, _ := h.Orientation.layout(h.size)
	return Header{s.codec.name, size, h.Orientation, h.ordinary, h.Scale}, nil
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

// Indices is Integers that also gives the indices of a palette.
func (f *File) Indices() (values []int64, size image.Point, ok bool) {
	if p, indexed := f.Image.(*image.Paletted); indexed {
		f = &File{Image: &image.Gray{Pix: p.Pix, Stride: p.Stride, Rect: p.Rect}, Orientation: f.Orientation}
	}
	return f.Integers()
}

// Integers returns the samples of a picture with one channel, upright and row by
// row, as a map of labels needs them. ok is false for colour, for a palette, and
// where a sample is not a whole number. A map's no-data value, unless that is 0, gives -1.
func (f *File) Integers() (values []int64, size image.Point, ok bool) {
	r := raster.Of(f.Image)
	if r == nil || r.Bands != 1 {
		return nil, size, false
	}
	size, origin, dx, dy := f.Orientation.layout(r.Size)
	values, row := make([]int64, size.X*size.Y), make([]float64, r.Size.X)
	for y := range r.Size.Y {
		r.Row(row, y, 0)
		for x, v := range row {
			if v != 0 && r.NoData != nil && r.IsGap(v) {
				v = -1
			} else if v != math.Trunc(v) || math.Abs(v) > 1<<53 {
				return nil, size, false
			}
			values[origin+x*dx+y*dy] = int64(v)
		}
	}
	return values, size, true
}
