package coco

import (
	"bytes"
	"cmp"
	"maps"
	"path/filepath"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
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
	doc := newDocument(old, classes, nil, 1)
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
	stems []string // for the pictures that get a file here
}

func begin(t *codec.Target) codec.DataSetWriter {
	w := &setWriter{Target: t, doc: newDocument(original(t.DataSet), t.Classes, t.Was, len(t.Entries))}
	if t.CopyPictures || slices.ContainsFunc(t.Entries, func(e annotation.Entry) bool { return codec.Embeds(&e) }) {
		w.stems = t.Stems(func(*annotation.Entry) string { return "images" }, "/")
	}
	if t.Polygons {
		w.doc.form = allPolygons
	} else if t.InPlace() && slices.ContainsFunc(w.doc.old.annotations, func(a record) bool { return bytes.Contains(a.text, []byte(`"segmentation":[[`)) }) {
		w.doc.form = newPolygons
	}
	return w
}

func (w *setWriter) Add(s *codec.Sheet) error {
	pg := page{split: s.Entry.Split}
	if w.Format == name && s.Entry.Place > 0 {
		if pg.place = s.Entry.Place; !w.SplitFiles {
			pg.split = ""
		}
	}
	switch {
	case w.CopyPictures || codec.Embeds(s.Entry):
		path, err := s.PutPicture(filepath.Join(w.Dir, w.stems[s.Index]), codec.Common, ".png")
		if err != nil {
			return err
		}
		pg.fileName = files.Relative(w.Dir, path, files.KeepLinks)
	case pg.place > 0:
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
	text := w.doc.text(w.Was == nil) // or the pictures that failed would have other classes' ids
	w.Losses.Add("annotations given a new id, as another had theirs", w.doc.renumbered)
	if w.InPlace() {
		return w.PutShared(w.Source, text)
	}
	if w.SplitFiles {
		if err := w.putSplits(text); err != nil {
			return err
		}
	}
	if err := w.PutShared(filepath.Join(w.Dir, fileName), text); err != nil || w.Root == "" || w.CopyPictures {
		return err
	}
	return w.PutShared(filepath.Join(w.Dir, rootFile), []byte(files.Relative(w.Dir, w.Root, files.FollowLinks)+"\n"))
}

// putSplits writes each split's part of the whole file, as trainers take them.
func (w *setWriter) putSplits(whole []byte) error {
	f, err := parse(bytes.TrimSpace(whole))
	if err != nil {
		return err
	}
	images, annotations := map[string][][]byte{}, map[string][][]byte{}
	for _, img := range f.images {
		split := codec.SplitOf(img.Word(splitKey))
		images[split] = append(images[split], img.Text())
		for _, i := range img.annotations {
			annotations[split] = append(annotations[split], f.annotations[i].text)
		}
	}
	delete(images, "")
	for _, split := range slices.Sorted(maps.Keys(images)) {
		text := assemble(f.top, images[split], annotations[split], jsonfile.Elements(f.top.Get("categories")))
		if err := w.PutShared(filepath.Join(w.Dir, "instances_"+split+".json"), append(jsonfile.ASCII(text), '\n')); err != nil {
			return err
		}
	}
	return nil
}
