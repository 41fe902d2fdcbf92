package labelme

import (
	"cmp"
	"context"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/parallel"
)

// find takes a damaged file too if it is named after a picture, so that it is reported.
func find(l *codec.Listing) []string {
	found := l.JSON(codec.ShapesKey)
	if len(found) == 0 {
		return nil
	}
	pictures := map[string]bool{}
	for _, path := range l.Pictures() {
		pictures[codec.Bare(path)] = true
	}
	for _, path := range l.JSON("") {
		if pictures[codec.Bare(path)] {
			found = append(found, path)
		}
	}
	slices.Sort(found)
	return found
}

func open(ctx context.Context, l *codec.Listing, found []string) (*annotation.DataSet, error) {
	d := &annotation.DataSet{Format: name, Source: l.Path, Entries: make([]annotation.Entry, len(found))}
	pictures, err := l.AllPictures(ctx)
	if err != nil {
		return nil, err
	}
	byStem := codec.NewByStem(pictures)
	names, faults := make([][]string, len(found)), make([]error, len(found))
	parallel.For(len(found), 16, func(lo, hi int) {
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			d.Entries[i], names[i], faults[i] = openFile(l, found[i], byStem)
		}
	})
	all := slices.Concat(names...)
	slices.Sort(all)
	classes, warnings, err := classTable(l.Dir, slices.Compact(all), l.Encoding)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	d.Classes, d.Warnings, d.Inputs = slices.Clone(classes), warnings, []string{codec.Near(l.Dir, 1, listNames...)}
	stale := 0
	for i, e := range d.Entries {
		if isRenamed(&e) {
			stale++
		}
		d.Entries[i].Read = func() (*annotation.Picture, error) {
			if faults[i] != nil {
				return nil, faults[i]
			}
			return readEntry(&e, classes)
		}
	}
	if stale > 0 {
		d.Warnings = append(d.Warnings, annotation.Loss{What: renamed, Count: stale}.String())
	}
	addUnlabelled(d, l)
	var paths []string
	for _, e := range d.Entries {
		if !codec.Embeds(&e) {
			paths = append(paths, e.Path)
		}
	}
	d.Root = cmp.Or(l.Images, codec.CommonFolder(paths))
	return d, nil
}

// openFile returns the entry for one file, even a damaged one, and its objects' names.
func openFile(l *codec.Listing, path string, byStem codec.ByStem) (annotation.Entry, []string, error) {
	e := annotation.Entry{File: path}
	text, err := codec.ReadJSON(path, l.Encoding)
	top := jsonfile.Split(text)
	e.Text, e.Extra = text, top.HasOther("version", "shapes", "imagePath", "imageData", "imageHeight", "imageWidth")
	if hasImageData(top) {
		slim := slices.Clone(top)
		slim.Set("imageData", []byte("null"))
		e.Text = slim.Text()
		e.Embedded = func() ([]byte, error) {
			text, err := codec.ReadJSON(path, l.Encoding)
			if err == nil {
				text, err = imageData(jsonfile.Split(text))
			}
			return text, codec.Named(path, err)
		}
	}
	named := cmp.Or(files.FromWindows(top.Word("imagePath")), codec.Stem(path)+".png")
	e.Path, _ = files.Locate(filepath.Dir(path), files.FollowLinksUp, named)
	others := []string{e.Path, filepath.Join(filepath.Dir(path), filepath.Base(named)), byStem.Like(named), byStem.Like(path)}
	if l.Images != "" {
		others = append([]string{filepath.Join(l.Images, filepath.Dir(l.Name(path)), filepath.Base(named)), byStem.Like(named)}, others...)
	}
	if codec.Stem(named) != codec.Stem(path) && byStem.Like(path) != "" && l.Images != "" {
		others = slices.Insert(others, 0, byStem.Like(path))
	} else if own := namesake(path, named); own != "" {
		others = []string{own}
	}
	if at := slices.IndexFunc(others, codec.IsFile); at >= 0 {
		e.Path = others[at]
	}
	e.Split, e.Name = codec.CutSplit(filepath.ToSlash(filepath.Join(filepath.Dir(l.Name(path)), filepath.Base(e.Path))))
	return e, labelsOf(top), codec.Named(path, err)
}

func readEntry(e *annotation.Entry, classes annotation.Classes) (*annotation.Picture, error) {
	f, err := parse(jsonfile.Split(e.Text))
	if err != nil {
		return nil, codec.Named(e.File, err)
	}
	size, err := f.size()
	if err == nil && size == (image.Point{}) {
		if size, err = codec.PictureSize(e); err != nil {
			return nil, err
		}
	}
	if err = cmp.Or(err, imagefile.CheckSize(size)); err == nil {
		err = f.draw(size)
	}
	if err != nil {
		return nil, codec.Named(e.File, err)
	}
	return f.objects(size, classes, true), nil
}

// addUnlabelled adds the pictures that lie among the files but have none: labelme
// saves nothing for a picture with no object.
func addUnlabelled(d *annotation.DataSet, l *codec.Listing) {
	folders, known := map[string]bool{}, map[string]bool{}
	for _, e := range d.Entries {
		folders[filepath.Dir(e.File)] = true
		known[files.Absolute(e.Path)], known[files.Absolute(e.File)] = true, true
	}
	before := len(d.Entries)
	for _, path := range l.Pictures() {
		e := annotation.Entry{Path: path, File: codec.Bare(path) + ".json"}
		if !folders[filepath.Dir(path)] || known[files.Absolute(path)] {
			continue
		}
		if known[files.Absolute(e.File)] || codec.IsFile(e.File) {
			e.File = path + ".json"
		}
		known[files.Absolute(e.File)] = true
		e.Split, e.Name = codec.CutSplit(l.Name(path))
		e.Read = func() (*annotation.Picture, error) {
			size, err := codec.PictureSize(&e)
			return &annotation.Picture{Size: size}, err
		}
		d.Entries = append(d.Entries, e)
	}
	if n := len(d.Entries) - before; n > 0 {
		d.Warnings = append(d.Warnings, annotation.Loss{What: "pictures with no labelme file, taken to have no object", Count: n}.String())
		slices.SortStableFunc(d.Entries, func(a, b annotation.Entry) int { return strings.Compare(a.File, b.File) })
	}
}

const renamed = "files whose imagePath names another picture, read with the picture of their own name"

// namesake returns the picture beside a file that has its name, if imagePath has another.
// The two were then renamed together, which leaves imagePath behind.
func namesake(path, imagePath string) string {
	if imagePath == "" || codec.Stem(imagePath) == codec.Stem(path) || filepath.Base(imagePath) == codec.Stem(path) {
		return ""
	}
	return codec.PictureNamed(codec.Bare(path))
}

func isRenamed(e *annotation.Entry) bool {
	named := files.FromWindows(jsonfile.Split(e.Text).Word("imagePath"))
	return named != "" && codec.Stem(named) != codec.Stem(e.Path) && codec.Stem(e.Path) == codec.Stem(e.File)
}
