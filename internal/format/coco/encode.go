package coco

import (
	"bytes"
	"cmp"
	"image"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// form says which masks are written as polygons, besides those that were read as such.
type form int

const (
	asRuns      form = iota
	newPolygons      // those that had none, in a file of polygons
	allPolygons      // all but crowds
)

// encodeObject returns an object's annotation: its own if it has one, changed
// where the object has changed. A new one has ids of null, for the caller to set.
func encodeObject(o *annotation.Object, size image.Point, form form) jsonfile.Fields {
	null := []byte("null")
	fields := jsonfile.Fields{{Key: "id", Value: null}, {Key: "image_id", Value: null}, {Key: "category_id", Value: null}}
	own := o.From(name)
	if own {
		fields = jsonfile.Split(o.Origin.Records[0].Text)
	}
	wasRuns := bytes.HasPrefix(fields.Get("segmentation"), []byte("{"))
	polygonal := !o.Crowd && (form == allPolygons || form == newPolygons && !wasRuns || o.Origin != nil && o.Origin.Polygons != nil && o.Origin.Corners == nil)
	mask, box := o.Mask, cmp.Or(o.Mask.Bounds(), o.Box)
	changed := !own || !o.Untouched() || wasRuns && polygonal
	if changed {
		var segmentation []byte
		switch polygons := o.Vertices(); {
		case polygons != nil && !o.Crowd:
			mask, box, segmentation = annotation.FromPolygons(size, polygons...), annotation.Around(size, 0, polygons...), encodePolygons(polygons)
		case mask.Empty():
		case polygonal:
			segmentation = encodePolygons(o.Outlines(size))
		default:
			segmentation = encodeRuns(mask, size, jsonfile.Elements(jsonfile.Split(fields.Get("segmentation")).Get("counts")) != nil)
		}
		fields.Set("segmentation", segmentation)
		reset(&fields, "area", "null") // in its place, for what follows
		reset(&fields, "bbox", "null")
		reset(&fields, isBoxKey, "false")
		reset(&fields, rotationKey, "0")
		setAttribute(&fields, func(attributes *jsonfile.Fields) { reset(attributes, rotationKey, "0") })
	}
	codec.WriteAttributes(&fields, o)
	// pycocotools cannot score without these.
	fields.Default("area", jsonfile.Value(cmp.Or(mask.Area(), box.Dx()*box.Dy())))
	fields.Default("bbox", jsonfile.Value([]int{box.Min.X, box.Min.Y, box.Dx(), box.Dy()}))
	if crowd := []byte("0"); fields.Get("iscrowd") == nil || isCrowd(fields) != o.Crowd {
		if o.Crowd {
			crowd = []byte("1")
		}
		if fields.Set("iscrowd", crowd); isCrowd(fields) != o.Crowd {
			setAttribute(&fields, func(attributes *jsonfile.Fields) { attributes.Set("is_crowd", jsonfile.Value(o.Crowd)) })
		}
	}
	if o.Group != "" {
		fields.Set("group_id", []byte(o.Group))
	}
	if o.Track > 0 && o.Track != trackOf(fields) {
		fields.Set(trackKey, jsonfile.Value(o.Track))
	}
	codec.WriteScores(&fields, o)
	return fields
}

// reset changes a key only if it is there.
func reset(fields *jsonfile.Fields, key, value string) {
	if fields.Get(key) != nil {
		fields.Set(key, []byte(value))
	}
}

func setAttribute(fields *jsonfile.Fields, set func(attributes *jsonfile.Fields)) {
	if attributes := jsonfile.Split(fields.Get(attributesKey)); attributes != nil {
		set(&attributes)
		fields.Set(attributesKey, attributes.Text())
	}
}

func encodePolygons(polygons [][]outline.Point) []byte {
	lists := make([][]float64, len(polygons))
	for i, polygon := range polygons {
		for _, p := range polygon {
			lists[i] = append(lists[i], p.X, p.Y)
		}
	}
	return jsonfile.Value(lists)
}
