package coco

import (
	"encoding/json"
	"image"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

func write(w *codec.Writer) error {
	e, err := newEntry(w.PictureName(), w.Mask, w.Labels)
	if err != nil {
		return err
	}
	return encode(w, []entry{e})
}

// entry is one picture's part of a COCO file. It holds run lengths, not
// pixels, so that many fit in memory.
type entry struct {
	FileName string

	image       picture
	annotations []instance
	categories  []string // of each annotation
}

// newEntry makes an annotation of each label but the background and "ignore".
func newEntry(fileName string, mask *image.Gray, labels label.Set) (entry, error) {
	all := regions(mask)
	e := entry{FileName: fileName}
	e.image = picture{Width: jsonfile.Length(mask.Rect.Dx()), Height: jsonfile.Length(mask.Rect.Dy()), Labels: label.Store(annotation.Complete(labels, mask))}
	if runs := all[annotation.Ignore].rle; all[annotation.Ignore].area > 0 {
		e.image.Ignore = &runs
	}
	for id := uint8(1); id < annotation.Ignore; id++ {
		r := &all[id]
		if r.area == 0 {
			continue
		}
		runs, err := json.Marshal(r.rle)
		if err != nil {
			return e, err
		}
		e.categories = append(e.categories, labels.Get(id).Category())
		e.annotations = append(e.annotations, instance{
			Segmentation: runs,
			Area:         float64(r.area),
			Box:          [4]float64{float64(r.bounds.Min.X), float64(r.bounds.Min.Y), float64(r.bounds.Dx()), float64(r.bounds.Dy())},
			IsCrowd:      json.RawMessage("0"),
			Label:        id,
		})
	}
	return e, nil
}

// encode writes the entries as one file. Images and annotations are numbered
// from 1 in the order given, categories in the order of their names.
func encode(w io.Writer, entries []entry) error {
	number := func(index int) identifier { return identifier(strconv.Itoa(index + 1)) }
	f := file{[]picture{}, []instance{}, []category{}}
	categories := map[string]identifier{}
	for _, e := range entries {
		for _, name := range e.categories {
			categories[name] = ""
		}
	}
	for i, name := range slices.Sorted(maps.Keys(categories)) {
		categories[name] = number(i)
		f.Categories = append(f.Categories, category{number(i), name, name})
	}
	for i, e := range entries {
		e.image.ID, e.image.FileName = number(i), e.FileName
		f.Images = append(f.Images, e.image)
		for j, a := range e.annotations {
			a.ID, a.ImageID, a.CategoryID = number(len(f.Annotations)), e.image.ID, categories[e.categories[j]]
			f.Annotations = append(f.Annotations, a)
		}
	}
	// Some versions of pycocotools insist on "info" and "licenses".
	return jsonfile.Encode(w, struct {
		Info     map[string]string `json:"info"`
		Licenses []string          `json:"licenses"`
		file
	}{map[string]string{"description": "Made with Kerf"}, []string{}, f}, "")
}
