package yolo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/parallel"
)

var configKey = regexp.MustCompile(`(?m)^\W*(names|nc)\W*:`)

func isConfig(path string) bool {
	ext := strings.ToLower(filepath.Ext(path))
	return ext == ".yaml" || ext == ".yml"
}

// find returns a data.yaml, or else the label files of a set that has none. Those
// give way to JSON, of which they are then an export.
func find(l *codec.Listing) []string {
	if l.IsFile() {
		return l.Ending(".yaml", ".yml")
	}
	configs := slices.DeleteFunc(l.Ending(".yaml", ".yml"), func(path string) bool {
		text, _ := codec.ReadText(path) // one that cannot be read is not ours
		return filepath.Base(path) != configName && !configKey.Match(text)
	})
	if top := filepath.Join(l.Dir, configName); slices.Contains(configs, top) {
		return []string{top}
	} else if len(configs) > 0 {
		return configs
	}
	labels := labelFiles(l)
	hasRows := func(path string) bool {
		text, _ := codec.ReadText(path)
		return firstRow.Match(text)
	}
	const samples = 200
	if len(l.JSON(codec.ShapesKey))+len(l.JSON(codec.AnnotationsKey)) > 0 || !slices.ContainsFunc(labels[:min(len(labels), samples)], hasRows) {
		return nil
	}
	return labels
}

// labelFiles returns the text files of a listing, but for lists and notes.
func labelFiles(l *codec.Listing) []string {
	return slices.DeleteFunc(l.Ending(".txt"), func(path string) bool {
		base := strings.ToLower(filepath.Base(path))
		return strings.HasPrefix(base, "readme") || slices.Contains([]string{codec.ListName, "labels.txt", "train.txt", "val.txt", "valid.txt", "test.txt"}, base)
	})
}

// opener gathers the entries of a set.
type opener struct {
	*annotation.DataSet
	ctx    context.Context
	images codec.ByStem    // the pictures of OpenOptions.Images, if it is set
	seen   map[string]bool // pictures and label files, by absolute path
}

func open(ctx context.Context, l *codec.Listing, found []string, o codec.OpenOptions) (*annotation.DataSet, error) {
	op := &opener{DataSet: &annotation.DataSet{Format: name, Source: l.Path}, ctx: ctx, seen: map[string]bool{}}
	pictures, err := l.Pictures(), error(nil)
	if o.Images != "" {
		if pictures, err = codec.PicturesIn(ctx, o.Images); err != nil {
			return nil, err
		}
		op.images = codec.NewByStem(pictures)
	}
	var names []string
	pose := false
	switch {
	case isConfig(found[0]) && len(found) > 1:
		return nil, fmt.Errorf("%s: there are %d YAML files, such as %s and %s: name the one to read", l.Path, len(found), found[0], found[1])
	case isConfig(found[0]):
		var c config
		if c, op.Text, err = readConfig(found[0]); err != nil {
			return nil, err
		}
		op.Source, pose = found[0], c.get("kpt_shape") != nil
		if names, err = c.names(filepath.Dir(op.Source)); err == nil {
			err = op.addSplits(c)
		}
		if err != nil {
			return nil, codec.Named(op.Source, err)
		}
	default:
		op.addLoose(l, found, pictures)
		if names, op.Warnings, err = namesNear(listFolder(op.DataSet)); err != nil {
			return nil, err
		}
	}
	if len(names) == 0 {
		names = make([]string, op.countClasses())
		op.Warnings = append(op.Warnings, "no names were found for the classes: put them in data.yaml or "+codec.ListName)
	}
	op.Classes = codec.Numbered(names, 0)
	var paths []string
	for i, e := range op.Entries {
		paths = append(paths, e.Path)
		op.Entries[i].Read = func() (*annotation.Picture, error) { return readEntry(&e, len(names), pose, o.MinScore) }
	}
	op.Root = cmp.Or(o.Images, codec.CommonFolder(paths))
	return op.DataSet, ctx.Err()
}

func readEntry(e *annotation.Entry, classes int, pose bool, minScore *float64) (*annotation.Picture, error) {
	size, err := codec.PictureSize(e)
	if err != nil {
		return nil, err
	}
	text, err := codec.ReadText(e.File)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, codec.Named(e.File, err)
	}
	p, err := parse(text, size, classes, pose)
	if err != nil {
		return nil, codec.Named(e.File, err)
	}
	addTracks(p, e.File)
	p.Threshold(minScore)
	return p, nil
}

// listFolder returns where a set with no data.yaml has its list of classes, or should have.
func listFolder(d *annotation.DataSet) string {
	if listNear(d.Source) == "" && len(d.Entries) > 0 && listNear(filepath.Dir(d.Entries[0].File)) != "" {
		return filepath.Dir(d.Entries[0].File)
	}
	return d.Source
}

func (op *opener) countClasses() int {
	counts := make([]int, len(op.Entries)+1)
	parallel.For(len(op.Entries), 16, func(lo, hi int) {
		for i := lo; i < hi && op.ctx.Err() == nil; i++ {
			text, _ := codec.ReadText(op.Entries[i].File) // reading the entry reports a fault
			counts[i] = countClasses(text)
		}
	})
	return slices.Max(counts)
}

// labelOf returns the label file of a picture: in the folder of labels, or else beside it.
func labelOf(picture string) string {
	beside := codec.Bare(picture) + ".txt"
	apart := swap(beside, "images", "labels")
	if apart == beside {
		apart = swap(files.Absolute(beside), "images", "labels")
	}
	if !codec.IsFile(apart) && codec.IsFile(beside) {
		return beside
	}
	return apart
}

