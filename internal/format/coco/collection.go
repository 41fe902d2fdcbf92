package coco

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// collection gathers many pictures' masks for one COCO file. It keeps only their
// run lengths, and is safe for concurrent use.
type collection struct {
	mu      sync.Mutex
	entries []gathered
}

type gathered struct {
	path    string // absolute
	picture *annotation.Picture
	classes annotation.Classes
	labels  label.Set
	image   jsonfile.Fields // its record in the file that it was read from, if any
}

// Add takes the item's PicturePath and objects.
func (c *collection) Add(item *annotation.Item) error {
	p, classes := item.Annotations()
	e := gathered{files.Absolute(item.PicturePath), p, classes, storedLabels(item), nil}
	if old := original(item.Source); len(old.images) == 1 {
		e.image = old.images[0].Fields
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = append(c.entries, e)
	return nil
}

// Encode returns the file. The pictures are in
// the order of their paths, and named from the deepest folder that holds them all.
// The categories are the given classes, and then the others in the order of their names.
func (c *collection) Encode(classes annotation.Classes) []byte {
	c.mu.Lock()
	entries := slices.Clone(c.entries)
	c.mu.Unlock()
	slices.SortStableFunc(entries, func(a, b gathered) int { return strings.Compare(a.path, b.path) })
	var paths []string
	names := map[string]bool{}
	for _, e := range entries {

		paths = append(paths, e.path)
		for _, o := range e.picture.Objects {
			names[e.classes.Get(o.Class).Name] = true
		}
	}
	classes = slices.Clone(classes)
	for _, name := range slices.Sorted(maps.Keys(names)) {
		classes.Add(name)
	}
	doc, root := newDocument(&file{}, classes, nil, len(entries)), codec.CommonFolder(paths)
	for i, e := range entries {
		p := *e.picture
		p.Objects = slices.Clone(p.Objects)
		for j, o := range p.Objects {
			p.Objects[j].Class = classes.Add(e.classes.Get(o.Class).Name).ID
		}
		doc.set(i, page{fileName: files.Relative(root, e.path, files.KeepLinks), labels: e.labels, image: e.image}, &p)
		for j := range doc.pages[i].annotations {
			doc.pages[i].annotations[j].Place = unplaced // they are from many files
		}
	}
	return doc.text(false)
}
