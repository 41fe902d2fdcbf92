package coco

import (
	"path/filepath"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// part is a file with its pictures.
type part struct {
	*file
	split string
	root  string
	paths []string // of each image
}

// merge makes one file of several, as of a data set's splits. Categories are
// matched by name, and an id stays unless an earlier file has it.
func merge(parts []part) (whole part, warnings []string, err error) {
	var inRoots []string
	imageIDs, annotationIDs, categoryIDs := newIDs(), newIDs(), newIDs()
	for _, p := range parts {
		inRoots = append(inRoots, filepath.Join(p.root, fileName))
		for _, img := range p.images {
			imageIDs.reserve(idOf(img.Fields, "id"))
		}
		for _, a := range p.annotations {
			annotationIDs.reserve(idOf(jsonfile.Split(a.text), "id"))
		}
		for _, c := range p.categories {
			categoryIDs.reserve(idOf(c, "id"))
		}
	}
	renumbered, orphans := 0, 0
	renumber := func(fields *jsonfile.Fields, taken *ids) {
		if id := idOf(*fields, "id"); !taken.take(id) {
			if fields.Set("id", taken.next()); id != "" {
				renumbered++
			}
		}
	}
	whole.root = codec.CommonFolder(inRoots)
	var images, annotations, categories [][]byte
	byName := map[string][]byte{}
	for _, p := range parts {
		category, own := map[int][]byte{}, map[string]bool{}
		for i, c := range p.classes {
			// Roboflow gives a supercategory the name of its one class, so a file may have two of a name.
			key := c.Name
			for own[key] {
				key += "\x00"
			}
			if own[key] = true; byName[key] == nil {
				fields := slices.Clone(p.categories[i])
				renumber(&fields, categoryIDs)
				byName[key], categories = fields.Get("id"), append(categories, fields.Text())
			}
			category[c.ID] = byName[key]
		}
		orphans += len(p.annotations)
		for i, img := range p.images {
			if renumber(&img.Fields, imageIDs); p.paths[i] != "" {
				img.Set("file_name", jsonfile.Value(files.Relative(whole.root, p.paths[i], files.KeepLinks)))
			}
			if p.split != "" {
				img.Default(splitKey, jsonfile.Value(p.split))
			}
			images, whole.paths = append(images, img.Text()), append(whole.paths, p.paths[i])
			for _, place := range img.annotations {
				fields := jsonfile.Split(p.annotations[place].text)
				renumber(&fields, annotationIDs)
				fields.Set("image_id", img.Get("id"))
				fields.Set("category_id", category[p.classOf[idOf(fields, "category_id")]])
				annotations = append(annotations, fields.Text())
				orphans--
			}
		}
	}
	for _, loss := range []annotation.Loss{
		{What: "ids changed, as another of the COCO files has them", Count: renumbered},
		{What: "annotations left out, as their file does not list their image", Count: orphans},
	} {
		if loss.Count > 0 {
			warnings = append(warnings, loss.String())
		}
	}
	whole.file, err = parse(assemble(parts[0].top, images, annotations, categories))
	return whole, warnings, err
}
