package format

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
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
	if f.Has(NeedsPicture) && (item.Picture == nil || item.Picture.Rect != item.Mask.Rect) {
		return nil, fmt.Errorf("cannot write %s: the format %s needs the mask's picture", path, f)
	}
	w := &codec.Writer{Item: &item, Options: o, Ctx: ctx, Path: path, Codec: f.codec()}
	err = files.Write(path, func(out io.Writer) error {
		w.Writer = cancellable{ctx, out}
		return f.codec().Write(w)
	})
	if item.Instances != nil {
		countLosses(w)
	}
	return append(w.Losses, w.Tally.Lines()...), err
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

// Collection gathers many pictures' masks for one file. It is safe for concurrent use.
type Collection struct {
	format Format
	items  codec.Collection

	// Classes, unless nil, give their IDs to the classes of the same names.
	Classes annotation.Classes
}

// NewCollection returns an empty Collection. The format must be one that Gathers.
func NewCollection(f Format) *Collection { return &Collection{format: f, items: f.codec().Gather()} }

// Add takes the item's PicturePath and objects.
func (c *Collection) Add(item annotation.Item) error { return c.items.Add(&item) }

// Write saves the collection at path, whole or not at all.
func (c *Collection) Write(path string) error {
	if err := c.format.CheckPath(path); err != nil {
		return err
	}
	return c.items.Write(path, c.Classes)
}

// ListsClasses reports whether the format's files hold only the numbers of
// classes, and need a list of names beside them.
func (f Format) ListsClasses() bool { return f.codec().ListClasses != nil }

// ListClasses adds classes to the list for the files in dir, and returns the whole
// table. The format must be one that ListsClasses.
func (f Format) ListClasses(dir string, classes annotation.Classes) (annotation.Classes, error) {
	return f.codec().ListClasses(dir, classes)
}
