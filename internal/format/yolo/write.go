package yolo

import (
	"cmp"
	"path/filepath"
	"slices"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

type setWriter struct {
	*codec.Target
	stems []string
	split bool // some picture has one

	mu   sync.Mutex
	used map[string]bool // the splits that have a picture
}

func begin(t *codec.Target) codec.DataSetWriter {
	w := &setWriter{Target: t, used: map[string]bool{}}
	w.split = slices.ContainsFunc(t.Entries, func(e annotation.Entry) bool { return codec.SplitOf(e.Split) != "" })
	w.stems = t.Stems(w.folder, "/")
	return w
}

// folder returns that of an entry's split, below images and labels.
func (w *setWriter) folder(e *annotation.Entry) string {
	if !w.split {
		return ""
	}
	return cmp.Or(codec.SplitOf(e.Split), "train")
}

func (w *setWriter) Add(s *codec.Sheet) error {
	// In place, boxes stay boxes: the rest of them may be cut another day.
	rows, tracks := encode(s.Picture, w.Classes.Index, w.BoxesOnly || w.InPlace(), &w.Losses, w.Codec)
	w.Losses.Drop(w.Codec, `pixels marked "ignore"`, s.Ignore.Area())
	if w.InPlace() {
		if path := swap(s.Entry.File, "labels", trackFolder); path != s.Entry.File && readTracks(path) != nil {
			return cmp.Or(s.Put(s.Entry.File, rows), putTracks(s, path, tracks))
		}
		return s.Put(s.Entry.File, rows)
	}
	if _, err := s.PutPicture(filepath.Join(w.Dir, "images", w.stems[s.Index]), codec.Common, ".png"); err != nil {
		return err
	}
	if err := s.Put(filepath.Join(w.Dir, "labels", w.stems[s.Index]+".txt"), rows); err != nil {
		return err
	}
	if err := putTracks(s, filepath.Join(w.Dir, trackFolder, w.stems[s.Index]+".txt"), tracks); err != nil {
		return err
	}
	const leastSide = 10
	if min(s.Size.X, s.Size.Y) < leastSide {
		w.Losses.Add("pictures under 10 pixels wide or high, which Ultralytics passes over", 1)
	}
	if codec.SplitOf(s.Entry.Split) == "" && (w.split || s.Entry.Split != "") {
		w.Losses.Add("pictures put in train, as they are in none of train, val and test", 1)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.used[w.folder(s.Entry)] = true
	return nil
}

func (w *setWriter) Finish() error {
	c := config{&yaml.Node{Kind: yaml.MappingNode}}
	if old, err := parseConfig(w.Text); w.Format == name && err == nil {
		c = old
	}
	path := w.Source
	switch {
	case !w.InPlace():
		path = filepath.Join(w.Dir, configName)
		w.setSplits(c)
	case !w.ClassesChanged():
		return nil
	case w.Text == nil:
		dir := listFolder(w.DataSet)
		if path = cmp.Or(listNear(dir), filepath.Join(dir, codec.ListName)); !isConfig(path) {
			return w.Put(path, codec.ClassList(w.Classes))
		}
		var err error
		if c, _, err = readConfig(path); err != nil {
			return err
		}
	}
	c.setNames(w.Classes)
	text, err := c.text()
	if err != nil {
		return err
	}
	return w.Put(path, text)
}

// setSplits names the folders. With no "path", they lead from the file's own.
// "download" is a script, and is never passed on.
func (w *setWriter) setSplits(c config) {
	for _, key := range []string{"path", "download", "valid", "validation"} {
		c.set(key, nil)
	}
	if !w.BoxesOnly {
		c.set("kpt_shape", nil)
	}
	splits := []string{"train", "val", "test"}
	first := ""
	if at := slices.IndexFunc(splits, func(split string) bool { return w.used[split] }); at >= 0 {
		first = splits[at]
	}
	for _, split := range splits {
		switch folder := filepath.ToSlash(filepath.Join("images", first)); {
		case w.used[split]:
			c.set(split, scalar("!!str", "images/"+split))
		case split == "test":
			c.set(split, nil)
		default: // Ultralytics needs both
			c.set(split, scalar("!!str", folder))
		}
	}
}
