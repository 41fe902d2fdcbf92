package coco

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
)

// collection gathers many pictures' masks for one COCO file. It keeps only their
// run lengths, and is safe for concurrent use.
type collection struct {
	mu      sync.Mutex
	entries []entry // named by absolute path
}

// Add takes the item's PicturePath, Mask and Labels.
func (c *collection) Add(item *annotation.Item) error {
	e, err := newEntry(files.Absolute(item.PicturePath), item.Mask, item.Labels)
	if err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = append(c.entries, e)
	return nil
}

// Write saves the collection at path, whole or not at all. The pictures are in
// the order of their paths, and named from the deepest folder that holds them all.
func (c *collection) Write(path string) error {
	c.mu.Lock()
	entries := slices.Clone(c.entries)
	c.mu.Unlock()
	slices.SortStableFunc(entries, func(a, b entry) int { return strings.Compare(a.FileName, b.FileName) })
	var root string
	if n := len(entries); n > 0 {
		root = commonFolder(entries[0].FileName, entries[n-1].FileName)
	}
	for i, e := range entries {
		if err := files.Spare(e.FileName, path); err != nil {
			return err
		}
		entries[i].FileName = filepath.ToSlash(strings.TrimPrefix(e.FileName, root))
	}
	return files.Write(path, func(w io.Writer) error { return encode(w, entries) })
}

// commonFolder returns what two paths share, up to and with its last separator.
func commonFolder(a, b string) string {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return a[:strings.LastIndexByte(a[:n], filepath.Separator)+1]
}
