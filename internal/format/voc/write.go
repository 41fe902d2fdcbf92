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
	stems   []string
	written []bool // of each entry
}

func begin(t *codec.Target) codec.DataSetWriter {
	return &setWriter{t, t.Stems(func(*annotation.Entry) string { return "" }, "_"), make([]bool, len(t.Entries))}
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
	p := w.withoutCrowds(s.Picture)
	hasMask := slices.ContainsFunc(p.Objects, func(o annotation.Object) bool { return !o.Mask.Empty() })
	// An empty mask says that there is no object, which is not so where there are only boxes.
	segmented := hasMask || !p.Ignore.Empty() || len(p.Objects) == 0 && !w.BoxesOnly || w.InPlace() && codec.IsFile(maskPath(&place, classFolder))
	if segmented {
		if err := w.putMasks(s, &place, p); err != nil {
			return err
		}
	}
	text, err := w.encode(root, p, segmented)
	if err != nil {
		return err
	}
	err = s.Put(place.File, text)
	w.written[s.Index] = err == nil
	return err
}

// withoutCrowds returns a picture in which crowds are "ignore", and each object
// has as its label its track, if all have their own, or else its place.
func (w *setWriter) withoutCrowds(from *annotation.Picture) *annotation.Picture {
	p := &annotation.Picture{Size: from.Size, Ignore: from.Ignore}
	for _, o := range from.Objects {
		if o.Crowd {
			p.Ignore = p.Ignore.Union(o.Mask)
			w.Losses.Add(`crowds written as "ignore", as the format voc has none`, 1)
		} else if !o.Mask.Empty() || !o.Box.Empty() {
			o.Label = len(p.Objects) + 1
			p.Objects = append(p.Objects, o)
		}
	}
	tracks := map[int]bool{}
	for _, o := range p.Objects {
		if o.Track > 0 && o.Track < annotation.Ignore {
			tracks[o.Track] = true
		}
	}
	for i := 0; len(tracks) == len(p.Objects) && i < len(p.Objects); i++ {
		p.Objects[i].Label = p.Objects[i].Track
	}
	return p
}

func (w *setWriter) putMasks(s *codec.Sheet, place *annotation.Entry, p *annotation.Picture) error {
	byClass := &annotation.Picture{Size: p.Size, Ignore: p.Ignore, Objects: slices.Clone(p.Objects)}
	for i, o := range p.Objects {
		byClass.Objects[i].Label = w.Classes.Index(o.Class) + 1
	}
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
		if o.Track > 0 {
			e.set(strconv.Itoa(o.Track), trackName)
		}
		if drawn := o.From(name) && o.Box == o.Origin.Box && (o.Untouched() || o.Origin.Mask.Empty()); !drawn || len(e.all("bndbox")) == 0 {
			e.setBox(cmp.Or(o.Mask.Bounds(), o.Box))
		}
		root.Children = append(root.Children, e)
	}
	text, err := xml.MarshalIndent(root, "", "\t")
	return append(text, '\n'), err
}

func (w *setWriter) Finish() error {
	list := codec.ClassList(w.Classes, codec.BackgroundName)
	if w.InPlace() {
		return w.Put(filepath.Join(rootOf(w.Entries[0].File), listName), list)
	}
	splits := map[string][]string{}
	for i, e := range w.Entries {
		if !w.written[i] {
			continue
		}
		split := codec.SplitOf(e.Split)
		if split != "" {
			splits[split] = append(splits[split], w.stems[i]+"\n")
		} else if e.Split != "" {
			w.Losses.Drop(w.Codec, "splits other than train, val and test", 1)
		}
		if split != "test" {
			splits["trainval"] = append(splits["trainval"], w.stems[i]+"\n")
		}
	}
	task := "Segmentation"
	if w.BoxesOnly {
		task = "Main"
	}
	for _, split := range slices.Sorted(maps.Keys(splits)) {
		slices.Sort(splits[split])
		if err := w.Put(filepath.Join(w.Dir, setFolder, task, split+".txt"), []byte(strings.Join(splits[split], ""))); err != nil {
			return err
		}
	}
	return w.Put(filepath.Join(w.Dir, listName), list)
}
