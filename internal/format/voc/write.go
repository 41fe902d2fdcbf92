package voc

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
)

type setWriter struct {
	*codec.Target
	stems              []string
	written, segmented []bool // of each entry
}

func begin(t *codec.Target) codec.DataSetWriter {
	return &setWriter{t, t.Stems(func(*annotation.Entry) string { return "" }, "_"), make([]bool, len(t.Entries)), make([]bool, len(t.Entries))}
}

func (w *setWriter) Add(s *codec.Sheet) error {
	root := newElement("annotation")
	if old, err := parseXML(s.Entry.Text); w.Format == name && err == nil {
		root = old
	}
	place := *s.Entry
	if !w.InPlace() {
		// Readers of VOC expect JPEG, and do not turn it.
		isPlain := func(h imagefile.Header) bool { return h.Format == "JPEG" && h.Orientation <= 1 }
		picture, err := s.PutPicture(filepath.Join(w.Dir, pictureFolder, w.stems[s.Index]), isPlain, ".jpg")
		if err != nil {
			return err
		}
		root.set(filepath.Base(picture), "filename")
		place.File = filepath.Join(w.Dir, boxFolder, w.stems[s.Index]+".xml")
	}
	p, byClass := s.LabelMaps()
	hasMask := slices.ContainsFunc(p.Objects, func(o annotation.Object) bool { return !o.Mask.Empty() })
	// An empty mask says that there is no object, which is not so where there are only boxes.
	segmented := hasMask || len(p.Objects) == 0 && (!p.Ignore.Empty() || !w.BoxesOnly) || w.InPlace() && codec.IsFile(maskPath(&place, classFolder))
	if segmented {
		if err := w.putMasks(s, &place, p, byClass); err != nil {
			return err
		}
	}
	text, err := w.encode(root, p, segmented)
	if err != nil {
		return err
	}
	err = s.Put(place.File, text)
	w.written[s.Index] = err == nil
	// A mask calls an object that has only a box background, so it is not for training.
	if w.segmented[s.Index] = segmented && !slices.ContainsFunc(p.Objects, func(o annotation.Object) bool { return o.Mask.Empty() }); segmented && !w.segmented[s.Index] && !w.InPlace() {
		w.Losses.Add("pictures left out of "+setFolder+"/Segmentation, as some of their objects have only a box", 1)
	}
	return err
}

func (w *setWriter) putMasks(s *codec.Sheet, place *annotation.Entry, p, byClass *annotation.Picture) error {
	for folder, m := range map[string]*annotation.Picture{objectFolder: p, classFolder: byClass} {
		var file bytes.Buffer
		ignored, err := maskimage.EncodeValues(&file, m)
		if err != nil {
			return codec.Named(maskPath(place, folder), err)
		}
		w.Losses.Add(`pixels marked "ignore" left out of masks of 16 bits`, ignored)
		if err := s.Put(maskPath(place, folder), file.Bytes()); err != nil {
			return err
		}
	}
	return nil
}

func (w *setWriter) encode(root *element, p *annotation.Picture, segmented bool) ([]byte, error) {
	fromZero := countsFromZero(root)
	root.Children = slices.DeleteFunc(root.Children, func(c *element) bool { return c.XMLName.Local == "object" })
	root.set(strconv.Itoa(p.Size.X), "size", "width")
	root.set(strconv.Itoa(p.Size.Y), "size", "height")
	root.set(cmp.Or(root.get("size", "depth"), "3"), "size", "depth")
	if root.set("0", "segmented"); segmented {
		root.set("1", "segmented")
	}
	for _, o := range p.Objects {
		e := newElement("object")
		if o.From(name) && o.Origin.Records != nil {
			var err error
			if e, err = parseXML(o.Origin.Records[0].Text); err != nil {
				return nil, err
			}
		}
		e.set(w.Classes.Get(o.Class).Name, "name")
		if len(e.Children) == 1 { // readers of VOC expect these
			e.set("Unspecified", "pose")
			e.set("0", "truncated")
			e.set("0", "difficult")
		}
		w.Losses.Drop(w.Codec, "attributes from other formats", e.setAttributes(o.Attributes))
		if o.Track > 0 {
			e.set(strconv.Itoa(o.Track), trackName)
		}
		if !o.From(name) || o.Box != o.Origin.Box || !o.Mask.Empty() && !o.Untouched() || len(e.all("bndbox"))+len(e.all(turnedName)) == 0 {
			e.setBox(cmp.Or(o.Mask.Bounds(), o.Box), fromZero)
		}
		root.Children = append(root.Children, e)
	}
	text, err := xml.MarshalIndent(root, "", "\t")
	return append(text, '\n'), err
}

// Finish lists the pictures that have masks for segmentation, and all for detection if some have none.
func (w *setWriter) Finish() error {
	list := codec.ClassList(w.Classes, codec.BackgroundName)
	if w.InPlace() {
		return w.PutShared(filepath.Join(rootOf(w.Entries[0].File), listName), list)
	}
	lists, someLack := map[string][]string{}, !slices.Equal(w.written, w.segmented)
	for i, e := range w.Entries {
		split := codec.SplitOf(e.Split)
		if split == "" && e.Split != "" && w.written[i] {
			w.Losses.Drop(w.Codec, "splits other than train, val and test", 1)
		}
		for task, holds := range map[string]bool{"Segmentation": w.segmented[i], "Main": someLack} {
			for name, has := range map[string]bool{split: split != "", "trainval": split != "test"} {
				if path := filepath.Join(w.Dir, setFolder, task, name+".txt"); w.written[i] && holds && has {
					lists[path] = append(lists[path], w.stems[i]+"\n")
				}
			}
		}
	}
	for _, path := range slices.Sorted(maps.Keys(lists)) {
		slices.Sort(lists[path])
		if err := w.PutShared(path, []byte(strings.Join(lists[path], ""))); err != nil {
			return err
		}
	}
	return w.PutShared(filepath.Join(w.Dir, listName), list)
}
