// Package maskset reads and writes a folder of pictures with a folder of PNG masks,
// as semantic segmentation trains on.
package maskset

import (
	"bytes"
	"cmp"
	"path/filepath"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
)

const name = "masks"

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: name, Title: "PNG masks", Description: "Pictures and PNG masks",
	Traits:  codec.LabelMap | codec.NumbersClasses,
	DataSet: &codec.DataSet{Find: find, Open: open, Begin: begin, Member: codec.In(".png", pictureFolder, classFolder, objectFolder)},
}

// The layout that is written.
const (
	pictureFolder = "images"
	classFolder   = "masks"
	objectFolder  = "instances"
	listName      = "class_names.txt"
)

type setWriter struct {
	*codec.Target
	stems []string
}

func begin(t *codec.Target) codec.DataSetWriter {
	return &setWriter{t, t.Stems(func(e *annotation.Entry) string { return codec.SplitFolder(e.Split) }, "/")}
}

// Add writes the classes as grey, which every reader takes by value, and the objects with a palette.
func (w *setWriter) Add(s *codec.Sheet) error {
	if slices.ContainsFunc(s.Objects, func(o annotation.Object) bool { return o.IsBox() && !o.Crowd }) {
		w.Losses.Add("pictures left out, as a mask would call their boxes background", 1)
		return nil
	}
	stem := w.stems[s.Index]
	if _, err := s.PutPicture(filepath.Join(w.Dir, pictureFolder, stem), codec.Common, ".png"); err != nil {
		return err
	}
	objects, classes := s.LabelMaps()
	var file bytes.Buffer
	var err error
	if item := annotation.NewItem(classes, nil); item.Deep() {
		_, err = maskimage.EncodeValues(&file, classes)
	} else {
		err = codec.EncodePNG(&file, item.Mask)
	}
	if err = cmp.Or(err, s.Put(filepath.Join(w.Dir, classFolder, stem+".png"), file.Bytes())); err != nil {
		return err
	}
	file.Reset()
	if _, err := maskimage.EncodeValues(&file, objects); err != nil {
		return codec.Named(s.Entry.Name, err)
	}
	return s.Put(filepath.Join(w.Dir, objectFolder, stem+".png"), file.Bytes())
}

func (w *setWriter) Finish() error {
	return w.PutShared(filepath.Join(w.Dir, listName), codec.ClassList(w.Classes, codec.BackgroundName))
}
