package imagefile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/format/imagefile/tiff"
)

// codec is a format that Kerf reads.
type codec struct {
	name   string
	magics []string // first bytes, with ? for any
	// header is nil for TIFF, whose pages each have one.
	header func(*io.SectionReader) (*header, error)
}

var codecs = []codec{
	{"PNG", []string{"\x89PNG"}, pngHeader},
	{"JPEG", []string{"\xff\xd8"}, jpegHeader},
	{"TIFF", []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, nil},
	{"HEIC", []string{"????ftyphei", "????ftyphev", "????ftypmif", "????ftypmsf1"}, heifHeader},
	{"AVIF", []string{"????ftypavi"}, heifHeader},
	{"WebP", []string{"RIFF????WEBP"}, webpHeader},
	{"BMP", []string{"BM??????????????\x00\x00"}, bmpHeader},
	{"GIF", []string{"GIF87a", "GIF89a"}, gifHeader},
	{"Netpbm", netpbmMagics(), netpbmHeader},
}

func netpbmMagics() (magics []string) {
	for _, variant := range "1234567" {
		for _, space := range " \t\n\r#" {
			magics = append(magics, string([]rune{'P', variant, space}))
		}
	}
	return magics
}

const (
	convertHint = "convert it to PNG or JPEG, for instance with GIMP or ImageMagick"
	rawHint     = "develop it to TIFF or JPEG, for instance with darktable"

	scanHint = "read it in Python, with pydicom or nibabel, and pass the array to Kerf's package, or open it in napari with Kerf's plugin"

	canonRaw = "II*\x00????CR" // begins as a TIFF does
)

// at returns the magic for a text at an offset.
func at(offset int, text string) string { return strings.Repeat("?", offset) + text }

// dicom may begin as a TIFF does too.
var dicom = at(128, "DICM")

// foreign lists formats that people try, and the way out of each.
var foreign = []struct {
	name   string
	magics []string
	hint   string
}{
	{"DICOM", []string{dicom}, scanHint},
	{"NIfTI", []string{at(344, "n+1\x00"), at(344, "ni1\x00"), at(4, "n+2\x00"), at(4, "ni2\x00")}, scanHint},
	{"camera raw", []string{"????ftypcrx", canonRaw, "FUJIFILM", "IIRO", "IIU\x00"}, rawHint},
	{"video", []string{"????ftyp", "RIFF????AVI ", "\x1a\x45\xdf\xa3"}, "save a frame as PNG, for instance with ffmpeg"},
	{"JPEG XL", []string{"\xff\x0a", "????JXL "}, convertHint},
	{"JPEG 2000", []string{"????jP  ", "\xff\x4f\xff\x51"}, convertHint},
	{"Photoshop", []string{"8BPS"}, convertHint},
	{"GIMP", []string{"gimp xcf"}, "export it as PNG"},
	{"OpenEXR", []string{"\x76\x2f\x31\x01"}, convertHint},
	{"PDF", []string{"%PDF"}, "render a page as PNG, for instance with pdftoppm"},
	{"SVG", []string{"<svg"}, "render it as PNG, for instance with rsvg-convert"},
	{"Git LFS pointer", []string{"version https://git-lfs"}, "fetch the picture with git lfs pull"},
}

// identify returns the codec for a file's first bytes.
func identify(data *io.SectionReader) (*codec, error) {
	const longestMagic = 348
	head := peek(data, 0, longestMagic)
	if len(head) == 0 {
		return nil, errors.New("the file is empty")
	}
	begins := func(magic string) bool {
		return len(head) >= len(magic) && slices.EqualFunc(head[:len(magic)], []byte(magic),
			func(have, want byte) bool { return have == want || want == '?' })
	}
	for i, c := range codecs {
		if slices.ContainsFunc(c.magics, begins) && !begins(canonRaw) && (c.header != nil || !begins(dicom)) {
			return &codecs[i], nil
		}
	}
	if packed, err := gzip.NewReader(io.NewSectionReader(data, 0, data.Size())); err == nil { // as NIfTI usually is
		head, _ = io.ReadAll(io.LimitReader(packed, longestMagic))
	}
	for _, f := range foreign {
		if slices.ContainsFunc(f.magics, begins) {
			return nil, fmt.Errorf("%s files are not supported: %s", f.name, f.hint)
		}
	}
	return nil, ErrNotPicture
}

// refusal is an error that is no fault of the file's data, and needs no explaining.
type refusal struct{ error }

// guard runs a decoder, and turns its error into one for the user. Some decoders
// are other people's code, and all run on any bytes at all.
func (c *codec) guard(run func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("the %s file is damaged (%v)", c.name, r)
		}
	}()
	if err = run(); err == nil {
		return nil
	}
	_, refused := errors.AsType[refusal](err)
	_, unreadable := errors.AsType[*fs.PathError](err)
	feature, unsupported := errors.AsType[raster.Unsupported](err)
	switch {
	case refused || unreadable:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s file is truncated: copy or download it again", c.name)
	case feature == tiff.RawData:
		return fmt.Errorf("%s with %w: %s", c.name, feature, rawHint)
	case unsupported:
		return fmt.Errorf("%s with %w: %s", c.name, feature, convertHint)
	}
	return fmt.Errorf("the %s file is damaged (%w)", c.name, err)
}

// Extensions are the usual endings of the files that Load reads.
var Extensions = []string{
	".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".heic", ".heif", ".hif", ".avif", ".tif", ".tiff", ".btf",
	".webp", ".bmp", ".gif", ".pbm", ".pgm", ".ppm", ".pnm", ".pam",
}

// HasPictureName reports whether a folder listing should offer the file as a
// picture. Hidden files, such as the ._ companions from macOS, are left out.
func HasPictureName(name string) bool {
	return !strings.HasPrefix(filepath.Base(name), ".") &&
		slices.Contains(Extensions, strings.ToLower(filepath.Ext(name)))
}
