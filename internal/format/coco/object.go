package coco

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"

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

// isCrowd is false of CVAT's painted masks. It sets iscrowd on each, to say that it is
// in run lengths, and is known by the attributes that it gives to every annotation.
func isCrowd(fields jsonfile.Fields) bool {
	isSet := func(f jsonfile.Fields, key string) bool { return idOf(f, key) == "1" || idOf(f, key) == "true" }
	if attributes := jsonfile.Split(fields.Get(attributesKey)); attributes.Get("occluded") != nil && bytes.HasPrefix(fields.Get("segmentation"), []byte("{")) {
		return isSet(attributes, "is_crowd") || isSet(attributes, "iscrowd")
	}
	return isSet(fields, "iscrowd")
}

const (
	attributesKey = "attributes"
	rotationKey   = "rotation" // of a box, clockwise in degrees; among the attributes or beside them
	isBoxKey      = "isbbox"   // says that the polygon only repeats the box
)

// readBox gives an object that has no outline of its own its box.
func readBox(o *annotation.Object, fields jsonfile.Fields, size image.Point) error {
	var box []jsonfile.Coordinate
	var corners []outline.Point
	if len(o.Origin.Polygons) == 1 {
		corners = outline.Rectangle(o.Origin.Polygons[0])
	}
	if corners != nil && fields.Word(isBoxKey) == "true" {
		o.Origin.Corners = corners
	}
	if !o.Mask.Empty() {
		return nil
	} else if err := jsonfile.Read(fields, "bbox", &box); err != nil || len(box) == 0 {
		return err
	} else if len(box) != 4 {
		return errors.New(`"bbox" is not four numbers`)
	}
	lo := outline.Point{X: float64(box[0]), Y: float64(box[1])}
	hi := outline.Point{X: lo.X + float64(box[2]), Y: lo.Y + float64(box[3])}
	o.Box = annotation.Around(size, 0, []outline.Point{lo, hi})
	degrees, _ := strconv.ParseFloat(cmp.Or(jsonfile.Split(fields.Get(attributesKey)).Word(rotationKey), fields.Word(rotationKey)), 64) // most have none
	if math.Abs(math.Mod(degrees, 180)) > 0 {
		o.SetCorners(outline.Turned(lo, hi, degrees), size)
	}
	return nil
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
	if o.Box = o.Mask.Bounds(); err == nil {
		err = readBox(&o, fields, size)
	}
	for triple := range slices.Chunk(jsonfile.Elements(fields.Get("keypoints")), 3) {
		if seen := string(triple[len(triple)-1]); seen != "0" && seen != "0.0" {
			o.Origin.KeyPoints++
		}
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
