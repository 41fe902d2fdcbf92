package coco

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// read takes a data set, or the bare list of annotations that models write.
func read(s *codec.Source, o codec.ReadOptions) (*annotation.Item, error) {
	f := jsonfile.As[file](s.Object)
	if s.BeginsWith('[') {
		if err := jsonfile.Decode(s.Text, &f.Annotations); err != nil {
			return nil, err
		}
		f.listImages()
	}
	return f.mask(o)
}

// mask draws the annotations of one image, each as a label of its own.
func (f *file) mask(o codec.ReadOptions) (*annotation.Item, error) {
	img, err := f.pick(o.Picture)
	if err != nil {
		return nil, err
	}
	size := cmp.Or(jsonfile.Size(img.Width, img.Height), o.Size)
	if err := cmp.Or(imagefile.CheckSize(size), annotation.CheckSize("mask", size, o.Size)); err != nil {
		return nil, err
	}
	m := &annotation.Item{Mask: annotation.NewMask(size), PicturePath: files.FromWindows(img.FileName)}
	instances, err := f.instances(img, m)
	if err != nil {
		return nil, err
	}
	if img.Ignore != nil {
		if err := img.Ignore.paint(m.Mask, annotation.Ignore); err != nil {
			return nil, err
		}
	}
	// Where instances overlap, the smaller is usually in front.
	slices.SortStableFunc(instances, func(a, b instance) int { return cmp.Compare(b.Area, a.Area) })
	for _, a := range instances {
		if err := a.paint(m.Mask); err != nil {
			return nil, fmt.Errorf("annotation %s: %w", a.ID, err)
		}
	}
	return m, nil
}

// instances returns the image's annotations with their Label set, and gives m
// those labels.
func (f *file) instances(img *picture, m *annotation.Item) ([]instance, error) {
	var instances []instance
	ids := annotation.Numbering{Labels: label.Restore(img.Labels)}
	seen, boxes := map[string]int{}, 0
	for _, a := range f.Annotations {
		switch {
		case a.ImageID != img.ID:
			continue
		case a.Panoptic != nil:
			return nil, errors.New("a panoptic COCO file holds no pixels: load the PNG that it names")
		case !bytes.ContainsAny(a.Segmentation, "0123456789"):
			boxes++
			continue
		}
		class := f.category(a.CategoryID)
		seen[class]++
		if _, ok := ids.Find(func(l label.Label) bool { return l.ID == a.Label && l.Category() == class }); !ok {
			name := class
			if seen[class] > 1 {
				name = fmt.Sprintf("%s %d", class, seen[class])
			}
			var err error
			if a.Label, err = ids.Add(name, class); err != nil {
				return nil, err
			}
		}
		instances = append(instances, a)
	}
	if boxes > 0 {
		m.Warnings = append(m.Warnings, fmt.Sprintf("annotations with no segmentation were left out: %d", boxes))
	}
	m.Labels = ids.Labels
	return instances, nil
}

func (f *file) category(id identifier) string {
	for _, c := range f.Categories {
		if c.ID == id {
			return c.Name
		}
	}
	return "category " + string(id)
}

func (a *instance) paint(mask *image.Gray) error {
	errForm := errors.New("the segmentation is neither run lengths nor lists of x and y")
	if a.Segmentation[0] == '{' {
		var runs rle
		if err := json.Unmarshal(a.Segmentation, &runs); err != nil {
			return errBadCounts
		}
		return runs.paint(mask, a.Label)
	}
	var polygons [][]jsonfile.Coordinate
	if json.Unmarshal(a.Segmentation, &polygons) != nil {
		return errForm
	}
	for _, xy := range polygons {
		if len(xy)%2 != 0 {
			return errForm
		}
		points := make([]outline.Point, len(xy)/2)
		for i := range points {
			points[i] = outline.Point{X: float64(xy[2*i]), Y: float64(xy[2*i+1])}
		}
		outline.Fill(mask, points, a.Label)
	}
	return nil
}
