// Package yolo reads and writes the polygons and boxes that YOLO models train on,
// as Ultralytics lays them out.
package yolo

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

const name = "yolo"

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: name, Title: "YOLO", Description: "YOLO polygons (text)",
	Ext: ".txt", Traits: codec.KeepsBoxes,
	Recognise: recognise,
	Read:      read,
	Classes: func(s *codec.Source) (annotation.Classes, error) {
		return classesFor(s.Path, s.Text)
	},
	ListClasses: listClasses,
	Write:       write,
	DataSet:     &codec.DataSet{Find: find, Open: open, Begin: begin},
}

var firstRow = regexp.MustCompile(`^\s*(#.*\s+)*\d+(\.0*)?([ \t,;]+[-+.\deE]+){4}`)

// recognise takes a text file with nothing in it too: a picture with no object.
func recognise(s *codec.Source) bool {
	return s.Picture == nil && (firstRow.Match(s.Text) || strings.EqualFold(filepath.Ext(s.Path), ".txt") && len(codec.Lines(s.Text)) == 0)
}

func read(s *codec.Source, o codec.ReadOptions) (*annotation.Item, error) {
	picture := pictureOf(s.Path)
	o.Picture = cmp.Or(o.Picture, picture)
	size, err := o.PictureSize()
	if err != nil {
		return nil, err
	}
	classes, err := classesFor(s.Path, s.Text)
	if err != nil {
		return nil, err
	}
	p, err := parse(s.Text, size, len(classes), false)
	if err != nil {
		return nil, err
	}
	p.Threshold(cmp.Or(o.MinScore, new(codec.DefaultMinScore)))
	item := codec.NewItem(p, classes, nil, func(*annotation.Object) int { return 0 })
	if picture != "" {
		item.PicturePath, _ = filepath.Abs(picture)
	}
	return item, nil
}

// classesFor returns the table of the data set that a label file is in. If there
// is none, or it is too short, the other classes are named by their numbers.
func classesFor(path string, text []byte) (annotation.Classes, error) {
	names, _, err := namesNear(filepath.Dir(path))
	return codec.Numbered(append(names, make([]string, max(0, countClasses(text)-len(names)))...), 0), err
}

// swap returns path with the last folder that has the name from named to, or
// path as it is.
func swap(path, from, to string) string {
	parts := strings.Split(path, string(filepath.Separator))
	for i := len(parts) - 2; i >= 0; i-- {
		if parts[i] == from {
			parts[i] = to
			break
		}
	}
	return strings.Join(parts, string(filepath.Separator))
}

// pictureOf returns the picture of a label file, or "".
func pictureOf(path string) string {
	path, _ = filepath.Abs(path)
	for _, stem := range []string{codec.Bare(swap(path, "labels", "images")), codec.Bare(path)} {
		for _, ext := range imagefile.Extensions {
			for _, candidate := range []string{stem + ext, stem + strings.ToUpper(ext)} {
				if codec.IsFile(candidate) {
					return candidate
				}
			}
		}
	}
	return ""
}

func write(w *codec.Writer) error {
	w.WarnOfIgnore()
	p, classes := w.Annotations()
	number := numbering(w, p, classes)
	rows, _ := encode(p, number, !slices.ContainsFunc(p.Objects, func(o annotation.Object) bool { return !o.BoxOnly() }), &w.Tally, w.Codec)
	_, err := w.Write(rows)
	return err
}

// numbering gives each class the number that the list of names around the new
// file has for it. With no such list, that is its place in the item's table, or
// else its first label less 1, and a warning says which is which.
func numbering(w *codec.Writer, p *annotation.Picture, classes annotation.Classes) func(class int) int {
	listed, _, _ := namesNear(filepath.Dir(w.Path)) // a list that cannot be read is as none
	if !slices.ContainsFunc(p.Objects, func(o annotation.Object) bool { return !slices.Contains(listed, classes.Get(o.Class).Name) }) {
		return func(class int) int {
			if i := classes.Index(class); i < len(listed) && listed[i] == classes[i].Name {
				return i // of two classes with one name, the right one
			}
			return slices.Index(listed, classes.Get(class).Name)
		}
	}
	number := classes.Index
	if w.Classes == nil {
		number = func(class int) int { return class - 1 }
	}
	var key []string
	for _, c := range classes {
		used := slices.ContainsFunc(p.Objects, func(o annotation.Object) bool { return o.Class == c.ID })
		if used && c.Name != label.Default(annotation.Wrap(number(c.ID)+1)).Name {
			key = append(key, fmt.Sprintf("%d is %q", number(c.ID), c.Name))
		}
	}
	if key != nil {
		w.Warn("the format yolo holds no class names: in this file " + strings.Join(key, ", "))
	}
	return number
}
