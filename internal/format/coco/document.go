package coco

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
)

// document is a file in the making: an old one, perhaps empty, with some of its
// images replaced and others added.
type document struct {
	old        *file
	categories [][]byte
	categoryID map[int][]byte // of each class
	pages      []*page        // nil for one that was not set
	form       form
	renumbered int // annotations whose id another had
}

// page is one image and its annotations, less the ids that only the whole file can give.
type page struct {
	place    int    // from 1 among the old images; 0 for a new one
	fileName string // "" keeps the old one
	split    string
	labels   label.Set // for the one picture of a label map; may be nil

	image       jsonfile.Fields
	annotations []annotation.Record
}

// unplaced is the Place of an annotation that the old file did not have.
const unplaced = math.MaxInt

func newDocument(old *file, classes annotation.Classes, was map[int]int, pages int) *document {
	d := &document{old: old, categoryID: map[int][]byte{}, pages: make([]*page, pages)}
	var defaults annotation.Classes
	for _, c := range classes {
		fields := jsonfile.Fields{{Key: "id", Value: jsonfile.Value(c.ID)}, {Key: "name", Value: jsonfile.Value(c.Name)}, {Key: "supercategory", Value: jsonfile.Value(c.Name)}}
		oldID, edited := was[c.ID]
		if !edited {
			oldID = c.ID
		}
		if i := old.classes.Index(oldID); i >= 0 {
			if fields = slices.Clone(old.categories[i]); old.classes[i].Name != c.Name {
				fields.Set("name", jsonfile.Value(c.Name))
			}
			if oldID != c.ID {
				fields.Set("id", jsonfile.Value(c.ID))
			}
		}
		if c.Color != defaults.Append(c.ID, c.Name).Color || fields.Get(colorKey) != nil {
			fields.Set(colorKey, jsonfile.Value(label.Hex(c.Color)))
		}
		d.categories, d.categoryID[c.ID] = append(d.categories, fields.Text()), fields.Get("id")
	}
	return d
}

// set fills in the ith page. Calls for different pages may run at once.
func (d *document) set(i int, pg page, p *annotation.Picture) {
	if pg.place > 0 {
		pg.image = slices.Clone(d.old.images[pg.place-1].Fields)
	} else {
		pg.image = slices.Clone(pg.image)
		pg.image.Default("id", []byte("null"))
	}
	if pg.fileName != "" {
		pg.image.Set("file_name", jsonfile.Value(pg.fileName))
	}
	for _, side := range []jsonfile.Field{{Key: "width", Value: jsonfile.Value(p.Size.X)}, {Key: "height", Value: jsonfile.Value(p.Size.Y)}} {
		if old, _ := strconv.ParseFloat(pg.image.Word(side.Key), 64); fmt.Sprint(old) != string(side.Value) {
			pg.image.Set(side.Key, side.Value)
		}
	}
	if pg.split != "" {
		pg.image.Set(splitKey, jsonfile.Value(pg.split))
	}
	if pg.labels != nil {
		pg.image.Set(labelsKey, jsonfile.Value(label.Store(pg.labels)))
	}
	if pg.image.Set(ignoreKey, nil); !p.Ignore.Empty() {
		pg.image.Set(ignoreKey, encodeRuns(p.Ignore, p.Size, false))
	}
	numbers := p.Numbers()
	for j := range p.Objects {
		o := &p.Objects[j]
		fields, place := encodeObject(o, p.Size, d.form), unplaced
		if o.From(name) {
			place = o.Origin.Records[0].Place
		}
		fields.Set("category_id", d.categoryID[o.Class])
		if pg.labels != nil {
			fields.Set(labelKey, jsonfile.Value(numbers[j]))
		}
		pg.annotations = append(pg.annotations, annotation.Record{Place: place, Text: fields.Text()})
	}
	d.pages[i] = &pg
}

// text returns the file. With whole, it keeps the old images that no page
// replaced and their annotations, and those of no image.
func (d *document) text(whole bool) []byte {
	pages := slices.DeleteFunc(slices.Clone(d.pages), func(pg *page) bool { return pg == nil })
	images := make([][]byte, len(d.old.images))
	imageIDs, annotationIDs := newIDs(), newIDs()
	for _, img := range d.old.images {
		imageIDs.take(idOf(img.Fields, "id"))
	}
	type placed struct {
		annotation.Record
		imageID []byte // nil keeps its own
	}
	var all []placed
	for _, pg := range pages {
		if id := idOf(pg.image, "id"); id == "" || pg.place == 0 && !imageIDs.take(id) {
			pg.image.Set("id", imageIDs.next())
		}
		if pg.place > 0 {
			images[pg.place-1] = pg.image.Text()
		} else {
			images = append(images, pg.image.Text())
		}
		for _, a := range pg.annotations {
			all = append(all, placed{a, pg.image.Get("id")})
		}
	}
	for place, a := range d.old.annotations {
		// The id of a deleted annotation is not given to a new one.
		annotationIDs.reserve(idOf(jsonfile.Split(a.text), "id"))
		if whole && (a.image < 0 || images[a.image] == nil) {
			all = append(all, placed{Record: annotation.Record{Place: place, Text: a.text}})
		}
	}
	for i, img := range d.old.images {
		if whole && images[i] == nil {
			images[i] = img.Text()
		}
	}
	slices.SortStableFunc(all, func(a, b placed) int { return cmp.Compare(a.Place, b.Place) })
	for _, a := range all {
		annotationIDs.reserve(idOf(jsonfile.Split(a.Text), "id"))
	}
	annotations := make([][]byte, len(all))
	for i, a := range all {
		fields := jsonfile.Split(a.Text)
		if id := idOf(fields, "id"); !annotationIDs.take(id) {
			if fields.Set("id", annotationIDs.next()); id != "" {
				d.renumbered++
			}
		}
		if a.imageID != nil {
			fields.Set("image_id", a.imageID)
		}
		annotations[i] = fields.Text()
	}
	top := slices.Clone(d.old.top)
	// Some versions of pycocotools insist on these two.
	top.Default("info", []byte(`{"description":"Made with Kerf"}`))
	top.Default("licenses", []byte("[]"))
	images = slices.DeleteFunc(images, func(text []byte) bool { return text == nil })
	return append(jsonfile.ASCII(assemble(top, images, annotations, d.categories)), '\n')
}

func assemble(top jsonfile.Fields, images, annotations, categories [][]byte) []byte {
	top = slices.Clone(top)
	top.Set("images", jsonfile.Array(images))
	top.Set("annotations", jsonfile.Array(annotations))
	top.Set("categories", jsonfile.Array(categories))
	return top.Text()
}

// ids deals ids that are unique, from 1 up.
type ids struct {
	taken map[identifier]bool
	last  int
}

func newIDs() *ids { return &ids{taken: map[identifier]bool{"": true}} }

// reserve keeps next from giving an id.
func (s *ids) reserve(id identifier) {
	if n, ok := id.number(); ok {
		s.last = max(s.last, n)
	}
}

// take reports whether an id was still free.
func (s *ids) take(id identifier) bool {
	free := !s.taken[id]
	s.taken[id] = true
	s.reserve(id)
	return free
}

func (s *ids) next() []byte {
	text := jsonfile.Value(s.last + 1)
	s.take(identifier(text))
	return text
}
