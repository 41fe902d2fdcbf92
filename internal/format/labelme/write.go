package labelme

import (
	"bytes"
	"cmp"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
)

func write(w *codec.Writer) error {
	var embedded bytes.Buffer
	imagePath := w.PictureName()
	switch {
	case w.PicturePath != "":
		imagePath = files.Relative(filepath.Dir(w.Path), w.PicturePath, files.FollowLinks)
	case w.Picture != nil:
		if err := codec.EncodePNG(&embedded, w.Picture); err != nil {
			return err
		}
	default:
		// labelme opens no file without a picture, so the mask stands in for it.
		if err := maskimage.EncodeIndexed(&embedded, w.Mask, w.Labels); err != nil {
			return err
		}
		w.Warn("no picture was given, so labelme will show the polygons over the mask")
	}
	var old []byte
	if w.Source != nil && w.Source.Format == name {
		old = w.Source.Entries[0].Text
	}
	p, classes := w.Annotations()
	top := encode(old, p, classes)
	top.Set("imagePath", jsonfile.Value(imagePath))
	top.Set("imageData", jsonfile.Value(embedded.Bytes()))
	if old == nil && !w.Deep() {
		top.Set(labelsKey, jsonfile.Value(label.Store(annotation.Complete(w.Labels, w.Mask))))
	}
	text, err := indented(top)
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

type setWriter struct {
	*codec.Target
	stems []string
}

func begin(t *codec.Target) codec.DataSetWriter {
	return &setWriter{t, t.Stems(func(e *annotation.Entry) string { return codec.SplitFolder(e.Split) }, "/")}
}

// Add writes the picture's file beside a copy of the picture, as labelme has them.
func (w *setWriter) Add(s *codec.Sheet) error {
	var old []byte
	if w.Format == name {
		old = s.Entry.Text
	}
	top := encode(old, s.Picture, w.Classes)
	if s.Entry.Embedded != nil && old != nil {
		data, err := s.Entry.Embedded()
		if err != nil {
			return err
		}
		if !w.InPlace() {
			data = imagefile.WithoutLocation(data)
		}
		top.Set("imageData", jsonfile.Value(data))
	}
	path := s.Entry.File
	if w.InPlace() {
		if isRenamed(s.Entry) {
			top.Set("imagePath", null)
		}
		top.Default("imagePath", jsonfile.Value(files.Relative(filepath.Dir(path), s.Entry.Path, files.FollowLinksUp)))
	} else {
		stem := filepath.Join(w.Dir, w.stems[s.Index])
		picture, err := s.PutPicture(stem, codec.Common, ".png")
		if err != nil {
			return err
		}
		top.Set("imagePath", jsonfile.Value(filepath.Base(picture)))
		path = stem + ".json"
	}
	text, err := indented(top)
	if err != nil {
		return err
	}
	return s.Put(path, text)
}

// Finish writes the class table as the list that labelme's --labels takes.
func (w *setWriter) Finish() error {
	path := filepath.Join(w.Dir, listName)
	if w.InPlace() {
		dir := codec.Folder(w.Source)
		if path = cmp.Or(codec.Near(dir, 1, listNames...), filepath.Join(dir, listName)); !w.ClassesChanged() {
			return nil
		}
	}
	if filepath.Base(path) != listName {
		return w.PutShared(path, codec.ClassList(w.Classes))
	}
	return w.PutShared(path, codec.ClassList(w.Classes, codec.IgnoreName, codec.BackgroundName))
}
