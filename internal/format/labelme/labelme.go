// Package labelme reads every shape that labelme draws, and writes polygons.
// Shapes that nobody edits are written as they came.
package labelme

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/rle"
)

const name = "labelme"

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: name, Title: "labelme", Description: "labelme polygons (JSON)",
	Ext: ".json", Traits: codec.EmbedsPicture | codec.KeepsFields | codec.KeepsBoxes,
	JSONKey:    codec.ShapesKey,
	Recognise:  func(s *codec.Source) bool { return s.Fields.Get(codec.ShapesKey) != nil },
	Read:       read,
	Attributes: codec.JSONAttributes("label", "points", "group_id", "shape_type", "mask", "direction", crowdFlag),
	Write:      write,
	Names: func(path string, encoding textfile.Encoding) (names []string, err error) {
		if list := codec.Near(filepath.Dir(path), 1, listNames...); list != "" {
			names, _, err = codec.ReadClassList(list, encoding)
		}
		return names, err
	},
	DataSet: &codec.DataSet{Find: find, Open: open, Begin: begin, Member: func(name string) bool { return path.Ext(name) == ".json" }},
}

const (
	// version is the oldest that is known to read what is written here.
	version = "5.1.1"
	// labelme keeps keys that it does not know.
	labelsKey = "kerf_labels"
	crowdFlag = "iscrowd"
	listName  = "labels.txt"
)

// listNames are what labelme and X-AnyLabeling call the list of classes.
var listNames = []string{listName, codec.ListName}

// file is a labelme file, with its shapes decoded.
type file struct {
	jsonfile.Fields
	shapes []shape
}

func parse(top jsonfile.Fields) (*file, error) {
	list := top.Get(codec.ShapesKey)
	if list == nil || list[0] != '[' {
		return nil, errors.New(`the file has no list of "shapes"`)
	}
	f := &file{Fields: top}
	for i, text := range jsonfile.Elements(list) {
		s, err := parseShape(annotation.Record{Place: i, Text: text})
		if err != nil {
			return nil, fmt.Errorf("shape %d (%q): %w", i+1, s.label, err)
		}
		f.shapes = append(f.shapes, s)
	}
	return f, nil
}

// size returns the size that the file gives its picture. Old files give none.
func (f *file) size() (image.Point, error) {
	var w, h jsonfile.Length
	err := cmp.Or(jsonfile.Read(f.Fields, "imageWidth", &w), jsonfile.Read(f.Fields, "imageHeight", &h))
	return jsonfile.Size(w, h), err
}

func imageData(top jsonfile.Fields) (data []byte, err error) {
	err = jsonfile.Read(top, "imageData", &data)
	return data, err
}

func hasImageData(top jsonfile.Fields) bool { return len(top.Get("imageData")) > len(`""`) }

// draw sets the region of each shape.
func (f *file) draw(size image.Point) (err error) {
	for i := range f.shapes {
		s := &f.shapes[i]
		if s.region, err = s.draw(size); err != nil {
			return fmt.Errorf("shape %d (%q): %w", i+1, s.label, err)
		}
	}
	return nil
}

// ignored returns the pixels of the drawn shapes that are named "ignore".
func (f *file) ignored() (region rle.Mask) {
	for _, s := range f.shapes {
		switch s.label {
		case codec.IgnoreName:
			region = region.Union(s.region)
		case codec.BackgroundName:
			region = region.Subtract(s.region)
		}
	}
	return region
}

// objects makes one of the drawn shapes that share a label and a group, and of
// each that has no group. With boxes, a rectangle is a box and not pixels.
func (f *file) objects(size image.Point, classes annotation.Classes, boxes bool) *annotation.Picture {
	var groups [][]shape
	var erasers []shape
	index := map[[2]string]int{}
	for _, s := range f.shapes {
		key := [2]string{s.label, s.group}
		at, seen := index[key]
		switch {
		case s.label == codec.IgnoreName:
		case s.label == codec.BackgroundName:
			erasers = append(erasers, s)
		case seen && s.group != "":
			groups[at] = append(groups[at], s)
		default:
			index[key], groups = len(groups), append(groups, []shape{s})
		}
	}
	p := &annotation.Picture{Size: size, Ignore: f.ignored()}
	for i, group := range groups {
		o := newObject(group, erasers, size, boxes)
		class, _ := classes.Named(group[0].label)
		o.ID, o.Class = i+1, class.ID
		p.Objects = append(p.Objects, o)
	}
	return p
}

func newObject(group, erasers []shape, size image.Point, boxes bool) annotation.Object {
	first := group[0]
	o := annotation.Object{
		Group: first.group, Crowd: first.isCrowd(), Score: codec.ReadScore(first.Fields), Doubt: codec.ReadDoubt(first.Fields),
		Origin: &annotation.Origin{Format: name},
	}
	boxed := boxes && slices.ContainsFunc(group, func(s shape) bool { return s.kind == "rectangle" && !s.isTurnedBox() })
	hasArea := slices.ContainsFunc(group, func(s shape) bool { return !s.isMarker() })
	var polygons [][]outline.Point
	exact := true
	for _, s := range group {
		o.Origin.Records, o.Origin.Extra = append(o.Origin.Records, s.Record), o.Origin.Extra || s.hasExtra()

		if boxed && s.kind == "rectangle" {
			o.Box = o.Box.Union(annotation.Around(size, 0, s.points))
			continue
		} else if boxed && s.isMarker() || boxes && hasArea && strings.HasPrefix(s.kind, "point") {
			o.Origin.KeyPoints += len(s.points)
			continue
		}
		region := s.region
		for _, eraser := range erasers {
			if eraser.Place > s.Place {
				region = region.Subtract(eraser.region)
			}
		}
		exact = exact && s.isDrawnPolygon() && region.Equal(s.region)
		o.Mask, polygons = o.Mask.Union(region), append(polygons, s.points)
	}
	if exact {
		o.Origin.Polygons = polygons
	}
	if boxes && len(polygons) == 1 && slices.ContainsFunc(group, func(s shape) bool { return s.isTurnedBox() }) {
		o.Origin.Polygons, o.Origin.Corners = polygons, polygons[0]
	}
	o.Box = o.Box.Union(o.Mask.Bounds())
	o.Origin.Box, o.Origin.Mask = o.Box, o.Mask
	return o
}
