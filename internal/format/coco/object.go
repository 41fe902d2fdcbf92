package coco

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// objects draws the annotations of one image.
func (f *file) objects(img *picture, size image.Point, minScore *float64) (*annotation.Picture, error) {
	if err := imagefile.CheckSize(size); err != nil {
		return nil, err
	}
	p := &annotation.Picture{Size: size}
	if text := img.Get(ignoreKey); text != nil {
		var err error
		if p.Ignore, err = decodeRuns(text, size); err != nil {
			return nil, fmt.Errorf("%s: %w", ignoreKey, err)
		}
	}
	taken, last := map[int]bool{}, 0
	for _, place := range img.annotations {
		text := f.annotations[place].text
		fields := jsonfile.Split(text)
		o, err := decodeObject(fields, size)
		if err != nil {
			return nil, fmt.Errorf("annotation %s: %w", cmp.Or(fields.Word("id"), fmt.Sprint("number ", place+1)), err)
		}
		o.Class, o.Origin.Records = f.classOf[idOf(fields, "category_id")], []annotation.Record{{Place: place, Text: text}}
		id, ok := idOf(fields, "id").number()
		if !ok || taken[id] {
			id = last + 1
		}
		o.ID, taken[id], last = id, true, max(last, id)
		p.Objects = append(p.Objects, o)
	}
	p.Threshold(minScore)
	return p, nil
}

func isCrowd(fields jsonfile.Fields) bool {
	word := idOf(fields, "iscrowd")
	return word == "1" || word == "true"
}

// trackKey is the field in which video data sets keep an object's identity.
const trackKey = "track_id"

func trackOf(fields jsonfile.Fields) int {
	if track, ok := idOf(fields, trackKey).number(); ok {
		return track
	}
	return 0
}

func decodeObject(fields jsonfile.Fields, size image.Point) (o annotation.Object, err error) {
	o.Crowd, o.Group = isCrowd(fields), string(fields.Get("group_id"))
	o.Score, o.Doubt = codec.ReadScore(fields), codec.ReadDoubt(fields)
	known := []string{"id", "image_id", "category_id", "segmentation", "area", "bbox", "iscrowd", "score", "group_id"}
	if o.Track = trackOf(fields); o.Track > 0 {
		known = append(known, trackKey)
	}
	o.Origin = &annotation.Origin{Format: name, Extra: fields.HasOther(known...)}
	switch text := fields.Get("segmentation"); {
	case !bytes.ContainsAny(text, "0123456789"):
	case text[0] == '{':
		o.Mask, err = decodeRuns(text, size)
	default:
		o.Origin.Polygons, err = decodePolygons(text)
		o.Mask = annotation.FromPolygons(size, o.Origin.Polygons...)
	}
	var box []jsonfile.Coordinate
	if o.Box = o.Mask.Bounds(); o.Box.Empty() && err == nil {
		err = jsonfile.Read(fields, "bbox", &box)
	}
	if len(box) == 4 {
		x, y := float64(box[0]), float64(box[1])
		o.Box = annotation.Around(size, 0, []outline.Point{{X: x, Y: y}, {X: x + float64(box[2]), Y: y + float64(box[3])}})
	} else if len(box) > 0 && err == nil {
		err = errors.New(`"bbox" is not four numbers`)
	}
	o.Origin.Box, o.Origin.Mask = o.Box, o.Mask
	return o, err
}

// decodePolygons passes over those with too few points to enclose anything.
func decodePolygons(text []byte) (polygons [][]outline.Point, err error) {
	errForm := errors.New("the segmentation is neither run lengths nor lists of x and y")
	if !bytes.HasPrefix(text, []byte("[[")) {
		text = jsonfile.Array([][]byte{text})
	}
	var lists [][]jsonfile.Coordinate
	if json.Unmarshal(text, &lists) != nil {
		return nil, errForm
	}
	for _, xy := range lists {
		if len(xy)%2 != 0 {
			return nil, errForm
		}
		points := make([]outline.Point, len(xy)/2)
		for i := range points {
			points[i] = outline.Point{X: float64(xy[2*i]), Y: float64(xy[2*i+1])}
		}
		if len(points) >= 3 {
			polygons = append(polygons, points)
		}
	}
	return polygons, nil
}

// encodeObject returns an object's annotation: its own if it has one, changed
// where the object has changed. A new one has ids of null, for the caller to set.
func encodeObject(o *annotation.Object, size image.Point) jsonfile.Fields {
	null := []byte("null")
	fields := jsonfile.Fields{{Key: "id", Value: null}, {Key: "image_id", Value: null}, {Key: "category_id", Value: null}}
	own := o.From(name)
	if own {
		fields = jsonfile.Split(o.Origin.Records[0].Text)
	}
	mask, box := o.Mask, o.Mask.Bounds()
	var segmentation []byte
	if polygons := o.Vertices(); polygons != nil && !own && !o.Crowd {
		mask, segmentation = annotation.FromPolygons(size, polygons...), encodePolygons(polygons)
		box = annotation.Around(size, 0, polygons...)
	} else if !mask.Empty() && (!own || !o.Untouched()) {
		segmentation = encodeRuns(mask, size)
	}
	area := mask.Area()
	if mask.Empty() {
		box, area = o.Box, o.Box.Dx()*o.Box.Dy()
	}
	if !own || !o.Untouched() {
		fields.Set("segmentation", segmentation)
		fields.Set("area", jsonfile.Value(area))
		// A box that somebody drew stands, when Kerf has only filled it.
		if !own || !o.Origin.Mask.Empty() || o.Box != o.Origin.Box || !box.In(o.Box) {
			fields.Set("bbox", nil)
		}
	}
	// pycocotools cannot score without these.
	fields.Default("area", jsonfile.Value(area))
	fields.Default("bbox", jsonfile.Value([]int{box.Min.X, box.Min.Y, box.Dx(), box.Dy()}))
	if crowd := []byte("0"); fields.Get("iscrowd") == nil || isCrowd(fields) != o.Crowd {
		if o.Crowd {
			crowd = []byte("1")
		}
		fields.Set("iscrowd", crowd)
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

func encodePolygons(polygons [][]outline.Point) []byte {
	lists := make([][]float64, len(polygons))
	for i, polygon := range polygons {
		for _, p := range polygon {
			lists[i] = append(lists[i], p.X, p.Y)
		}
	}
	return jsonfile.Value(lists)
}
