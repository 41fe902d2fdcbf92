package coco

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// file is a COCO file, cut into its records.
type file struct {
	top         jsonfile.Fields
	images      []picture
	annotations []record
	results     bool // it was the bare list of annotations that models write

	classes    annotation.Classes
	categories []jsonfile.Fields // of each class
	classOf    map[identifier]int
}

type picture struct {
	jsonfile.Fields
	annotations []int // their places in the file
}

type record struct {
	text  []byte
	image int // its place among the images; -1 if the file lists no such image
}

// identifier is a number in the specification, but a string in some tools' files.
type identifier string

func idOf(f jsonfile.Fields, key string) identifier {
	return identifier(strings.TrimSuffix(f.Word(key), ".0"))
}

// number returns the id as a number, if it is one.
func (id identifier) number() (int, bool) {
	n, err := strconv.Atoi(string(id))
	return n, err == nil && n >= 0 && n < 1<<53
}

// parse takes compact text: a data set, a model's results, or the one image of
// a file of Segment Anything.
func parse(text []byte) (*file, error) {
	f := &file{top: jsonfile.Split(text), results: text[0] == '[', classOf: map[identifier]int{}}
	list := text
	if !f.results {
		list = f.top.Get("annotations")
	}
	for key, value := range map[string][]byte{"annotations": list, "images": f.top.Get("images"), "categories": f.top.Get("categories")} {
		if value != nil && value[0] != '[' {
			return nil, fmt.Errorf("%q is not a list", key)
		}
	}
	images, lone := jsonfile.Elements(f.top.Get("images")), false
	if one := jsonfile.Split(f.top.Get("image")); images == nil && one != nil {
		one.Default("id", one.Get("image_id"))
		one.Default("id", []byte("1"))
		f.top.Set("image", nil)
		images, lone = [][]byte{one.Text()}, true
	}
	places := map[identifier]int{}
	for i, text := range images {
		fields := jsonfile.Split(text)
		id := idOf(fields, "id")
		if _, twice := places[id]; twice {
			return nil, fmt.Errorf("two images have the id %q, so their annotations cannot be told apart", id)
		}
		places[id], f.images = i, append(f.images, picture{Fields: fields})
	}
	f.readCategories(jsonfile.Elements(f.top.Get("categories")))

	for i, text := range jsonfile.Elements(list) {
		fields := jsonfile.Split(text)
		switch {
		case text[0] != '{':
			return nil, fmt.Errorf("annotation number %d is not an object", i+1)
		case fields.Get("segments_info") != nil:
			return nil, errors.New("a panoptic COCO file holds no pixels: load the PNG that it names")
		}
		id := idOf(fields, "image_id")
		at, known := places[id]
		if !known && images == nil {
			at, places[id] = len(f.images), len(f.images)
			made := picture{}
			made.Set("id", fields.Get("image_id"))
			made.Set("file_name", fields.Get("file_name"))
			f.images = append(f.images, made)
		} else if !known && !lone {
			at = -1
		}
		if at >= 0 {
			f.images[at].annotations = append(f.images[at].annotations, i)
		}
		f.annotations = append(f.annotations, record{text, at})
		if _, ok := f.classOf[idOf(fields, "category_id")]; !ok {
			f.addCategory(jsonfile.Fields{{Key: "id", Value: fields.Get("category_id")}})
		}
	}
	return f, nil
}

func (f *file) readCategories(list [][]byte) {
	for _, text := range list {
		fields := jsonfile.Split(text)
		if _, twice := f.classOf[idOf(fields, "id")]; !twice {
			f.addCategory(fields)
		}
	}
}

// addCategory gives a category its own id as a class, or else the next that is free.
func (f *file) addCategory(fields jsonfile.Fields) {
	key := idOf(fields, "id")
	id, ok := key.number()
	if !ok {
		id = len(f.classes) + 1
	}
	for f.classes.Index(id) >= 0 {
		id++
	}
	title := "category " + string(key)
	if key == "" {
		title = label.Default(1).Name
		fields.Set("id", jsonfile.Value(id))
	}
	fields.Default("name", jsonfile.Value(title))
	f.classes.Append(id, codec.TrimName(fields.Word("name")))
	if c, err := label.ParseHex(fields.Word(colorKey)); err == nil {
		f.classes[len(f.classes)-1].Color = c
	}
	f.classOf[key], f.categories = id, append(f.categories, fields)
}

// text returns the file as a data set.
func (f *file) text() []byte {
	var images, annotations, categories [][]byte
	for _, img := range f.images {
		images = append(images, img.Text())
	}
	for _, a := range f.annotations {
		annotations = append(annotations, a.text)
	}
	for _, c := range f.categories {
		categories = append(categories, c.Text())
	}
	return assemble(f.top, images, annotations, categories)
}

func (img *picture) fileName() string { return files.FromWindows(img.Word("file_name")) }

// name is what messages call the image.
func (img *picture) name() string { return cmp.Or(img.fileName(), string(idOf(img.Fields, "id"))) }

// size returns the size that the file gives an image, or its run lengths. It may be zero.
func (f *file) size(img *picture) (image.Point, error) {
	var w, h jsonfile.Length
	if err := cmp.Or(jsonfile.Read(img.Fields, "width", &w), jsonfile.Read(img.Fields, "height", &h)); err != nil || w != 0 || h != 0 {
		return jsonfile.Size(w, h), err
	}
	for _, i := range img.annotations {
		var size [2]jsonfile.Length
		runs := jsonfile.Split(jsonfile.Split(f.annotations[i].text).Get("segmentation"))
		if jsonfile.Read(runs, "size", &size) == nil && size[0] != 0 {
			return jsonfile.Size(size[1], size[0]), nil
		}
	}
	return image.Point{}, nil
}

// reachesPast reports whether a box of an image's annotations lies well outside a size.
func (f *file) reachesPast(img *picture, size image.Point) bool {
	const slack = 2
	return slices.ContainsFunc(img.annotations, func(i int) bool {
		var box []float64
		_ = jsonfile.Read(jsonfile.Split(f.annotations[i].text), "bbox", &box) // drawing it reports a fault
		return len(box) == 4 && (box[0]+box[2] > float64(size.X+slack) || box[1]+box[3] > float64(size.Y+slack))
	})
}
