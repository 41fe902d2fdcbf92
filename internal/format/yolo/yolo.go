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
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

const name = "yolo"

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: name, Title: "YOLO", Description: "YOLO polygons (text)",
	Ext: ".txt", Traits: codec.KeepsBoxes | codec.NumbersClasses | codec.NeedsVal,
	Recognise: recognise,
	Read:      read,
	Classes:   classesFor,
	Names: func(path string, encoding textfile.Encoding) ([]string, error) {
		names, _, err := namesNear(filepath.Dir(path), encoding)
		return names, err
	},
	ListClasses: listClasses,
	Write:       write,
	DataSet:     &codec.DataSet{Find: find, Open: open, Begin: begin, Member: codec.In(".txt", "images", "labels", trackFolder)},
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
	classes, err := classesFor(s)
	if err != nil {
		return nil, err
	}
	l := layout{classes: len(classes), tracked: isTracked(s.Text)}
	if list := listNear(filepath.Dir(s.Path)); isConfig(list) {
		if c, _, err := readConfig(list, s.Encoding); err == nil { // as for the classes
			l.poseNumbers, l.perPoint = c.poseNumbers()
		}
	}
	p, err := l.parse(s.Text, size)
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
func classesFor(s *codec.Source) (annotation.Classes, error) {
	names, _, err := namesNear(filepath.Dir(s.Path), s.Encoding)
	return codec.Numbered(append(names, make([]string, max(0, countClasses(s.Text)-len(names)))...), 0), err
}

// pictureOf returns the picture of a label file, or "".
func pictureOf(path string) string {
	path = codec.Bare(files.Absolute(path))
	return codec.PictureNamed(codec.Swap(path, "labels", "images"), path)
}

func write(w *codec.Writer) error {
	w.WarnOfIgnore()
	p, classes := w.Annotations()
	listed, _, err := namesNear(filepath.Dir(w.Path), textfile.Encoding{})
	if err != nil {
		return err
	}
	e := encoder{shape: boxes, number: numbering(w, p, classes, listed), losses: &w.Tally, codec: w.Codec}
	if slices.ContainsFunc(p.Objects, func(o annotation.Object) bool { return !o.BoxOnly() }) {
		e.shape = polygons
	}
	rows, _ := e.encode(p)
	_, err = w.Write(rows)
	return err
}

// numbering gives each class the number that the list of names around the new
// file has for it. With no such list, that is its place in the item's table, or
// else its first label less 1, and a warning says which is which.
func numbering(w *codec.Writer, p *annotation.Picture, classes annotation.Classes, listed []string) func(class int) int {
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
