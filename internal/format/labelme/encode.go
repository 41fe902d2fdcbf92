package labelme

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// The places of shapes that the old file did not have. Objects go in front.
const (
	behind  = -1
	inFront = math.MaxInt
)

var null = []byte("null")

// encode returns the fields of a picture's file. old is the text of the one that
// it was read from, or nil.
func encode(old []byte, p *annotation.Picture, classes annotation.Classes) jsonfile.Fields {
	f, err := parse(jsonfile.Split(old))
	if err != nil || f.draw(p.Size) != nil {
		f = &file{Fields: jsonfile.Fields{
			{Key: "version", Value: jsonfile.Value(version)}, {Key: "flags", Value: []byte("{}")},
			{Key: "shapes", Value: null}, {Key: "imagePath", Value: null},
		}}
	}
	var shapes []annotation.Record
	sameIgnore := f.ignored().Equal(p.Ignore)
	for _, s := range f.shapes {
		if s.label == codec.BackgroundName || s.label == codec.IgnoreName && sameIgnore {
			shapes = append(shapes, s.Record)
		}
	}
	if !sameIgnore {
		place := behind
		if len(shapes) > 0 { // or a shape of the background would rub it out
			place = inFront
		}
		for _, polygon := range trace(p.Ignore) {
			shapes = append(shapes, annotation.Record{Place: place, Text: newShape(nil, codec.IgnoreName, "polygon", polygon).Text()})
		}
	}
	groups := newGroups(p)
	for i := range p.Objects {
		o := &p.Objects[i]
		shapes = append(shapes, encodeObject(o, classes.Get(o.Class).Name, groups)...)
	}
	slices.SortStableFunc(shapes, func(a, b annotation.Record) int { return cmp.Compare(a.Place, b.Place) })
	texts := make([][]byte, len(shapes))
	for i, s := range shapes {
		texts[i] = s.Text
	}
	f.Set("shapes", jsonfile.Array(texts))
	f.Default("imageData", null)
	f.Default("imageHeight", jsonfile.Value(p.Size.Y))
	f.Default("imageWidth", jsonfile.Value(p.Size.X))
	return f.Fields
}

// indented returns a file's text as labelme lays it out.
func indented(top jsonfile.Fields) ([]byte, error) {
	var text bytes.Buffer
	err := json.Indent(&text, top.Text(), "", "  ")
	return append(text.Bytes(), '\n'), err
}

func encodeObject(o *annotation.Object, class string, groups *groups) []annotation.Record {
	class = cmp.Or(class, "object") // labelme takes no shape without a label
	var shapes []shape
	var model jsonfile.Fields // the fields that new shapes begin with
	if o.From(name) {
		for _, r := range o.Origin.Records {
			// A box that gets a mask keeps its key points.
			if s, err := parseShape(r); err == nil && (o.Untouched() || s.isMarker() && o.Origin.Mask.Empty()) {
				shapes = append(shapes, s)
			}
		}
		model = jsonfile.Split(o.Origin.Records[0].Text)
	}
	add := func(kind string, polygons ...[]outline.Point) {
		for _, points := range polygons {
			shapes = append(shapes, shape{Record: annotation.Record{Place: inFront}, Fields: newShape(model, class, kind, points)})
		}
	}
	switch {
	case o.From(name) && o.Untouched():
	case o.Vertices() != nil:
		add("polygon", o.Vertices()...)
	case o.BoxOnly():
		corners := annotation.Corners(o.Box)
		add("rectangle", []outline.Point{corners[0], corners[2]})
	default:
		add("polygon", trace(o.Mask)...)
	}
	group := groups.of(o, class, len(shapes))
	records := make([]annotation.Record, len(shapes))
	for i, s := range shapes {
		if s.Word("label") != class {
			s.Set("label", jsonfile.Value(class))
		}
		if group != "" {
			s.Set("group_id", []byte(group))
		}
		if flags := s.flags(); s.isCrowd() != o.Crowd {
			flags.Set(crowdFlag, jsonfile.Value(o.Crowd))
			s.Set("flags", flags.Text())
		}
		if i == 0 || s.Place == inFront {
			codec.WriteScores(&s.Fields, o)
		}
		records[i] = annotation.Record{Place: s.Place, Text: s.Fields.Text()}
	}
	return records
}

func newShape(model jsonfile.Fields, label, kind string, points []outline.Point) jsonfile.Fields {
	pairs := make([][2]float64, len(points))
	for i, p := range points {
		pairs[i] = [2]float64{p.X, p.Y}
	}
	fields := slices.Clone(model)
	fields.Set("label", jsonfile.Value(label))
	fields.Set("points", jsonfile.Value(pairs))
	fields.Set("group_id", null)
	fields.Set("shape_type", jsonfile.Value(kind))
	fields.Default("flags", []byte("{}"))
	fields.Set("mask", nil)
	return fields
}

// trace returns a polygon for each part of a region. Bridges tie its holes to it,
// and lie on pixels that are painted anyway.
func trace(region annotation.Region) (polygons [][]outline.Point) {
	var outer []outline.Ring
	var parts [][][]outline.Point
	for _, ring := range region.Rings() {
		if !ring.Hole() {
			outer, parts = append(outer, ring), append(parts, [][]outline.Point{ring.InnerPolygon()})
			continue
		}
		for i, around := range slices.Backward(outer) { // the smallest first
			if around.Encloses(ring) {
				parts[i] = append(parts[i], ring.InnerPolygon())
				break
			}
		}
	}
	for _, part := range parts {
		polygons = append(polygons, outline.Join(part))
	}
	return polygons
}

// groups deals group ids, so that no two objects of a class read back as one.
type groups struct {
	taken map[[2]string]bool // by class and id
	last  int
}

func newGroups(p *annotation.Picture) *groups {
	g := &groups{taken: map[[2]string]bool{}}
	for _, o := range p.Objects {
		n, _ := strconv.ParseInt(o.Group, 10, 32) // 0 for one that is no number
		g.last = max(g.last, int(n), o.Track, o.Label)
	}
	return g
}

// of returns the group of an object with some number of shapes, or "" for none.
func (g *groups) of(o *annotation.Object, class string, shapes int) string {
	group := o.Group
	if id := cmp.Or(o.Track, o.Label); group == "" && id != 0 && !o.From(name) {
		group = strconv.Itoa(id)
	}
	if group == "" && shapes > 1 || group != "" && g.taken[[2]string{class, group}] {
		g.last++
		group = strconv.Itoa(g.last)
	}
	g.taken[[2]string{class, group}] = true
	return group
}
