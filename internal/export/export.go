// Package export writes a segmentation in the formats that other tools read.
package export

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"io"
	"os"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/segment"
)

// Item is one picture and its segmentation. Picture and Mask have their origin
// at 0,0 and no gap between rows.
type Item struct {
	PicturePath string       // "" if the picture has no file
	Picture     *image.NRGBA // may be nil unless the format NeedsPicture
	Mask        *image.Gray
	Labels      label.Set
	Stages      []*segment.Stage
	Result      *segment.Result // only for an overlay of where it is unsure
}

// Options holds the settings that some formats have.
type Options struct {
	Crop  bool          // cut a Cutout down to the object
	Stage int           // of Probabilities or an Overlay, from 1; 0 means one that is still soft
	Style overlay.Style // of an Overlay; zero means the default
}

// Write saves the item at path, whole or not at all, and never over the item's
// picture. The warnings say what the format could not hold.
func Write(ctx context.Context, path string, f Format, item Item, o Options) (warnings []string, err error) {
	if err := cmp.Or(f.check(), f.CheckPath(path), Spare(item.PicturePath, path), ctx.Err()); err != nil {
		return nil, err
	}
	if f.NeedsPicture() && (item.Picture == nil || item.Picture.Rect != item.Mask.Rect) {
		return nil, fmt.Errorf("cannot write %s: the format %s needs the mask's picture", path, f)
	}
	w := &writer{Item: item, Options: o, ctx: ctx, path: path}
	err = files.Write(path, func(out io.Writer) error {
		w.out = out
		return formats[f].encode(w)
	})
	return w.warnings, err
}

// Spare returns an error if writing to output would replace the file input,
// under whatever name.
func Spare(input, output string) error {
	in, errIn := os.Stat(input)
	out, errOut := os.Stat(output)
	if errIn == nil && errOut == nil && in.Mode().IsRegular() && os.SameFile(in, out) {
		return fmt.Errorf("cannot write %s: that would overwrite the input %s", output, input)
	}
	return nil
}

// writer is the state of one Write. Each format is one of its methods.
type writer struct {
	Item
	Options
	ctx      context.Context
	path     string
	out      io.Writer
	warnings []string
}

// Write passes p on, unless the export has been cancelled.
func (w *writer) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.out.Write(p)
}

func (w *writer) warn(message string) {
	w.warnings = append(w.warnings, message)
}

func isObject(id uint8) bool { return id != 0 && id != segment.Ignore }
