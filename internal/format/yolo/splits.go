package yolo

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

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
	under := func(root string) string {
		if filepath.IsAbs(written) {
			return written
		}
		return filepath.Join(root, written)
	}
	var roots, keyed []string
	for _, root := range c.paths("path") { // Ultralytics starts from the working folder
		if roots = append(roots, root); !filepath.IsAbs(root) {
			roots = slices.Insert(roots, 0, filepath.Join(dir, root))
		}
	}
	for _, root := range roots {
		keyed = append(keyed, under(root))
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
	first := func(paths ...string) string {
		if at := slices.IndexFunc(paths, func(path string) bool { return exists(path) || exists(labelFolder(path)) }); at >= 0 {
			return paths[at]
		}
		return ""
	}
	// With no "path" to say otherwise, a copy of a data set reads its own pictures and not the original's.
	own := first(slices.DeleteFunc(append([]string{under(dir)}, tails...), func(path string) bool { return !filepath.IsLocal(files.Relative(dir, path, files.KeepLinks)) })...)
	said := first(keyed...)
	if said != "" && own != "" && !files.Same(said, own) && op.ReadOnly == "" {
		op.ReadOnly = "its path leads to other files than those beside it"
		op.Warnings = append(op.Warnings, fmt.Sprintf("%s: its path leads to %s, which is read; to read %s, delete that key", op.Source, said, own))
	}
	path := cmp.Or(said, own, first(under(dir)))
	return path, path != ""
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func labelFolder(images string) string {
	return filepath.Dir(codec.Swap(filepath.Join(images, "x"), "images", "labels"))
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
	op.Inputs = append(op.Inputs, list)
	lines, err := codec.ReadLines(list, op.encoding)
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
