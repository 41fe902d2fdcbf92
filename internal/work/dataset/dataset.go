// Package dataset opens whole data sets, cuts their boxes into masks, ranks them
// by doubt and writes them, for the window and the command line alike.
package dataset

import (
	"context"
	"errors"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/work/run"
)

// OpenOptions says how to read a data set.
type OpenOptions = format.OpenOptions

// Recognise reports whether path is a data set, and not a picture or a plain
// folder of them. It reads only the beginnings of files.
func Recognise(path string) bool { return format.IsDataSet(context.Background(), path) }

// Open reads a file or folder in any of the formats. It decodes no picture and
// draws no mask. Errors name the file at fault.
func Open(ctx context.Context, path string, o OpenOptions) (*annotation.DataSet, error) {
	return format.OpenDataSet(ctx, path, o)
}

// LoadPicture decodes an entry's picture, from its file or from its annotations.
func LoadPicture(e *annotation.Entry) (*image.NRGBA, error) { return codec.LoadPicture(e) }

// Save writes the edited entries and the class table over the set's own files,
// and returns what their format could not hold. It refuses a set that is ReadOnly.
// One Save of a set and its clones may run at a time.
func Save(ctx context.Context, d *annotation.DataSet) (losses []string, err error) {
	w, err := format.NewDataSetWriter(d, format.Format(d.Format), format.SetOptions{})
	if err != nil {
		return nil, err
	}
	faults := make([]error, len(d.Entries))
	err = run.Workers{}.Each(ctx, len(d.Entries), func(_ context.Context, i int) error {
		e := &d.Entries[i]
		// Where each picture has a file, that may hold the names of its classes.
		if !e.Edited && (e.Text == nil || !renamed(d)) {
			return nil
		}
		if p, err := e.Read(); err == nil { // a damaged file stays as it is
			if !format.Format(d.Format).Has(codec.KeepsFields) { // or it would become the truth
				p.Threshold(new(format.DefaultMinScore))
			}
			_, faults[i] = w.Add(i, p)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	// The table is written even so, since the files that were saved refer to it.
	if err = errors.Join(append(faults, w.Finish())...); err == nil && d.Saved != nil {
		*d.Saved = slices.Clone(d.Classes)
	}
	return w.Losses(), err
}

func renamed(d *annotation.DataSet) bool {
	return d.Saved != nil && slices.ContainsFunc(*d.Saved, func(c annotation.Class) bool { return d.Classes.Get(c.ID).Name != c.Name })
}
