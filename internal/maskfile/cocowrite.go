package maskfile

import (
	"encoding/json"
	"image"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation/label"
)

// COCOEntry is one picture's part of a COCO file. It holds run lengths, not
// pixels, so that many fit in memory.
type COCOEntry struct {
	FileName string

	image       cocoImage
	annotations []cocoAnnotation
	categories  []string // of each annotation
}

// NewCOCOEntry makes an annotation of each label but the background and "ignore".
func NewCOCOEntry(fileName string, mask *image.Gray, labels label.Set) (COCOEntry, error) {
	all := regions(mask)
	e := COCOEntry{FileName: fileName}
	e.image = cocoImage{Width: length(mask.Rect.Dx()), Height: length(mask.Rect.Dy()), Labels: store(complete(labels, mask))}
	if runs := all[ignore].rle; all[ignore].area > 0 {
		e.image.Ignore = &runs
	}
	for id := uint8(1); id < ignore; id++ {
		r := &all[id]
		if r.area == 0 {
			continue
		}
		runs, err := json.Marshal(r.rle)
		if err != nil {
			return e, err
		}
		e.categories = append(e.categories, Category(labels.Get(id)))
		e.annotations = append(e.annotations, cocoAnnotation{
			Segmentation: runs,
			Area:         float64(r.area),
			Box:          [4]float64{float64(r.bounds.Min.X), float64(r.bounds.Min.Y), float64(r.bounds.Dx()), float64(r.bounds.Dy())},
			IsCrowd:      json.RawMessage("0"),
			Label:        id,
		})
	}
	return e, nil
}

// EncodeCOCO writes the entries as one file. Images and annotations are numbered
// from 1 in the order given, categories in the order of their names.
func EncodeCOCO(w io.Writer, entries []COCOEntry) error {
	number := func(index int) cocoID { return cocoID(strconv.Itoa(index + 1)) }
	f := cocoFile{[]cocoImage{}, []cocoAnnotation{}, []cocoCategory{}}
	categories := map[string]cocoID{}
	for _, e := range entries {
		for _, name := range e.categories {
			categories[name] = ""
		}
	}
	for i, name := range slices.Sorted(maps.Keys(categories)) {
		categories[name] = number(i)
		f.Categories = append(f.Categories, cocoCategory{number(i), name, name})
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
	return encodeJSON(w, struct {
		Info     map[string]string `json:"info"`
		Licenses []string          `json:"licenses"`
		cocoFile
	}{map[string]string{"description": "Made with Kerf"}, []string{}, f}, "")
}
