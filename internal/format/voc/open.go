package voc

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"image/color"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/parallel"
)

// find returns the masks, and the XML files that lie in the usual folder or that
// begin as annotations do.
func find(l *codec.Listing) []string {
	var found []string
	loose := false
	for i, path := range l.Ending(".xml") {
		const samples = 20
		if i < samples && !loose {
			text, _ := codec.ReadText(path, l.Encoding) // one that cannot be read tells nothing
			loose = bytes.Contains(text, []byte("<annotation>")) || bytes.Contains(text, []byte("<annotation "))
		}
		found = append(found, path)
	}
	if !loose {
		found = slices.DeleteFunc(found, func(path string) bool { return folderOf(path) != boxFolder })
	}
	for _, path := range l.Ending(".png") {
		if in := folderOf(path); !l.IsFile() && (in == classFolder || in == objectFolder) {
			found = append(found, path)
		}
	}
	return found
}

// layoutOf cuts a path at the folder of the layout that it is in: into the root above
// that, the folder's name, and the rest less its ending. A loose file has no folder.
func layoutOf(path string) (root, folder, stem string) {
	for dir := filepath.Dir(path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if folder = filepath.Base(dir); slices.Contains([]string{pictureFolder, boxFolder, classFolder, objectFolder}, folder) {
			return filepath.Dir(dir), folder, codec.Bare(path[len(dir)+1:])
		}
	}
	return filepath.Dir(path), "", codec.Stem(path)
}

func folderOf(path string) string {
	_, folder, _ := layoutOf(path)
	return folder
}

func rootOf(path string) string {
	root, _, _ := layoutOf(path)
	return root
}

// maskPath returns where an entry has its mask of a folder's kind, or would.
func maskPath(e *annotation.Entry, folder string) string {
	root, _, stem := layoutOf(e.File)
	return filepath.Join(root, folder, stem+".png")
}

// reader is what the pictures of a set share.
type reader struct {
	classes annotation.Classes
	indexed bool                // an index of a class mask is known to be the class's ID
	colours map[color.NRGBA]int // the IDs for masks that have colours and no index
}

func open(ctx context.Context, l *codec.Listing, found []string) (*annotation.DataSet, error) {
	d := &annotation.DataSet{Format: name, Source: l.Path}
	pictures, err := l.AllPictures(ctx)
	if err != nil {
		return nil, err
	}
	pictures = slices.DeleteFunc(pictures, func(path string) bool {
		in := cmp.Or(folderOf(path), filepath.Base(filepath.Dir(path)))
		return strings.HasPrefix(in, "Segmentation") || strings.HasSuffix(in, "Visualization")
	})
	if err := addEntries(d, l, found, pictures); err != nil {
		return nil, err
	}
	names, faults := make([][]string, len(d.Entries)), make([]error, len(d.Entries))
	parallel.For(len(d.Entries), 16, func(lo, hi int) {
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			names[i], faults[i] = openEntry(&d.Entries[i], l.Encoding)
		}
	})
	r, err := newReader(ctx, d, slices.Concat(names...), l.Encoding)
	if err != nil {
		return nil, err
	}
	d.Classes = slices.Clone(r.classes)
	var paths []string
	for i, e := range d.Entries {
		paths, d.Inputs = append(paths, e.Path), append(d.Inputs, maskPath(&e, classFolder), maskPath(&e, objectFolder))
		d.Entries[i].Read = func() (*annotation.Picture, error) {
			if faults[i] != nil {
				return nil, faults[i]
			}
			return r.read(&e)
		}
	}
	d.Root = cmp.Or(l.Images, codec.CommonFolder(paths))
	return d, ctx.Err()
}

// addEntries adds one for each name that has XML, a mask, or a picture in the usual folder.
func addEntries(d *annotation.DataSet, l *codec.Listing, found, pictures []string) (err error) {
	keyOf := func(path string) [2]string {
		root, _, stem := layoutOf(path)
		return [2]string{root, stem}
	}
	xmlOf := map[[2]string]string{}
	for _, path := range found {
		if strings.EqualFold(filepath.Ext(path), ".xml") {
			xmlOf[keyOf(path)] = path
		} else {
			xmlOf[keyOf(path)] += ""
		}
	}
	near, byStem := map[[2]string]string{}, codec.NewByStem(pictures)
	for _, path := range pictures {
		key := keyOf(path)
		if l.Images != "" {
			key = [2]string{rootOf(found[0]), codec.Bare(filepath.FromSlash(files.Relative(l.Images, path, files.KeepLinks)))}
		} else if folderOf(path) == pictureFolder {
			xmlOf[key] += ""
		}
		near[key] = path
	}
	splits := map[string]map[string]string{}
	for _, key := range slices.SortedFunc(maps.Keys(xmlOf), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		root, stem := key[0], key[1]
		if splits[root] == nil {
			if splits[root], err = readSplits(d, root, l.Encoding); err != nil {
				return err
			}
		}
		e := annotation.Entry{File: cmp.Or(xmlOf[key], filepath.Join(root, boxFolder, stem+".xml"))}
		e.Path = cmp.Or(near[key], byStem.Like(e.File), filepath.Join(root, pictureFolder, stem+".jpg"))
		inFolder, _ := codec.CutSplit(l.Name(e.File))
		_, e.Name = codec.CutSplit(filepath.ToSlash(filepath.Join(filepath.Dir(stem), filepath.Base(e.Path))))
		e.Split = cmp.Or(splits[root][filepath.ToSlash(stem)], inFolder)
		d.Entries = append(d.Entries, e)
	}
	return nil
}

