package labelme

import (
	"bytes"
	"cmp"
	"encoding/json"
	"image"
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
		for _, polygon := range annotation.Polygons(annotation.Outlines(p.Ignore, p.Size, outline.Edges, nil)) {
			shapes = append(shapes, annotation.Record{Place: place, Text: newShape(nil, codec.IgnoreName, "polygon", polygon).Text()})
		}
	}
	groups := newGroups(p)
	for i := range p.Objects {
		o := &p.Objects[i]
		shapes = append(shapes, encodeObject(o, f.shapesOf(o, p.Size), classes.Get(o.Class).Name, groups)...)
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

// shapesOf returns an object's own shapes if nobody has edited it, and else new ones.
func (f *file) shapesOf(o *annotation.Object, size image.Point) (shapes []shape) {
	var own []shape
	for i := 0; o.From(name) && i < len(o.Origin.Records); i++ {
		if s, err := parseShape(o.Origin.Records[i]); err == nil {
			own = append(own, s)
		}
	}
	if own != nil && o.Untouched() {
		return own
	}
	first := shape{Record: annotation.Record{Place: inFront}}
	if own != nil {
		first = own[0]
	}
	add := func(like shape, kind string, points []outline.Point) {
		// A later shape of the background would rub out what the object has gained.
		if slices.ContainsFunc(f.shapes, func(s shape) bool {
			return s.label == codec.BackgroundName && s.Place > like.Place && !s.region.Intersect(o.Mask).Empty()
		}) {
			like.Place = inFront
		}
		shapes = append(shapes, shape{Record: like.Record, Fields: newShape(like.Fields, "", kind, points)})
	}
	// Key points stay, and so does any other shape that is no polygon and has lost no pixel.
	var old [][]outline.Point
	var polygons []shape
	rest := o.Mask
	for _, s := range own {
		region, _ := s.draw(size) // as it did in reading
		if s.kind == "polygon" && o.Origin.Corners == nil {
			old, polygons = append(old, s.points), append(polygons, s)
		} else if s.isMarker() && o.Origin.KeyPoints > 0 {
			shapes = append(shapes, s)
		} else if s.kind != "rectangle" && o.Origin.Corners == nil && region.Subtract(o.Mask).Empty() {
			shapes, rest = append(shapes, s), rest.Subtract(region.Subtract(annotation.Fill(size, outline.Edges, polygonsOf(own)...)))
		}
	}
	switch {
	case o.Vertices() != nil:
		for i, points := range o.Vertices() {
			if len(polygons) != len(o.Vertices()) {
				add(first, "polygon", points)
			} else if slices.Equal(points, polygons[i].points) {
				shapes = append(shapes, polygons[i])
			} else {
				add(polygons[i], "polygon", points)
			}
		}
	case o.BoxOnly():
		corners := annotation.Corners(o.Box)
		add(first, "rectangle", []outline.Point{corners[0], corners[2]})
	default:
		for _, part := range annotation.Outlines(rest, size, outline.Edges, old) {
			if part.From < 0 {
				add(first, "polygon", part.Points)
			} else if s := polygons[part.From]; slices.Equal(part.Points, s.points) {
				shapes = append(shapes, s)
			} else {
				add(s, "polygon", part.Points)
			}
		}
	}
	return shapes
}

func polygonsOf(shapes []shape) (polygons [][]outline.Point) {
	for _, s := range shapes {
		if s.kind == "polygon" {
			polygons = append(polygons, s.points)
		}
	}
	return polygons
}

func encodeObject(o *annotation.Object, shapes []shape, class string, groups *groups) []annotation.Record {
	class = cmp.Or(class, "object") // labelme takes no shape without a label
	group := groups.of(o, class, len(shapes))
	records := make([]annotation.Record, len(shapes))
	for i, s := range shapes {
		if codec.TrimName(s.Word("label")) != class {
			s.Set("label", jsonfile.Value(class))
		}
		if group != "" {
			s.Set("group_id", []byte(group))
		}
		if flags := s.flags(); s.isCrowd() != o.Crowd {
			flags.Set(crowdFlag, jsonfile.Value(o.Crowd))
			s.Set("flags", flags.Text())
		}
		if codec.WriteAttributes(&s.Fields, o); i == 0 || s.points == nil { // or it is new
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
	fields.Set("direction", nil) // of a turned box
	return fields
}

// groups deals group ids, so that no two objects of a class read back as one.
type groups struct {
	taken  map[[2]string]bool // by class and id
	byText map[string]string  // the numbers of groups that have a text, which labelme refuses
	last   int
}

func newGroups(p *annotation.Picture) *groups {
	g := &groups{taken: map[[2]string]bool{}, byText: map[string]string{}}
	for _, o := range p.Objects {
		n, _ := strconv.ParseInt(o.Group, 10, 32) // 0 for one that is no number
		g.last = max(g.last, int(n), o.Track, o.Label)
	}
	return g
}

// of returns the group of an object with some number of shapes, or "" for none.
func (g *groups) of(o *annotation.Object, class string, shapes int) string {
	group := o.Group
	if _, err := strconv.Atoi(group); err != nil && group != "" && !o.From(name) {
		if g.byText[group] == "" {
			g.last++
			g.byText[group] = strconv.Itoa(g.last)
		}
		group = g.byText[group]
	}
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
