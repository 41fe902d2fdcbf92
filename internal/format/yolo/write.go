package yolo

import (
	"cmp"
	"path/filepath"
	"slices"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

type setWriter struct {
	*codec.Target
	encoder encoder
	stems   []string
	split   bool // some picture has one

	mu   sync.Mutex
	used map[string]bool // the splits that have a picture
}

func begin(t *codec.Target) codec.DataSetWriter {
	w := &setWriter{Target: t, used: map[string]bool{}}
	w.split = slices.ContainsFunc(t.Entries, func(e annotation.Entry) bool { return codec.SplitOf(e.Split) != "" })
	w.stems = t.Stems(w.folder, "/")
	w.encoder = encoder{number: t.Classes.Index, losses: &t.Losses, codec: t.Codec}
	if t.BoxesOnly {
		w.encoder.shape = boxes
	}
	if old, err := parseConfig(t.Text); t.Format == name && err == nil && (t.BoxesOnly || t.InPlace()) {
		w.encoder.poseNumbers, _ = old.poseNumbers()
	}
	if t.InPlace() {
		w.chooseShape()
	}
	return w
}

// chooseShape keeps a set of boxes or poses what it is, for as long as it cannot be all outlines.
func (w *setWriter) chooseShape() {
	shape, uncut, cut := boxes, 0, 0
	for _, e := range w.Entries {
		p, err := e.Read()
		for i := 0; err == nil && i < len(p.Objects); i++ {
			o := &p.Objects[i]
			if o.From(name) && o.Origin.Corners != nil {
				shape = turnedBoxes
			} else if o.From(name) && o.Origin.Polygons != nil {
				return
			}
			if o.IsBox() {
				uncut++
			} else if !o.Mask.Empty() {
				cut++
			}
		}
	}
	if w.encoder.poseNumbers > 0 {
		w.encoder.shape = boxes
		w.Losses.Add("masks saved as their boxes, to keep the key points; an export has the outlines", cut)
	} else if uncut > 0 {
		w.encoder.shape = shape
		w.Losses.Add("masks saved as their boxes, as a set cannot mix the two; cut the boxes of every picture and save again for the outlines", cut)
	}
}

// folder returns that of an entry's split, below images and labels.
func (w *setWriter) folder(e *annotation.Entry) string {
	if !w.split {
		return ""
	}
	return cmp.Or(codec.SplitOf(e.Split), "train")
}

func (w *setWriter) Add(s *codec.Sheet) error {
	rows, tracks := w.encoder.encode(s.Picture)
	w.Losses.Drop(w.Codec, `pixels marked "ignore"`, s.Ignore.Area())
	if w.InPlace() {
		if path := codec.Swap(s.Entry.File, "labels", trackFolder); path != s.Entry.File {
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
			return w.PutShared(path, codec.ClassList(w.Classes))
		}
		var err error
		if c, _, err = readConfig(path, textfile.Encoding{}); err != nil {
			return err
		}
	}
	c.setNames(w.Classes)
	text, err := c.text()
	if err != nil {
		return err
	}
	return w.PutShared(path, text)
}

// setSplits names the folders. With no "path", they lead from the file's own.
// "download" is a script, and is never passed on.
func (w *setWriter) setSplits(c config) {
	for _, key := range []string{"path", "download", "valid", "validation", "masks_dir"} {
		c.set(key, nil)
	}
	if w.encoder.poseNumbers == 0 {
		c.set("kpt_shape", nil)
		c.set("flip_idx", nil)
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
			w.Losses.Add("splits that repeat another, as there are too few pictures to divide", 1)
			c.set(split, scalar("!!str", folder))
		}
	}
}