// readSplits returns the split of each name. Those for segmentation go before those for boxes.
func readSplits(d *annotation.DataSet, root string, encoding textfile.Encoding) (map[string]string, error) {
	splits := map[string]string{}
	for _, task := range []string{"Main", "Segmentation"} {
		for _, split := range []string{"test", "val", "train"} {
			path := filepath.Join(root, setFolder, task, split+".txt")
			lines, err := codec.ReadLines(path, encoding)
			if d.Inputs = append(d.Inputs, path); err != nil && codec.IsFile(path) {
				return nil, err
			}
			for _, line := range lines {
				splits[line] = split
			}
		}
	}
	return splits, nil
}

// openEntry keeps an entry's XML, and returns the names of its objects.
func openEntry(e *annotation.Entry, encoding textfile.Encoding) (names []string, err error) {
	if !codec.IsFile(e.File) {
		return nil, nil
	}
	if e.Text, err = codec.ReadText(e.File, encoding); err != nil {
		return nil, codec.Named(e.File, err)
	}
	root, err := parseXML(e.Text)
	if err != nil {
		return nil, codec.Named(e.File, err)
	}
	e.Extra = root.hasOther("folder", "filename", "path", "size", "segmented", "object")
	if named := filepath.Join(filepath.Dir(e.Path), filepath.Base(files.FromWindows(root.get("filename")))); !codec.IsFile(e.Path) && codec.IsFile(named) {
		e.Path, e.Name = named, filepath.Base(named)
	}
	for _, o := range root.all("object") {
		names = append(names, o.get("name"))
	}
	return names, nil
}

// newReader takes the classes from the set's list. With none, they are the
// challenge's if all names are among those, and else the names in sorted order.
func newReader(ctx context.Context, d *annotation.DataSet, names []string, encoding textfile.Encoding) (*reader, error) {
	slices.Sort(names)
	names = slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
	r, root := &reader{indexed: true}, rootOf(d.Entries[0].File)
	hasMasks := slices.ContainsFunc(d.Entries, func(e annotation.Entry) bool { return codec.IsFile(maskPath(&e, classFolder)) })
	var listed []string
	var err error
	path := codec.Near(root, 0, listName, labelMapName)
	switch d.Inputs = append(d.Inputs, path); {
	case filepath.Base(path) == listName:
		listed, d.Warnings, err = readList(path, encoding)
	case path != "":
		listed, r.colours, err = readLabelMap(path, encoding)
	case hasMasks && len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(standard, name) }):
		listed = standard
	case len(names) == 0:
		listed = make([]string, highestIndex(ctx, d))
		d.Warnings = []string{"no names were found for the classes: put them in " + listName}
	default:
		r.indexed = false
	}
	if hasMasks && (!r.indexed || r.colours != nil) {
		d.ReadOnly = "its masks are not numbered by a " + listName
	}
	r.classes = codec.Numbered(listed, 1)
	for _, name := range names {
		r.classes.Add(name)
	}
	return r, err
}

// readList takes the first line for the background, whatever it is called.
func readList(path string, encoding textfile.Encoding) (names, warnings []string, err error) {
	lines, _ := codec.ReadLines(path, encoding)
	if names, warnings, err = codec.ReadClassList(path, encoding); len(names) > 0 && !slices.Contains(lines, codec.BackgroundName) {
		if !strings.Contains(strings.ToLower(names[0]), "background") {
			warnings = append(warnings, fmt.Sprintf("%s: the first line, %q, is taken for index 0, the background", path, names[0]))
		}
		names = names[1:]
	}
	return names, warnings, err
}

// readLabelMap reads lines such as "cat:128,0,0::".
func readLabelMap(path string, encoding textfile.Encoding) (names []string, colours map[color.NRGBA]int, err error) {
	lines, err := codec.ReadLines(path, encoding)
	colours = map[color.NRGBA]int{}
	for i, line := range lines {
		if line == "" || strings.HasPrefix(line, "#") {
			continue
		}
		name, rest, _ := strings.Cut(line, ":")
		c, id := color.NRGBA{A: 255}, 0
		if name != "background" {
			names = append(names, name)
			id = len(names)
		}
		if _, err := fmt.Sscanf(rest, "%d,%d,%d", &c.R, &c.G, &c.B); err == nil {
			colours[c] = id
		} else if !strings.HasPrefix(rest, ":") && rest != "" {
			return nil, nil, fmt.Errorf("%s: line %d: the colour is not R,G,B", path, i+1)
		}
	}
	return names, colours, err
}

// highestIndex decodes every class mask, which only a set with no names needs.
func highestIndex(ctx context.Context, d *annotation.DataSet) int {
	highest := make([]int, len(d.Entries))
	parallel.For(len(d.Entries), 4, func(lo, hi int) {
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			if m, err := loadMap(maskPath(&d.Entries[i], classFolder), nil); err == nil && m != nil && len(m.Objects) > 0 {
				highest[i] = slices.Max(m.Numbers())
			}
		}
	})
	return max(slices.Max(highest), 1)
}
