package coco

import (
	"cmp"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// read draws the annotations of one image, each as a label of its own.
func read(s *codec.Source, o codec.ReadOptions) (*annotation.Item, error) {
	f, err := parse(s.Text)
	if err != nil {
		return nil, err
	}
	img, err := f.pick(o.Picture)
	if err != nil {
		return nil, err
	}
	size, err := f.size(img)
	if err == nil && size == (image.Point{}) {
		size, err = o.PictureSize()
	}
	if err = cmp.Or(err, annotation.CheckSize("mask", size, o.Size)); err != nil {
		return nil, err
	}
	p, err := f.objects(img, size, cmp.Or(o.MinScore, new(codec.DefaultMinScore)))
	if err != nil {
		return nil, err
	}
	var stored []label.Stored
	if err := jsonfile.Read(img.Fields, labelsKey, &stored); err != nil {
		return nil, err
	}
	labels := label.Restore(stored)
	item := codec.NewItem(p, f.classes, labels, func(o *annotation.Object) int {
		id, _ := idOf(jsonfile.Split(o.Origin.Records[0].Text), labelKey).number()
		if slices.ContainsFunc(labels, func(l label.Label) bool {
			return int(l.ID) == id && codec.TrimName(l.Category()) == f.classes.Get(o.Class).Name
		}) {
			return id
		}
		return 0
	})
	if item.PicturePath = img.fileName(); o.Picture != "" && img.agreement(o.Picture) == 0 {
		item.Warnings = append(item.Warnings, codec.OtherPicture(img.name(), o.Picture))
	}
	// A writer needs the image's own record and the categories, not the rest of a large file.
	f.images, f.annotations = []picture{*img}, nil
	item.Source = &annotation.DataSet{Format: name, Source: s.Path, Text: f.text()}
	return item, nil
}

func readClasses(s *codec.Source) (annotation.Classes, error) {
	f, err := parse(s.Text)
	if err != nil {
		return nil, err
	}
	return f.classes, nil
}
