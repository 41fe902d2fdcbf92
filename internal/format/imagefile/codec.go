package imagefile

import (
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jsummers/gobmp"
	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"
)

// codec is a format that Kerf reads.
type codec struct {
	name   string
	magics []string // first bytes, with ? for any
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
	// inspect fills in what the decoder ignores, and returns the name of a
	// feature that the decoder lacks, if it meets one.
	inspect func(*io.SectionReader, *File) string
}

var codecs = []codec{
	{"PNG", []string{"\x89PNG"}, png.DecodeConfig, decodePNG, inspectPNG},
	{"JPEG", []string{"\xff\xd8"}, jpeg.DecodeConfig, jpeg.Decode, inspectJPEG},
	{"TIFF", []string{"II*\x00", "MM\x00*"}, tiff.DecodeConfig, tiff.Decode, inspectTIFF},
	{"WebP", []string{"RIFF????WEBP"}, webp.DecodeConfig, webp.Decode, inspectWebP},
	{"BMP", []string{"BM??????????????\x00\x00"}, gobmp.DecodeConfig, gobmp.Decode, nil},
	{"GIF", []string{"GIF87a", "GIF89a"}, gif.DecodeConfig, gif.Decode, nil},
}

const (
	convertHint = "convert it to PNG or JPEG, for instance with GIMP or ImageMagick"
	rawHint     = "develop it to TIFF or JPEG, for instance with darktable"
)

// foreign lists formats that people try, and the way out of each.
var foreign = []struct {
	name   string
	magics []string
	hint   string
}{
	{"AVIF", []string{"????ftypavi"}, convertHint},
	{"HEIC", []string{"????ftyphei", "????ftyphev", "????ftypmif1", "????ftypmsf1"},
		"convert it to JPEG with heif-convert, or export it as JPEG from your photo app"},
	{"camera raw", []string{"????ftypcrx", "II*\x00????CR", "FUJIFILM", "IIRO", "IIU\x00"}, rawHint},
	{"video", []string{"????ftyp", "RIFF????AVI ", "\x1a\x45\xdf\xa3"}, "save a frame as PNG, for instance with ffmpeg"},
	{"JPEG XL", []string{"\xff\x0a", "????JXL "}, convertHint},
	{"JPEG 2000", []string{"????jP  ", "\xff\x4f\xff\x51"}, convertHint},
	{"BigTIFF", []string{"II+\x00", "MM\x00+"}, convertHint},
	{"Photoshop", []string{"8BPS"}, convertHint},
	{"GIMP", []string{"gimp xcf"}, "export it as PNG"},
	{"OpenEXR", []string{"\x76\x2f\x31\x01"}, convertHint},
	{"Netpbm", []string{"P4\n", "P5\n", "P6\n"}, convertHint},
	{"PDF", []string{"%PDF"}, "render a page as PNG, for instance with pdftoppm"},
	{"SVG", []string{"<svg"}, "render it as PNG, for instance with rsvg-convert"},
	{"Git LFS pointer", []string{"version https://git-lfs"}, "fetch the picture with git lfs pull"},
}

// identify returns the codec for a file's first bytes.
func identify(data *io.SectionReader) (*codec, error) {
	head := peek(data, 0, 32)
	if len(head) == 0 {
		return nil, errors.New("the file is empty")
	}
	begins := func(magic string) bool {
		return len(head) >= len(magic) && slices.EqualFunc(head[:len(magic)], []byte(magic),
			func(have, want byte) bool { return have == want || want == '?' })
	}
	for _, f := range foreign {
		if slices.ContainsFunc(f.magics, begins) {
			return nil, fmt.Errorf("%s files are not supported: %s", f.name, f.hint)
		}
	}
	for i, c := range codecs {
		if slices.ContainsFunc(c.magics, begins) {
			return &codecs[i], nil
		}
	}
	return nil, ErrNotPicture
}

func (c *codec) unsupported(feature string) error {
	hint := convertHint
	if feature == rawData {
		hint = rawHint
	}
	return fmt.Errorf("%s with %s is not supported: %s", c.name, feature, hint)
}

// explain turns a decoder's error into one for the user.
func (c *codec) explain(err error, ended bool) error {
	if ended || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s file is truncated: copy or download it again", c.name)
	}
	// Each decoder has an error type of its own for this, but all word it alike.
	if _, feature, ok := strings.Cut(err.Error(), "feature: "); ok {
		return c.unsupported("this " + feature)
	}
	return fmt.Errorf("the %s file is damaged (%w)", c.name, err)
}

// Extensions are the usual endings of the files that Load reads.
var Extensions = []string{".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".tif", ".tiff", ".webp", ".bmp", ".gif"}

// HasPictureName reports whether a folder listing should offer the file as a
// picture. Hidden files, such as the ._ companions from macOS, are left out.
func HasPictureName(name string) bool {
	return !strings.HasPrefix(filepath.Base(name), ".") &&
		slices.Contains(Extensions, strings.ToLower(filepath.Ext(name)))
}
