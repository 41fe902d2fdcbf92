package voc

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/color"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
	"github.com/kerf-cut/kerf/internal/rle"
)

// loadMap returns an object for each value of a mask, with that value as its
// Label, or nil if there is no such file.
func loadMap(path string, colours map[color.NRGBA]int) (*annotation.Picture, error) {
	if !codec.IsFile(path) {
		return nil, nil
	}
	f, err := imagefile.Read(path)
	if err != nil {
		return nil, err
	}
	p, err := maskimage.Values(f, colours)
	return p, codec.Named(path, err)
}

func (r *reader) read(e *annotation.Entry) (*annotation.Picture, error) {
	classes, err := loadMap(maskPath(e, classFolder), r.colours)
	if err != nil {
		return nil, err
	}
	instances, err := loadMap(maskPath(e, objectFolder), nil)
	if err != nil {
		return nil, err
	}
	root := newElement("annotation")
	if e.Text != nil {
		if root, err = parseXML(e.Text); err != nil {
			return nil, codec.Named(e.File, err)
		}
	}
	p := &annotation.Picture{}
	if m := cmp.Or(instances, classes); m != nil {
		p.Size, p.Ignore = m.Size, m.Ignore
	} else if p.Size = xmlSize(root); imagefile.CheckSize(p.Size) != nil {
		if p.Size, err = codec.PictureSize(e); err != nil {
			return nil, err
		}
	}
	first := 1.0
	if countsFromZero(root) {
		first = 0
	}
	for i, element := range root.all("object") {
		o, err := r.object(element, p.Size, first)
		if err != nil {
			return nil, fmt.Errorf("%s: object %d: %w", e.File, i+1, err)
		}
		p.Objects = append(p.Objects, o)
	}
	switch {
	case instances != nil && classes != nil && instances.Size != classes.Size:
		err = fmt.Errorf("its size is not that of %s", maskPath(e, objectFolder))
	case instances != nil:
		err = r.addInstances(p, instances, classes)
	case classes != nil:
		err = r.addClasses(p, classes)
	}
	for i := range p.Objects {
		o := &p.Objects[i]
		if corners := o.Origin.Corners; corners != nil && o.Mask.Empty() {
			o.SetCorners(corners, p.Size)
		} else {
			o.Origin.Corners = nil
		}
		o.ID, o.Box = i+1, cmp.Or(o.Box, o.Mask.Bounds())
		o.Origin.Box, o.Origin.Mask = o.Box, o.Mask
	}
	return p, codec.Named(maskPath(e, classFolder), err)
}

func xmlSize(root *element) image.Point {
	w, _ := strconv.Atoi(root.get("size", "width")) // 0 sends the reader to the picture
	h, _ := strconv.Atoi(root.get("size", "height"))
	return image.Pt(w, h)
}

func (r *reader) object(e *element, size image.Point, first float64) (o annotation.Object, err error) {
	class, ok := r.classes.Named(e.get("name"))
	if !ok {
		return o, errors.New("it has no name")
	}
	text, err := xml.Marshal(e)
	if err != nil {
		return o, err
	}
	known := []string{"name", "bndbox"}
	if track, _ := strconv.Atoi(e.get(trackName)); track > 0 {
		o.Track, known = track, append(known, trackName)
	}
	o.Class, o.Origin = class.ID, &annotation.Origin{Format: name, Records: []annotation.Record{{Text: text}}, Extra: e.hasOther(known...)}
	if o.Box, o.Origin.Corners, err = e.box(size, first); o.Origin.Corners != nil {
		o.Box = annotation.Around(size, 0, o.Origin.Corners)
	}
	return o, err
}

// addMask appends an object that the XML does not list.
func (r *reader) addMask(p *annotation.Picture, mask rle.Mask, index int) error {
	if !r.indexed || r.classes.Index(index) < 0 {
		return fmt.Errorf("the index %d has no name: list the classes in %s", index, listName)
	}
	p.Objects = append(p.Objects, annotation.Object{Class: index, Mask: mask, Origin: &annotation.Origin{Format: name}})
	return nil
}

// addInstances gives each instance to the box of its class that fits it best.
// The nth is usually that of the nth box, but not every tool keeps to that.
func (r *reader) addInstances(p, instances, classes *annotation.Picture) error {
	boxes, near := len(p.Objects), annotation.NewBoxIndex(p.Objects)
	for _, instance := range instances.Objects {
		index, most := 1, 0
		for i := 0; classes != nil && i < len(classes.Objects); i++ {
			if n := instance.Mask.Intersect(classes.Objects[i].Mask).Area(); n > most {
				index, most = classes.Objects[i].Label, n
			}
		}
		best, top := -1, 0.0
		for _, i := range append(near.Overlapping(instance.Box), instance.Label-1) {
			if i >= boxes {
				continue
			}
			o := &p.Objects[i]
			score := annotation.BoxOverlap(o.Box, instance.Box)
			if i+1 == instance.Label && (score > 0 || o.Box.Empty()) {
				score += 0.5
			}
			if instance.Box.In(o.Box) && i+1 == instance.Label { // however little of it shows
				score++
			}
			if o.Track == instance.Label && instance.Box.In(o.Box) { // more than the place can add
				score += 3
			}
			if o.Mask.Empty() && score > top && (!r.indexed || most == 0 || o.Class == index) {
				best, top = i, score
			}
		}
		if best >= 0 {
			p.Objects[best].Mask = instance.Mask
		} else if err := r.addMask(p, instance.Mask, index); err != nil {
			return err
		}
	}
	return nil
}

// addClasses is for a picture with no map of instances. A class's pixels go to
// its boxes, the smallest first, and what is left of them is one more object.
func (r *reader) addClasses(p, classes *annotation.Picture) error {
	near, boxes := annotation.NewBoxIndex(p.Objects), map[int][]int{}
	for i, o := range p.Objects {
		if r.indexed {
			boxes[o.Class] = append(boxes[o.Class], i)
		}
	}
	area := func(i int) int { return p.Objects[i].Box.Dx() * p.Objects[i].Box.Dy() }
	for _, c := range classes.Objects {
		own := boxes[c.Label]
		slices.SortStableFunc(own, func(i, j int) int { return area(i) - area(j) })
		var taken []rle.Run
		for _, i := range own {
			o, mask := &p.Objects[i], c.Mask
			if len(own) > 1 {
				mask = mask.Clip(o.Box)
			}
			for _, j := range near.Overlapping(o.Box) {
				mask = mask.Subtract(p.Objects[j].Mask)
			}
			o.Mask, taken = mask, append(taken, mask.Runs()...)
		}
		if rest := c.Mask.Subtract(rle.New(taken)); !rest.Empty() {
			if err := r.addMask(p, rest, c.Label); err != nil {
				return err
			}
		}
	}
	return nil
}
