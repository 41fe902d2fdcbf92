package yolo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/maskset"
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
		text, _ := codec.ReadText(path, l.Encoding) // one that cannot be read is not ours
		return filepath.Base(path) != configName && !configKey.Match(text)
	})
	if top := filepath.Join(l.Dir, configName); slices.Contains(configs, top) {
		return []string{top}
	} else if len(configs) > 0 {
		return configs
	}
	labels := labelFiles(l)
	hasRows := func(path string) bool {
		text, _ := codec.ReadText(path, l.Encoding)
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
	ctx      context.Context
	images   codec.ByStem // the pictures of OpenOptions.Images, if it is set
	encoding textfile.Encoding
	seen     map[string]bool // pictures and label files, by absolute path
}

func open(ctx context.Context, l *codec.Listing, found []string) (*annotation.DataSet, error) {
	op := &opener{DataSet: &annotation.DataSet{Format: name, Source: l.Path}, ctx: ctx, encoding: l.Encoding, seen: map[string]bool{}}
	pictures, err := l.AllPictures(ctx)
	if err != nil {
		return nil, err
	} else if l.Images != "" {
		op.images = codec.NewByStem(pictures)
	}
	var names []string
	var rows layout
	masks := "masks"
	switch {
	case isConfig(found[0]) && len(found) > 1:
		return nil, fmt.Errorf("%s: there are %d YAML files, such as %s and %s: name the one to read", l.Path, len(found), found[0], found[1])
	case isConfig(found[0]):
		var c config
		if c, op.Text, err = readConfig(found[0], l.Encoding); err != nil {
			return nil, err
		}
		op.Source, masks = found[0], cmp.Or(append(c.paths("masks_dir"), masks)...)
		rows.poseNumbers, rows.perPoint = c.poseNumbers()
		if names, err = c.names(filepath.Dir(op.Source), l.Encoding); err == nil {
			err = op.addSplits(c)
		}
		if err != nil {
			return nil, codec.Named(op.Source, err)
		}
	default:
		op.addLoose(l, found, pictures)
		op.Inputs = []string{listNear(listFolder(op.DataSet))}
		if names, op.Warnings, err = namesNear(listFolder(op.DataSet), l.Encoding); err != nil {
			return nil, err
		}
	}
	var paths []string
	for _, e := range op.Entries {
		paths = append(paths, e.Path)
	}
	op.Root = cmp.Or(l.Images, codec.CommonFolder(paths))
	if op.takeMasks(masks) {
		return op.DataSet, maskset.Read(ctx, op.DataSet, names, false)
	}
	op.warnOfLabels()
	if len(names) == 0 {
		names = make([]string, op.countClasses())
		op.Warnings = append(op.Warnings, "no names were found for the classes: put them in data.yaml or "+codec.ListName)
	}
	op.Classes, rows.classes, rows.tracked = codec.Numbered(names, 0), len(names), op.isTracked()
	for i, e := range op.Entries {
		op.Entries[i].Read = func() (*annotation.Picture, error) { return rows.read(&e, l.Encoding) }
	}
	return op.DataSet, ctx.Err()
}

// takeMasks turns to the PNG files of a semantic set, which has them in place of label files.
func (op *opener) takeMasks(folder string) bool {
	maskOf := func(e annotation.Entry) string {
		return codec.Bare(codec.Swap(files.Absolute(e.Path), "images", folder)) + ".png"
	}
	has := func(e annotation.Entry) bool {
		return e.Path != "" && maskOf(e) != files.Absolute(e.Path) && codec.IsFile(maskOf(e))
	}
	if !slices.ContainsFunc(op.Entries, has) {
		return false
	} else if slices.ContainsFunc(op.Entries, func(e annotation.Entry) bool { return codec.IsFile(e.File) }) {
		op.Warnings = append(op.Warnings, "the label files are read, and not the PNG masks in "+folder)
		return false
	}
	op.ReadOnly = "its labels are PNG masks"
	for i, e := range op.Entries {
		op.Entries[i].File, op.Entries[i].Unlabelled = maskOf(e), !has(e)
	}
	return true
}

// warnOfLabels names each split in which no picture has a label file, and any folder that may hold them.
func (op *opener) warnOfLabels() {
	labelled, first := map[string]bool{}, map[string]annotation.Entry{}
	for _, e := range slices.Backward(op.Entries) {
		labelled[e.Split], first[e.Split] = labelled[e.Split] || codec.IsFile(e.File), e
	}
	for _, split := range slices.Sorted(maps.Keys(first)) {
		e := first[split]
		if labelled[split] {
			continue
		}
		warning := fmt.Sprintf("no label file was found for the pictures in %s: the first would be %s", filepath.Dir(e.Path), e.File)
		above := filepath.Dir(filepath.Dir(e.Path))
		folders, _ := os.ReadDir(above) // it is only a hint
		for _, f := range folders {
			if other := filepath.Join(above, f.Name(), codec.Stem(e.Path)+".txt"); codec.IsFile(other) {
				warning += ", and there is " + other
			}
		}
		op.Warnings = append(op.Warnings, warning)
	}
}

func (op *opener) isTracked() bool {
	const samples = 100
	var texts [][]byte
	for i := 0; i < len(op.Entries); i += 1 + len(op.Entries)/samples {
		text, _ := codec.ReadText(op.Entries[i].File, op.encoding) // reading the entry reports a fault
		texts = append(texts, text)
	}
	return isTracked(texts...)
}

func (l layout) read(e *annotation.Entry, encoding textfile.Encoding) (*annotation.Picture, error) {
	size, err := codec.PictureSize(e)
	if err != nil {
		return nil, err
	}
	text, err := codec.ReadText(e.File, encoding)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, codec.Named(e.File, err)
	}
	p, err := l.parse(text, size)
	if err != nil {
		return nil, codec.Named(e.File, err)
	}
	addTracks(p, e.File)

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
			text, _ := codec.ReadText(op.Entries[i].File, op.encoding) // reading the entry reports a fault
			counts[i] = countClasses(text)
		}
	})
	return slices.Max(counts)
}

// labelOf returns the label file of a picture: in the folder of labels, or else beside it.
func labelOf(picture string) string {
	beside := codec.Bare(picture) + ".txt"
	apart := codec.Swap(beside, "images", "labels")
	if apart == beside {
		apart = codec.Swap(files.Absolute(beside), "images", "labels")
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
