package codec

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
)

// Options holds the settings that some formats have.
type Options struct {
	Crop  bool          // cut the picture down to the object
	Stage int           // from 1; 0 means one that is still soft
	Style overlay.Style // zero means the default

	// These are for a cut-out. The planes have the mask's bounds.
	Trimap     *image.Gray // unless nil, it takes the mask's place
	Edge       matte.Edge
	Background *color.NRGBA // in sRGB; nil means transparent
}

// Writer is one item on its way to a file.
type Writer struct {
	io.Writer
	*annotation.Item
	Options
	Ctx  context.Context
	Path string // of the file

	Codec *Codec

	// Losses and Tally say what the format could not hold.
	Losses []string
	Tally  Tally
}

// Warn adds to the Losses.
func (w *Writer) Warn(message string) {
	w.Losses = append(w.Losses, message)
}

// WarnOfIgnore is for a format that writes "ignore" as background.
func (w *Writer) WarnOfIgnore() {
	if n := annotation.Areas(w.Mask)[annotation.Ignore]; n > 0 {
		w.Warn(fmt.Sprintf(`the format %s has no "ignore": %s became background`, w.Codec.Name, count(n, "pixel")))
	}
}

// PictureName returns the name of the picture's file, or makes one up.
func (w *Writer) PictureName() string {
	if w.PicturePath != "" {
		return filepath.Base(w.PicturePath)
	}
	return strings.TrimSuffix(filepath.Base(w.Path), filepath.Ext(w.Path)) + ".png"
}

// count writes a number with its noun.
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// EncodePNG writes a PNG quickly. Harder compression takes several times as long,
// for files a tenth smaller.
func EncodePNG(w io.Writer, img image.Image) error {
	return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, img)
}