// add appends an entry, unless its picture has one. picture may be "".
func (op *opener) add(name, split, picture, label string) {
	key := files.Absolute(cmp.Or(picture, label))
	if !op.seen[key] {
		op.seen[key], op.seen[files.Absolute(label)] = true, true
		op.Entries = append(op.Entries, annotation.Entry{Name: name, Split: split, Path: picture, File: label})
	}
}

// addLoose pairs the label files of a set that has no data.yaml with its pictures.
func (op *opener) addLoose(l *codec.Listing, labels, pictures []string) {
	byLabel, byStem, folders := map[string]string{}, codec.NewByStem(pictures), map[string]bool{}
	for _, path := range pictures {
		byLabel[files.Absolute(labelOf(path))] = path
	}
	add := func(picture, label string) {
		split, name := codec.CutSplit(strings.TrimPrefix(l.Name(label), "labels/"))
		name = strings.TrimPrefix(codec.Bare(name), "labels/") + filepath.Ext(picture)
		op.add(name, split, picture, label)
	}
	for _, label := range labels {
		picture := cmp.Or(byLabel[files.Absolute(label)], byStem.Like(label))
		if picture == "" {
			picture = pictureOf(label)
		}
		add(picture, label)
		folders[filepath.Dir(files.Absolute(label))] = true
	}
	for _, picture := range pictures {
		if label := labelOf(picture); folders[filepath.Dir(files.Absolute(label))] {
			add(picture, label)
		}
	}
	slices.SortStableFunc(op.Entries, func(a, b annotation.Entry) int { return strings.Compare(a.File, b.File) })
}

// addSplits adds the pictures of each folder or list that the config names.
func (op *opener) addSplits(c config) error {
	named := 0
	same := slices.Equal(c.paths("train"), c.paths("val")) && c.get("test") == nil
	for _, key := range []string{"train", "val", "valid", "validation", "test"} {
		split := codec.SplitOf(key)
		for _, written := range c.paths(key) {
			if named++; same && codec.SplitOf(written) == "" {
				split = ""
			}
			path, found := op.locate(c, written)
			var err error
			switch {
			case !found:
				op.Warnings = append(op.Warnings, fmt.Sprintf("%s: %s: %s was not found", op.Source, key, written))
			case codec.IsFile(path):
				err = op.addList(c, split, path)
			default:
				err = op.addFolder(split, path)
			}
			if err != nil {
				return err
			}
		}
	}
	if named == 0 {
		return errors.New(`the file has no "train", "val" or "test"`)
	} else if len(op.Entries) == 0 {
		return errors.New("none of the folders that it names was found with a picture or a label in it")
	}
	return nil
}

// locate finds a path of the config, which is often one of its author's machine
// or begins with Roboflow's "../". Where pictures are missing, their labels will do.
func (op *opener) locate(c config, written string) (string, bool) {
	dir := filepath.Dir(op.Source)
	var candidates []string
	for _, root := range append(c.paths("path"), "") {
		if path := filepath.Join(root, written); filepath.IsAbs(written) {
			candidates = append(candidates, written)
		} else if filepath.IsAbs(root) {
			candidates = append(candidates, path)
		} else {
			candidates = append(candidates, filepath.Join(dir, path))
		}
	}
	parts := strings.Split(filepath.Clean(written), string(filepath.Separator))
	var tails []string
	for i := 1; i < len(parts); i++ {
		tail := filepath.Join(parts[i:]...)
		// Of "images/test", the folder "images" alone would be another split's.
		if codec.SplitOf(tail) == codec.SplitOf(strings.Join(parts[max(0, len(parts)-2):], "/")) {
			tails = append(tails, filepath.Join(dir, tail))
		}
	}
	// A copy of a data set is to read its own pictures, not those of the original.
	own := slices.DeleteFunc(slices.Concat(candidates, tails), func(path string) bool { return !filepath.IsLocal(files.Relative(dir, path, files.KeepLinks)) })
	for _, path := range slices.Concat(own, candidates) {
		if exists(path) || exists(labelFolder(path)) {
			return path, true
		}
	}
	return "", false
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func labelFolder(images string) string {
	return filepath.Dir(swap(filepath.Join(images, "x"), "images", "labels"))
}

func (op *opener) addFolder(split, dir string) error {
	if exists(dir) {
		pictures, err := codec.PicturesIn(op.ctx, dir)
		if err != nil {
			return err
		}
		for _, path := range pictures {
			op.add(strings.TrimPrefix(files.Relative(dir, path, files.KeepLinks), "images/"), split, path, labelOf(path))
		}
	}
	if !exists(labelFolder(dir)) {
		return nil
	}
	// A label file with no picture is an entry too, so that it is reported.
	l, err := codec.List(op.ctx, labelFolder(dir), codec.AnyDepth)
	if err != nil {
		return err
	}
	for _, label := range labelFiles(l) {
		if picture := op.images.Like(label); !op.seen[files.Absolute(label)] {
			op.add(codec.Bare(l.Name(label))+filepath.Ext(picture), split, picture, label)
		}
	}
	return nil
}

// addList adds the pictures of a text file, which has a path on each line.
func (op *opener) addList(c config, split, list string) error {
	lines, err := codec.ReadLines(list)
	for _, line := range lines {
		if line == "" {
			continue
		}
		path, found := files.Locate(filepath.Dir(list), files.KeepLinks, files.FromWindows(line))
		if other, ok := op.locate(c, files.FromWindows(line)); !found && ok && codec.IsFile(other) {
			path, found = other, true
		}
		label := labelOf(path)
		if !found {
			path = cmp.Or(op.images.Like(path), path)
		}
		op.add(filepath.Base(path), split, path, label)
	}
	return err
}
