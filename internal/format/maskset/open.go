package maskset

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// maskFolders are what people call the folder of the masks, and maskSuffixes what they add to a mask's name.
var (
	maskFolders  = regexp.MustCompile(`(?i)^(\w+[-_])?(masks?|labels?|annotations?|segmentations?|gt|(ground[-_]?)?truths?)$`)
	maskSuffixes = regexp.MustCompile(`(?i)([-_](mask|label|seg|segmentation|gt)|\.(jpe?g|png|tiff?))$`)
)

// place returns a path without the last folder that passes a test, and whether there was one.
func place(name string, is func(folder string) bool) (string, bool) {
	parts := strings.Split(name, "/")
	for i := len(parts) - 2; i >= 0; i-- {
		if is(parts[i]) {
			return strings.Join(slices.Delete(parts, i, i+1), "/"), true
		}
	}
	return name, false
}

func isMaskFolder(name string) bool { return maskFolders.MatchString(name) && name != "kerf-masks" }

// find gives way to the files of any other format. With a folder of Images, any pictures are masks.
func find(l *codec.Listing) []string {
	if l.IsFile() || len(l.Ending(".xml", ".yaml", ".yml"))+len(l.JSON(codec.ShapesKey))+len(l.JSON(codec.AnnotationsKey)) > 0 {
		return nil
	}
	pictures := l.Pictures()
	masks := slices.DeleteFunc(slices.Clone(pictures), func(path string) bool {
		_, ok := place(l.Name(path), isMaskFolder)
		return !ok
	})
	isVOC := func(path string) bool { return strings.HasPrefix(l.Name(path), "Segmentation") }
	switch {
	case slices.ContainsFunc(pictures, isVOC):
		return nil
	case len(masks) == 0 && l.Images != "" && !files.Same(l.Images, l.Dir) && len(l.Ending(".txt")) <= 1:
		return pictures
	case len(masks) == len(pictures) && l.Images == "":
		return nil
	}
	return masks
}

func open(ctx context.Context, l *codec.Listing, found []string) (*annotation.DataSet, error) {
	d := &annotation.DataSet{Format: name, Source: l.Path, ReadOnly: "masks can be stored in many ways"}
	pictures, err := l.AllPictures(ctx)
	if err != nil {
		return nil, err
	}
	isMask := map[string]bool{}
	for _, path := range found {
		isMask[files.Absolute(path)], isMask[files.Absolute(objectsOf(path))] = true, true
	}
	pictures = slices.DeleteFunc(pictures, func(path string) bool { return isMask[files.Absolute(path)] })
	d.Root = cmp.Or(l.Images, codec.CommonFolder(pictures))
	pair(d, l, found, pictures)
	var names []string
	if list := cmp.Or(codec.Near(l.Dir, 0, listName, codec.ListName), codec.Near(filepath.Dir(found[0]), 1, listName)); list != "" {
		lines, err := codec.ReadLines(list, l.Encoding)
		if err != nil {
			return nil, err
		}
		names, d.Inputs = slices.DeleteFunc(lines, func(name string) bool { return name == codec.IgnoreName }), []string{list}
		if len(names) > 0 && !IsBackground(names[0]) && filepath.Base(list) == codec.ListName {
			names = slices.Insert(names, 0, codec.BackgroundName)
		}
		if len(names) > 0 && !IsBackground(names[0]) {
			d.Warnings = append(d.Warnings, fmt.Sprintf("%s: the first line, %q, is taken for the value 0, the background", list, names[0]))
			names[0] = codec.BackgroundName
		}
	}
	return d, Read(ctx, d, names, l.Instances)
}

// pair makes an entry of each mask, and of each picture that has none.
func pair(d *annotation.DataSet, l *codec.Listing, masks, pictures []string) {
	isPictureFolder := func(name string) bool {
		return strings.Contains(strings.ToLower(name), "im") || strings.Contains(name, "pictures")
	}
	nameOf := func(picture string) string {
		name, _ := place(files.Relative(cmp.Or(l.Images, l.Dir), picture, files.KeepLinks), isPictureFolder)
		return name
	}
	byName, byStem, paired := map[string]string{}, codec.NewByStem(pictures), map[string]bool{}
	for _, path := range pictures {
		byName[codec.Bare(nameOf(path))] = path
	}
	for _, mask := range masks {
		name, _ := place(l.Name(mask), isMaskFolder)
		short := maskSuffixes.ReplaceAllString(codec.Bare(name), "")
		e := annotation.Entry{File: mask, Path: cmp.Or(byName[codec.Bare(name)], byName[short], byStem.Like(mask), byStem.Like(short+".png"))}
		if e.Path != "" {
			name, paired[e.Path] = path.Join(path.Dir(name), filepath.Base(e.Path)), true
		}
		e.Split, e.Name = codec.CutSplit(name)
		d.Entries = append(d.Entries, e)
	}
	for _, picture := range pictures {
		if e := (annotation.Entry{Path: picture, Unlabelled: true}); !paired[picture] {
			e.Split, e.Name = codec.CutSplit(nameOf(picture))
			d.Entries = append(d.Entries, e)
		}
	}
}

// objectsOf returns where Kerf writes the map of instances for a map of classes.
func objectsOf(mask string) string { return codec.Swap(mask, classFolder, objectFolder) }
