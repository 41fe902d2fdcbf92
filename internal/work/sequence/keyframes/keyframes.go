// Package keyframes reads the masks of a sequence's key frames, in whatever formats
// they are, so that a label is the same object in all of them.
package keyframes

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"image/color"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
	"github.com/kerf-cut/kerf/segment"
)

// Set is all the key frames of a sequence.
type Set struct {
	Keys     []*Key  // by frame
	Objects  []Track // by ID
	Classes  annotation.Classes
	Warnings []string

	size image.Point
}

// A Track is an object that is followed through the frames.
type Track struct {
	// ID is the value that the masks gave it, where they have values. It is also the
	// label's ID, unless some object's does not fit there.
	ID    int
	Label label.Label
	Class int // the ID of one of the Classes
}

// Key is one key frame.
type Key struct {
	Frame   int
	Path    string
	Parts   []Part        // by label, without the background
	Palette color.Palette // the file's, if its indices are its labels

	marks      []mark
	classes    annotation.Classes
	background color.NRGBA // if it was told by its colour
}

// Part is the pixels of an object, or those marked "ignore".
type Part struct {
	Label  uint8
	Region rle.Mask
}

// Read takes the masks in a folder, or a single one. Errors name the file at fault.
func Read(ctx context.Context, path string, s *frames.Sequence, encoding textfile.Encoding) (*Set, error) {
	l, err := codec.List(ctx, path, 0)
	if err != nil {
		return nil, err
	}
	set := &Set{size: s.Size}
	// Annotation files come first, since they tell which pictures are no masks.
	paths := slices.DeleteFunc(slices.Clone(l.Files), func(path string) bool { return !format.HasAnnotationName(path) })
	photos, taken := map[string]bool{}, map[int]string{}
	for _, path := range append(paths, l.Pictures()...) {
		frame, found := frameOf(path, s)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case photos[physical(path)], found && physical(path) == physical(s.File(frame)):
			continue
		case !found && !imagefile.HasPictureName(path) && !strings.ContainsAny(filepath.Base(path), "0123456789"):
			continue // a list of classes, or notes
		case !found:
			return nil, fmt.Errorf("%s: no frame has this mask's name; the frames are named %s to %s", path, s.Name(0), s.Name(s.Len()-1))
		case taken[frame] != "":
			return nil, fmt.Errorf("%s and %s are two masks for the frame %s", taken[frame], path, s.Name(frame))
		}
		o := format.ReadOptions{Size: s.Size, Encoding: encoding}
		if s.Kind == frames.Folder {
			o.Picture = s.File(frame)
		}
		item, err := format.Load(path, o)
		if err != nil {
			return nil, err
		}
		key := &Key{Frame: frame, Path: path, classes: item.Classes}
		if err := key.findMarks(item); err != nil {
			return nil, err
		}
		for _, w := range item.Warnings {
			set.Warnings = append(set.Warnings, path+": "+w)
		}
		set.Keys, taken[frame] = append(set.Keys, key), path
		if item.PicturePath != "" {
			photos[physical(item.PicturePath)] = true
		}
	}
	if len(set.Keys) == 0 {
		return nil, fmt.Errorf("%s: there is no mask here with a frame's name, such as %s.png", path, s.Name(0))
	}
	slices.SortFunc(set.Keys, func(a, b *Key) int { return cmp.Compare(a.Frame, b.Frame) })
	if err := set.identify(); err != nil {
		return nil, err
	}
	if len(set.Objects) == 0 {
		return nil, fmt.Errorf("%s: the masks are all background, so there is no object to follow", path)
	}
	return set, nil
}

func physical(path string) string { return files.Physical(files.Absolute(path)) }

// frameOf allows the suffix that the window proposes for a mask, and its usual variant.
func frameOf(path string, s *frames.Sequence) (frame int, found bool) {
	for _, suffix := range []string{"", format.Default.Suffix(), "_mask"} {
		if frame, found = s.Find(strings.TrimSuffix(codec.Stem(path), suffix)); found {
			break
		}
	}
	return frame, found
}

// Deep reports whether some object's ID is too large for a label.
func (s *Set) Deep() bool { return s.Objects[len(s.Objects)-1].ID >= annotation.Ignore }

// Around returns the nearest key frames at or before a frame, and at or after it.
// Either may be nil.
func (s *Set) Around(frame int) (before, after *Key) {
	i, found := slices.BinarySearchFunc(s.Keys, frame, func(k *Key, frame int) int { return k.Frame - frame })
	if i < len(s.Keys) {
		after = s.Keys[i]
	}
	if found {
		before = after
	} else if i > 0 {
		before = s.Keys[i-1]
	}
	return before, after
}

// Track returns the object of a label, if it has one.
func (s *Set) Track(id uint8) (Track, bool) {
	if i := slices.IndexFunc(s.Objects, func(o Track) bool { return o.Label.ID == id }); i >= 0 {
		return s.Objects[i], true
	}
	return Track{}, false
}

// Mask returns the labels of a key frame, in the form that segment.Sequence takes.
func (s *Set) Mask(_ context.Context, frame int) (*image.Gray, error) {
	key, _ := s.Around(frame)
	mask := annotation.NewMask(s.size)
	for _, part := range key.Parts {
		part.Region.Paint(mask, part.Label)
	}
	return mask, nil
}

// Sequence returns the frames with these key frames, as a propagation takes them.
func (s *Set) Sequence(pictures *frames.Sequence) segment.Sequence {
	q := segment.Sequence{Len: pictures.Len(), Picture: pictures.Picture, Mask: s.Mask}
	for _, key := range s.Keys {
		q.Keys = append(q.Keys, key.Frame)
	}
	return q
}
