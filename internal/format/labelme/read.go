package labelme

import (
	"cmp"
	"errors"
	"image"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// read paints the shapes in their order, with a label for each name and group.
func read(s *codec.Source, o codec.ReadOptions) (*annotation.Item, error) {
	f, err := parse(s.Fields)
	if err != nil {
		return nil, err
	}
	entry := annotation.Entry{File: s.Path, Text: s.Text}
	if hasImageData(f.Fields) {
		entry.Embedded = func() ([]byte, error) { return imageData(f.Fields) }
	}
	size, err := f.size()
	if err == nil && size == (image.Point{}) {
		if size, err = codec.PictureSize(&entry); err != nil {
			if size, err = o.PictureSize(); err != nil {
				err = errors.New("the file has no imageWidth and imageHeight")
			}
		}
	}
	if err = cmp.Or(err, imagefile.CheckSize(size), annotation.CheckSize("mask", size, o.Size)); err != nil {
		return nil, err
	}
	var stored []label.Stored
	if err := cmp.Or(jsonfile.Read(f.Fields, labelsKey, &stored), f.draw(size)); err != nil {
		return nil, err
	}
	names := labelsOf(f.Fields)
	classes, _, _ := classTable(filepath.Dir(s.Path), names, s.Encoding) // one file can do without the list
	p := f.objects(size, classes, false)
	p.Threshold(o.MinScore)
	labels := label.Restore(stored)
	number := numbering(p, classes, labels, names)
	item := codec.NewItem(p, classes, labels, func(o *annotation.Object) int { return number[o.ID] })
	f.paint(item)
	item.PicturePath, item.Source = files.FromWindows(f.Word("imagePath")), &annotation.DataSet{Format: name, Source: s.Path, Entries: []annotation.Entry{entry}}
	if own := namesake(s.Path, item.PicturePath); own != "" {
		item.Warnings, item.PicturePath = append(item.Warnings, renamed+": "+filepath.Base(own)), filepath.Base(own)
	}
	if entry.Embedded != nil {
		item.EmbeddedPicture = func() (*image.NRGBA, error) { return codec.LoadPicture(&entry) }
	}
	if o.Picture != "" && item.PicturePath != "" && codec.Stem(o.Picture) != codec.Stem(item.PicturePath) {
		item.Warnings = append(item.Warnings, codec.OtherPicture(item.PicturePath, o.Picture))
	}
	return item, nil
}

// numbering returns each object's label, by ID. As in labelme's own rendering, the
// names are numbered in sorted order; further groups of a name come after them all.
func numbering(p *annotation.Picture, classes annotation.Classes, stored label.Set, names []string) map[int]int {
	taken, last := map[int]bool{}, 0
	for _, l := range stored {
		taken[int(l.ID)] = true
	}
	next := func() int {
		for last++; taken[last]; last++ {
		}
		return last
	}
	first := map[string]int{}
	for _, name := range names {
		if i := slices.IndexFunc(stored, func(l label.Label) bool { return annotation.IsObject(l.ID) && codec.TrimName(l.Category()) == name }); i >= 0 {
			first[name] = int(stored[i].ID)
		} else {
			first[name] = next()
		}
	}
	numbers, byGroup, used := map[int]int{}, map[[2]string]int{}, map[int]bool{}
	for _, o := range p.Objects {
		// In Kerf's files the group is the label.
		for _, l := range stored {
			if class := classes.Get(o.Class).Name; annotation.IsObject(l.ID) && codec.TrimName(l.Category()) == class && o.Group == strconv.Itoa(int(l.ID)) {
				byGroup[[2]string{class, o.Group}], used[int(l.ID)] = int(l.ID), true
			}
		}
	}
	for _, o := range p.Objects {
		class := classes.Get(o.Class).Name
		key := [2]string{class, o.Group}
		if byGroup[key] == 0 && used[first[class]] {
			byGroup[key] = next()
		} else if byGroup[key] == 0 {
			byGroup[key], used[first[class]] = first[class], true
		}
		numbers[o.ID] = byGroup[key]
	}
	return numbers
}

// paint makes the item's label map as labelme does: a later shape is in front.
func (f *file) paint(item *annotation.Item) {
	values := map[int]uint8{}
	for i, number := range item.Instances.Numbers() {
		for _, r := range item.Instances.Objects[i].Origin.Records {
			values[r.Place] = annotation.Wrap(number)
		}
	}
	clear(item.Mask.Pix)
	for _, s := range f.shapes {
		if s.label == codec.IgnoreName {
			s.region.Paint(item.Mask, annotation.Ignore)
		} else if value, kept := values[s.Place]; kept || s.label == codec.BackgroundName {
			s.region.Paint(item.Mask, value)
		}
	}
}

// labelsOf returns the names of a file's objects, sorted.
func labelsOf(top jsonfile.Fields) (names []string) {
	for _, text := range jsonfile.Elements(top.Get(codec.ShapesKey)) {
		if name := codec.TrimName(jsonfile.Split(text).Word("label")); name != "" && name != codec.IgnoreName && name != codec.BackgroundName {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// classTable returns the classes of the list in or above dir, and then the other names.
func classTable(dir string, names []string, encoding textfile.Encoding) (classes annotation.Classes, warnings []string, err error) {
	if path := codec.Near(dir, 1, listNames...); path != "" {
		var listed []string
		listed, warnings, err = codec.ReadClassList(path, encoding)
		classes = codec.Numbered(listed, 0)
	}
	for _, name := range names {
		classes.Add(name)
	}
	return classes, warnings, err
}
