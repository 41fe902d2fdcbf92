package export

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/maskfile"
)

func (w *writer) coco() error {
	entry, err := maskfile.NewCOCOEntry(w.pictureName(), w.Mask, w.Labels)
	if err != nil {
		return err
	}
	return maskfile.EncodeCOCO(w, []maskfile.COCOEntry{entry})
}

// Collection gathers many pictures' masks for one COCO file. It keeps only their
// run lengths, and is safe for concurrent use.
type Collection struct {
	mu      sync.Mutex
	entries []maskfile.COCOEntry // named by absolute path
}

// NewCollection returns an empty Collection.
func NewCollection() *Collection { return &Collection{} }

// Add takes the item's PicturePath, Mask and Labels.
func (c *Collection) Add(item Item) error {
	entry, err := maskfile.NewCOCOEntry(files.Absolute(item.PicturePath), item.Mask, item.Labels)
	if err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = append(c.entries, entry)
	return nil
}

// Write saves the collection at path, whole or not at all. The pictures are in
// the order of their paths, and named from the deepest folder that holds them all.
func (c *Collection) Write(path string) error {
	if err := COCO.CheckPath(path); err != nil {
		return err
	}
	c.mu.Lock()
	entries := slices.Clone(c.entries)
	c.mu.Unlock()
	slices.SortStableFunc(entries, func(a, b maskfile.COCOEntry) int { return strings.Compare(a.FileName, b.FileName) })
	var root string
	if n := len(entries); n > 0 {
		root = commonFolder(entries[0].FileName, entries[n-1].FileName)
	}
	for i, e := range entries {
		if err := Spare(e.FileName, path); err != nil {
			return err
		}
		entries[i].FileName = filepath.ToSlash(strings.TrimPrefix(e.FileName, root))
	}
	return files.Write(path, func(w io.Writer) error { return maskfile.EncodeCOCO(w, entries) })
}

// commonFolder returns what two paths share, up to and with its last separator.
func commonFolder(a, b string) string {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return a[:strings.LastIndexByte(a[:n], filepath.Separator)+1]
}
