package codec

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
)

// Target is a data set on its way to a folder, or back to its own files.
type Target struct {
	*annotation.DataSet
	SetOptions
	Codec  *Codec
	Losses Tally
}

// SetOptions says where and how a data set is written.
type SetOptions struct {
	Dir string // "" to save in place
	// Put writes a file and its folder, and reports whether it did not hold the data
	// already. picture names the entry that it is for, and is "" for one that all share.
	Put       func(path string, data []byte, picture string) (wrote bool, err error)
	BoxesOnly bool // no object has a mask, or will get one

	// These are for COCO.
	Polygons     bool // in place of run lengths
	CopyPictures bool
	SplitFiles   bool // a file for each split, beside the whole
}

// InPlace reports whether the set is saved over its own files.
func (t *Target) InPlace() bool { return t.Dir == "" }

// PutShared writes a file that all pictures depend on.
func (t *Target) PutShared(path string, data []byte) error {
	_, err := t.Put(path, data, "")
	return err
}

// Stems returns for each entry a path with no ending that no other has and that
// stays inside any folder. It begins with the folder that head gives for the
// entry; the entry's own folders follow, joined by sep.
func (t *Target) Stems(head func(*annotation.Entry) string, sep string) []string {
	stems, taken := make([]string, len(t.Entries)), map[string]bool{}
	var late []int
	for i := range t.Entries {
		e := &t.Entries[i]
		name := strings.ReplaceAll(e.Name, `\`, "/")
		if imagefile.HasPictureName(name) {
			name = strings.TrimSuffix(name, path.Ext(name))
		}
		if !filepath.IsLocal(name) || strings.Contains(name, ":") {
			name = path.Base(name)
		}
		parts := strings.Split(path.Clean(name), "/")
		// Ultralytics takes the last folder named images for the one to swap for labels.
		folders := slices.DeleteFunc(slices.Clone(parts[:len(parts)-1]), func(s string) bool { return s == "images" })
		parts = append(folders, parts[len(parts)-1])
		if sep != "/" {
			parts = []string{strings.Join(parts, sep)}
		}
		for j := range parts {
			parts[j] = files.PlainName(parts[j])
		}
		if stems[i] = filepath.Join(head(e), filepath.Join(parts...)); taken[files.Fold(stems[i])] {
			late = append(late, i)
		}
		taken[files.Fold(stems[i])] = true
	}
	// Numbers are dealt last, so that cat-2.jpg keeps the name cat-2.
	last := map[string]int{}
	for _, i := range late {
		for stem := stems[i]; taken[files.Fold(stems[i])]; {
			last[stem] = max(last[stem], 1) + 1
			stems[i] = stem + "-" + strconv.Itoa(last[stem])
		}
		taken[files.Fold(stems[i])] = true
	}
	if !t.InPlace() {
		t.Losses.Add("pictures given a number, as another has their name", len(late))
	}
	return stems
}

// Sheet is one picture on its way to a Target.
type Sheet struct {
	*Target
	*annotation.Picture
	Index int // among the Entries
	Entry *annotation.Entry
	// Wrote says that the output did not hold all of the picture already.
	Wrote bool
}

// Put writes one of the picture's files.
func (s *Sheet) Put(path string, data []byte) error {
	wrote, err := s.Target.Put(path, data, s.Entry.Name)
	s.Wrote = s.Wrote || wrote
	return err
}

// SplitFolder returns the folder of a split's pictures, or "" for no split.
func SplitFolder(split string) string {
	if split == "" {
		return ""
	}
	return cmp.Or(SplitOf(split), files.PlainName(split))
}

// ClassesChanged reports whether the names of the classes are not those that were saved.
func (t *Target) ClassesChanged() bool {
	return t.Saved == nil || !slices.EqualFunc(*t.Saved, t.Classes, func(a, b annotation.Class) bool { return a.Name == b.Name })
}

// LabelMaps returns the picture twice, with its crowds as "ignore". In the first each object
// has as its label its track, if all have their own, or else its place. In the second it has its class's place from 1.
func (s *Sheet) LabelMaps() (objects, classes *annotation.Picture) {
	objects = &annotation.Picture{Size: s.Size, Ignore: s.Ignore}
	tracks := map[int]bool{}
	for _, o := range s.Objects {
		if o.Corners() != nil && !o.From(s.Codec.Name) {
			o.Origin = nil
			s.Target.Losses.Add("boxes of four corners written upright, as the format "+s.Codec.Name+" has no others", 1)
			o.Mask = rle.Mask{}
		} else if o.Corners() != nil {
			o.Mask = rle.Mask{}
		}
		if o.Crowd {
			objects.Ignore = objects.Ignore.Union(o.Mask)
			s.Target.Losses.Add(`crowds written as "ignore", as the format `+s.Codec.Name+` has none`, 1)
		} else if !o.Mask.Empty() || !o.Box.Empty() {
			o.Label = len(objects.Objects) + 1
			if objects.Objects = append(objects.Objects, o); o.Track > 0 && o.Track < annotation.Ignore {
				tracks[o.Track] = true
			}
		}
	}
	classes = &annotation.Picture{Size: s.Size, Ignore: objects.Ignore, Objects: slices.Clone(objects.Objects)}
	for i, o := range objects.Objects {
		if classes.Objects[i].Label = s.Classes.Index(o.Class) + 1; len(tracks) == len(objects.Objects) {
			objects.Objects[i].Label = o.Track
		}
	}
	return objects, classes
}
