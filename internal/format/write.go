package format

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/segment"
)

// Options holds the settings that some formats have.
type Options = codec.Options

// SoftStage returns the number, from 1, of the stage that is written by default.
func SoftStage(stages []*segment.Stage) int { return codec.SoftStage(stages) }

// Write saves the item at path, whole or not at all, and never over the item's
// picture. The warnings say what the format could not hold.
func Write(ctx context.Context, path string, f Format, item annotation.Item, o Options) (warnings []string, err error) {
	if err := cmp.Or(f.check(), f.CheckPath(path), files.Spare(item.PicturePath, path), ctx.Err()); err != nil {
		return nil, err
	}
	err = files.Write(path, func(out io.Writer) (err error) {
		warnings, err = encode(ctx, out, path, f, item, o)
		return err
	})
	return warnings, err
}

// Encode returns what Write would save at path.
func Encode(ctx context.Context, path string, f Format, item annotation.Item, o Options) (data []byte, warnings []string, err error) {
	var file bytes.Buffer
	if warnings, err = encode(ctx, &file, path, f, item, o); err != nil {
		return nil, nil, fmt.Errorf("cannot write %s: %w", path, err)
	}
	return file.Bytes(), warnings, nil
}

func encode(ctx context.Context, out io.Writer, path string, f Format, item annotation.Item, o Options) (warnings []string, err error) {
	if f.Has(NeedsPicture) && (item.Picture == nil || item.Picture.Rect != item.Mask.Rect) {
		return nil, fmt.Errorf("the format %s needs the mask's picture", f)
	}
	if slices.Contains(jpegExts, ending(path)) {
		out = imagefile.JPEGWithResolution(out, item.Scale.Resolution)
	} else if f.Ext() == ".png" {
		out = imagefile.PNGWithResolution(out, item.Scale.Resolution)
	}
	w := &codec.Writer{Writer: cancellable{ctx, out}, Item: &item, Options: o, Ctx: ctx, Path: path, Codec: f.codec()}
	if err = f.codec().Write(w); item.Instances != nil {
		countLosses(w)
	}
	return slices.Concat(w.Losses, w.Tally.Lines(), f.LosesOf(item.Scale)), err
}

// LosesOf returns a warning if the format cannot hold a scale.
func (f Format) LosesOf(s scale.Scale) []string {
	if s.Map != nil && !f.Has(codec.KeepsScale) {
		return []string{fmt.Sprintf("the format %s does not keep the picture's place on the map; %s do", f, Having(codec.KeepsScale).Names("and"))}
	} else if s.Unit != "" && f != Stacked {
		return []string{fmt.Sprintf("the format %s does not keep the picture's pixel size; %s does", f, Stacked)}
	}
	return nil
}

// countLosses adds what the format cannot hold of the item's Instances.
func countLosses(w *codec.Writer) {
	c, p := w.Codec, w.Instances
	if w.Tally.CountPixels(c, p); c.DataSet != nil {
		w.Tally.CountFields(c, p)
	}
	for _, o := range p.Objects {
		if o.BoxOnly() && c.Traits&codec.KeepsBoxes == 0 {
			w.Tally.Drop(c, "boxes with no mask", 1)
		}
		if o.Track > 0 && c.DataSet != nil && c.Traits&codec.KeepsFields == 0 {
			w.Tally.Drop(c, "track ids", 1)
		}
		if o.Crowd && c.Traits&codec.LabelMap != 0 {
			w.Tally.Add("crowds written as objects, as the format "+c.Name+" has none", 1)
		}
	}
}

// cancellable passes writes on until its context ends.
type cancellable struct {
	ctx context.Context
	out io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.out.Write(p)
}

// NewCollection returns one that gathers many pictures' masks for one file. The format must be one that Gathers.
func NewCollection(f Format) codec.Collection { return f.codec().Gather() }

// ListsClasses reports whether the format's files hold only the numbers of
// classes, and need a list of names beside them.
func (f Format) ListsClasses() bool { return f.codec().ListClasses != nil }

// ListClasses adds classes to the list for the files in dir, and returns the whole
// table. The format must be one that ListsClasses.
func (f Format) ListClasses(dir string, classes annotation.Classes) (annotation.Classes, error) {
	return f.codec().ListClasses(dir, classes)
}
