package export

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// Format is a kind of file that a segmentation can be written as. Its value is
// the word that --format takes.
type Format string

// The formats.
const (
	Indexed       Format = "indexed"
	Binary        Format = "binary"
	Cutout        Format = "cutout"
	Overlay       Format = "overlay"
	COCO          Format = "coco"
	Labelme       Format = "labelme"
	YOLO          Format = "yolo"
	SVG           Format = "svg"
	Probabilities Format = "probabilities"
)

// Formats lists every format, the default first.
var Formats = []Format{Indexed, Binary, Cutout, Overlay, COCO, Labelme, YOLO, SVG, Probabilities}

var formats = map[Format]struct {
	ext, description string
	encode           func(*writer) error
}{
	Indexed:       {".png", "Indexed mask, with label names (PNG)", (*writer).indexed},
	Binary:        {".png", "Black and white mask (PNG)", (*writer).binary},
	Cutout:        {".png", "Cut-out with soft edges (PNG)", (*writer).cutout},
	Overlay:       {".png", "Picture with its overlay (PNG)", (*writer).overlay},
	COCO:          {".json", "COCO run lengths (JSON)", (*writer).coco},
	Labelme:       {".json", "labelme polygons (JSON)", (*writer).labelme},
	YOLO:          {".txt", "YOLO polygons (text)", (*writer).yolo},
	SVG:           {".svg", "Vector outlines (SVG)", (*writer).svg},
	Probabilities: {".npy", "Soft assignments (NumPy)", (*writer).probabilities},
}

// Ext returns the format's usual file ending, with its dot.
func (f Format) Ext() string { return formats[f].ext }

// Describe returns a few words on the format, fit for a menu.
func (f Format) Describe() string { return formats[f].description }

// NeedsPicture reports whether the format holds the picture's pixels.
func (f Format) NeedsPicture() bool { return f == Cutout || f == Overlay }

// UnmarshalText reads a format's name, in any letter case.
func (f *Format) UnmarshalText(text []byte) error {
	*f = Format(strings.ToLower(string(text)))
	return f.check()
}

func (f Format) check() error {
	if slices.Contains(Formats, f) {
		return nil
	}
	return fmt.Errorf("unknown format %q: choose from %v", string(f), Formats)
}

// ForPath returns the first format with the ending that path has, or Indexed.
func ForPath(path string) Format {
	for _, f := range Formats {
		if strings.EqualFold(filepath.Ext(path), f.Ext()) {
			return f
		}
	}
	return Indexed
}

// CheckPath returns an error if the ending of path promises a kind of file that
// the format is not.
func (f Format) CheckPath(path string) error {
	ext := strings.ToLower(filepath.Ext(path))
	misleads := ext == ".kerf" || slices.Contains(imagefile.Extensions, ext) || ForPath(path).Ext() == ext
	if !misleads || ext == f.Ext() || f == Overlay && isJPEG(path) {
		return nil
	}
	return fmt.Errorf("cannot write %s: a file in the format %s ends in %s", path, f, f.Ext())
}

func isJPEG(path string) bool {
	ext := strings.ToLower(filepath.Ext(path))
	return ext == ".jpg" || ext == ".jpeg"
}
