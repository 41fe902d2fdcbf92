package format

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// OpenOptions says how to read a data set.
type OpenOptions = codec.OpenOptions

// DefaultMinScore is the least score of a model's result that is taken as an object.
const DefaultMinScore = codec.DefaultMinScore

// ErrNoPicture says that a data set's picture is not where its annotations say.
var ErrNoPicture = codec.ErrNoPicture

// DataSets lists the formats that hold whole data sets.
func DataSets() (list List) {
	for _, c := range table {
		if c.DataSet != nil {
			list = append(list, Format(c.Name))
		}
	}
	return list
}

// IsDataSet reports whether OpenDataSet would find one at path. It looks only a
// few folders deep, and at the beginnings of files.
func IsDataSet(ctx context.Context, path string) bool {
	const depth = 2
	l, err := codec.List(ctx, path, depth)
	return err == nil && slices.ContainsFunc(DataSets(), func(f Format) bool { return len(f.codec().DataSet.Find(l)) > 0 })
}

// Attributes returns those that an object was read with. It may be nil.
func Attributes(o *annotation.Object) []annotation.Attribute {
	if o == nil || o.Origin == nil || o.Origin.Records == nil || Format(o.Origin.Format).codec().Attributes == nil {
		return nil
	}
	return Format(o.Origin.Format).codec().Attributes(o.Origin.Records[0].Text)
}

// OpenDataSet opens a file or folder in whichever format it has. Errors name the file at fault.
func OpenDataSet(ctx context.Context, path string, o OpenOptions) (*annotation.DataSet, error) {
	l, err := codec.List(ctx, path, codec.AnyDepth)
	if err != nil {
		return nil, err
	}
	l.OpenOptions = o
	if inside := l.Name(o.Except); o.Except != "" && inside != "." && !l.IsFile() {
		prefix := filepath.Join(l.Dir, inside) + string(filepath.Separator)
		l.Files = slices.DeleteFunc(l.Files, func(path string) bool { return filepath.IsLocal(inside) && strings.HasPrefix(path, prefix) })
	}
	if o.Images != "" {
		if images, err := codec.List(ctx, o.Images, 0); err != nil {
			return nil, err
		} else if images.IsFile() {
			return nil, fmt.Errorf("%s: this is a file, not a folder of pictures", o.Images)
		}
	}
	var d *annotation.DataSet
	for _, f := range slices.Backward(DataSets()) {
		set := f.codec().DataSet
		if found := set.Find(l); len(found) > 0 && d != nil {
			d.Warnings = append(d.Warnings, fmt.Sprintf("%s is read as %s; to read its %s files, name %s or its folder", path, Format(d.Format).Title(), f.Title(), found[0]))
		} else if len(found) > 0 {
			if d, err = set.Open(ctx, l, found); err != nil {
				return nil, err
			}
		}
	}
	if d == nil {
		return nil, notDataSet(l)
	}
	d.Saved = new(slices.Clone(d.Classes))

	return d, nil
}

func notDataSet(l *codec.Listing) error {
	if l.IsFile() && len(l.Ending(".json")) > 0 {
		if _, err := codec.ReadJSON(l.Path, l.Encoding); err != nil {
			return codec.Named(l.Path, err)
		}
	}
	return fmt.Errorf("%s: found no data set in the format %s", l.Path, DataSets().Titles("or"))
}

// DataSetWriter writes the pictures of a data set in any order, and then what they share.
type DataSetWriter struct {
	target *codec.Target
	writer codec.DataSetWriter
}

// SetOptions says where and how a data set is written.
type SetOptions = codec.SetOptions

// NewDataSetWriter starts to write d. With no Dir, that is over its own files.
func NewDataSetWriter(d *annotation.DataSet, f Format, o SetOptions) (*DataSetWriter, error) {
	c := f.codec()
	switch {
	case c.DataSet == nil:
		return nil, fmt.Errorf("the format %q holds no data set: choose from %s", f, DataSets().Names("and"))
	case o.Dir == "" && d.ReadOnly != "":
		return nil, fmt.Errorf("cannot save over %s, as %s: export it to a folder", d.Source, d.ReadOnly)
	case o.Dir == "":
		o.Put = func(path string, data []byte, _ string) (bool, error) { return files.Put(path, data) }
	}
	t := &codec.Target{DataSet: d, SetOptions: o, Codec: c}
	for i, class := range d.Classes {
		if c.Traits&codec.KeepsIDs == 0 && class.ID != i+1 {
			t.Losses.Add("classes numbered by their place in the table, as the format "+c.Name+" has no ids", 1)
		}
	}
	return &DataSetWriter{t, c.DataSet.Begin(t)}, nil
}

// IsMember reports whether the readers of a data set in the format would take the
// file with a name, within its folder, for a picture or its labels.
func (f Format) IsMember(name string) bool {
	set := f.codec().DataSet
	return set != nil && set.Member != nil && set.Member(name)
}

// Add writes the annotations of the ith entry, and reports whether the output did
// not hold them already. Calls for different entries may run at once.
func (w *DataSetWriter) Add(i int, p *annotation.Picture) (wrote bool, err error) {
	t := w.target
	c, losses, entry := t.Codec, &t.Losses, &t.Entries[i]
	for _, o := range p.Objects {
		if t.Classes.Index(o.Class) < 0 {
			return false, fmt.Errorf("%s: object %d has the class %d, which is not in the table", entry.Name, o.ID, o.Class)
		}
	}
	sheet := &codec.Sheet{Target: t, Picture: p, Index: i, Entry: entry}
	if err := w.writer.Add(sheet); err != nil {
		return false, err
	}
	for _, loss := range p.Losses {
		losses.Add(loss.What, loss.Count)
	}
	losses.CountPixels(c, p)
	losses.CountFields(c, p)
	if entry.Extra && t.Format != c.Name {
		losses.Drop(c, "pictures' extra fields", 1)
	}
	if c.Traits&codec.KeepsIDs != 0 {
		return sheet.Wrote, nil
	}
	for _, o := range p.Objects {
		if c.Attributes == nil {
			losses.Drop(c, "attributes", len(o.Attributes))
		}
		if o.Mask.Empty() && o.Box.Empty() && o.Vertices() == nil && !o.From(c.Name) {
			losses.Drop(c, "objects with no pixel in their picture", 1)
		}
	}
	if Format(t.Format).Has(codec.KeepsIDs) {
		losses.Drop(c, "ids of pictures and objects", 1+len(p.Objects))
	}
	return sheet.Wrote, nil
}

// Finish writes what the pictures share, such as the class table.
func (w *DataSetWriter) Finish() error { return w.writer.Finish() }

// Losses says, once for each kind, what the format could not hold.
func (w *DataSetWriter) Losses() []string { return w.target.Losses.Lines() }
