package coco

import (
	"cmp"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

func write(w *codec.Writer) error {
	p, classes := w.Annotations()
	old, pg := original(w.Source), page{fileName: w.PictureName(), labels: storedLabels(w.Item)}
	if len(old.images) == 1 {
		img := &old.images[0]
		if pg.place = 1; img.Get(labelsKey) == nil {
			pg.labels = nil
		}
		if img.fileName() != "" && (w.PicturePath == "" || img.agreement(w.PicturePath) > 1) {
			pg.fileName = ""
		}
	}
	doc := newDocument(old, classes, 1)
	doc.set(0, pg, p)
	_, err := w.Write(doc.text(false))
	return err
}

// storedLabels returns the labels with which an item's Mask reads back as it is.
func storedLabels(item *annotation.Item) label.Set {
	if item.Deep() {
		return nil
	}
	return annotation.Complete(item.Labels, item.Mask)
}

// original returns the file that a data set was read from, or an empty one.
func original(d *annotation.DataSet) *file {
	if d != nil && d.Format == name {
		if f, err := parse(d.Text); err == nil { // as it did in opening
			return f
		}
	}
	return &file{}
}

const (
	fileName = "annotations.json"
	// rootFile, beside the annotations, holds the way to the pictures, for which
	// COCO has no field.
	rootFile = ".kerf-pictures"
)

type setWriter struct {
	*codec.Target
	doc   *document
	stems []string // for the pictures that have no file yet
}

func begin(t *codec.Target) codec.DataSetWriter {
	w := &setWriter{Target: t, doc: newDocument(original(t.DataSet), t.Classes, len(t.Entries))}
	for i := range t.Entries {
		if w.stems == nil && codec.Embeds(&t.Entries[i]) {
			w.stems = t.Stems(func(*annotation.Entry) string { return "images" }, "/")
		}
	}
	return w
}

func (w *setWriter) Add(s *codec.Sheet) error {
	pg := page{split: s.Entry.Split}
	switch {
	case w.Format == name && s.Entry.Place > 0:
		pg.place = s.Entry.Place
	case codec.Embeds(s.Entry):
		path, err := s.PutPicture(filepath.Join(w.Dir, w.stems[s.Index]), codec.Common, ".png")
		if err != nil {
			return err
		}
		pg.fileName = files.Relative(w.Dir, path, files.KeepLinks)
	case w.Root == "" || s.Entry.Path == "":
		pg.fileName = cmp.Or(s.Entry.Name, filepath.Base(s.Entry.Path))
	default:
		pg.fileName = files.Relative(w.Root, s.Entry.Path, files.KeepLinks)
	}
	if codec.Missing(s.Entry) != nil && !w.InPlace() {
		w.Losses.Add("pictures not found, whose annotations are written all the same", 1)
	}
	w.doc.set(s.Index, pg, s.Picture)
	s.Wrote = true
	return nil
}

func (w *setWriter) Finish() error {
	text := w.doc.text(true)
	w.Losses.Add("annotations given a new id, as another had theirs", w.doc.renumbered)
	if w.InPlace() {
		return w.Put(w.Source, text)
	}
	if err := w.Put(filepath.Join(w.Dir, fileName), text); err != nil || w.Root == "" {
		return err
	}
	return w.Put(filepath.Join(w.Dir, rootFile), []byte(files.Relative(w.Dir, w.Root, files.FollowLinks)+"\n"))
}
