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
}

// A Track is an object that is followed through the frames.
type Track struct {
	// ID is the value that the masks gave it, where they have values and a PNG holds that. Otherwise Value is, or is 0.
	ID, Value int
	Label     label.Label
	Class     int // the ID of one of the Classes
}

// Key is one key frame.
type Key struct {
	Frame   int
	Path    string
	Masks   map[int]rle.Mask // by the objects' IDs
	Ignore  rle.Mask
	Palette color.Palette // the file's, if its indices are its labels

	marks      []mark
	classes    annotation.Classes
	background color.NRGBA // if it was told by its colour
}

// Read takes the masks in a folder, a single one, or a stack of them. Errors name the file at fault.
func Read(ctx context.Context, path string, s *frames.Sequence, encoding textfile.Encoding) (*Set, error) {
	l, err := codec.List(ctx, path, 0)
	if err != nil {
		return nil, err
	}
	set := &Set{}
	if pictures := l.Pictures(); len(pictures) == 1 && format.IsStack(pictures[0]) && !files.Same(pictures[0], s.Path) {
		err = set.readStack(ctx, pictures[0], s)
	} else {
		err = set.readFiles(ctx, l, s, encoding)
	}
	if err != nil {
		return nil, err
	} else if len(set.Keys) == 0 {
		return nil, fmt.Errorf("%s: there is no mask here with a frame's name, such as %s.png", path, s.Name(0))
	}
	slices.SortFunc(set.Keys, func(a, b *Key) int { return cmp.Compare(a.Frame, b.Frame) })
	if err := set.identify(); err != nil {
		return nil, err
	} else if len(set.Objects) == 0 {
		return nil, fmt.Errorf("%s: the masks are all background, so there is no object to follow", path)
	}
	return set, nil
}

func (set *Set) readFiles(ctx context.Context, l *codec.Listing, s *frames.Sequence, encoding textfile.Encoding) error {
	// Annotation files come first, since they tell which pictures are no masks.
	paths := slices.DeleteFunc(slices.Clone(l.Files), func(path string) bool { return !format.HasAnnotationName(path) })
	photos, taken := map[string]bool{}, map[int]string{}
	for _, path := range append(paths, l.Pictures()...) {
		frame, found := frameOf(path, s)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case photos[physical(path)], found && physical(path) == physical(s.File(frame)):
			continue
		case !found && !imagefile.HasPictureName(path) && !strings.ContainsAny(filepath.Base(path), "0123456789"):
			continue // a list of classes, or notes
		case !found:
			return fmt.Errorf("%s: no frame has this mask's name; the frames are named %s to %s", path, s.Name(0), s.Name(s.Len()-1))
		case taken[frame] != "":
			return fmt.Errorf("%s and %s are two masks for the frame %s", taken[frame], path, s.Name(frame))
		}
		o := format.ReadOptions{Size: s.Size, Encoding: encoding}
		if s.Kind == frames.Folder {
			o.Picture = s.File(frame)
		}
		item, err := format.Load(path, o)
		if err != nil {
			return err
		}
		key := &Key{Frame: frame, Path: path, classes: item.Classes}
		if err := key.findMarks(item); err != nil {
			return err
		}
		for _, w := range item.Warnings {
			set.Warnings = append(set.Warnings, path+": "+w)
		}
		set.Keys, taken[frame] = append(set.Keys, key), path
		if item.PicturePath != "" {
			photos[physical(item.PicturePath)] = true
		}
	}
	return nil
}

func physical(path string) string { return files.Physical(files.Absolute(path)) }

// frameOf allows the suffix that the window proposes for a mask, and its usual variant.
func frameOf(path string, s *frames.Sequence) (frame int, found bool) {
	for _, suffix := range []string{"", format.Default.Suffix(), format.Stacked.Suffix(), "_mask"} {
		if frame, found = s.Find(strings.TrimSuffix(codec.Stem(path), suffix)); found {
			break
		}
	}
	return frame, found
}

// Deep reports whether some object's ID is too large for a label.
func (s *Set) Deep() bool {
	return len(s.Objects) > 0 && s.Objects[len(s.Objects)-1].ID >= annotation.Ignore
}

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

// Track returns the object of an ID, if it has one.
func (s *Set) Track(id int) (Track, bool) {
	if i, found := slices.BinarySearchFunc(s.Objects, id, func(o Track, id int) int { return o.ID - id }); found {
		return s.Objects[i], true
	}
	return Track{}, false
}

// LabelMap returns a frame's ids, as an *image.Gray16 if they are Deep and else as an *image.Gray. A key frame keeps
// its "ignore", unless an object has that value.
func (s *Set) LabelMap(f *segment.Frame) image.Image {
	var ignore rle.Mask
	if _, taken := s.Track(annotation.Ignore); f.Key && !taken {
		key, _ := s.Around(f.Index)
		ignore = key.Ignore
	}
	if !s.Deep() {
		ignore.Paint(f.Result.Mask, annotation.Ignore)
		return f.Result.Mask
	}
	deep, masks := image.NewGray16(f.Result.Mask.Rect), rle.FromAlphas(f.Objects)
	masks[annotation.Ignore] = masks[annotation.Ignore].Union(ignore)
	for id, mask := range masks {
		for _, run := range mask.Runs() {
			for x, row := run.X0, deep.Pix[int(run.Y)*deep.Stride:]; x < run.X1; x++ {
				row[2*x], row[2*x+1] = byte(id>>8), byte(id)
			}
		}
	}
	return deep
}

// Sequence returns the frames with these key frames, as a propagation takes them.
func (s *Set) Sequence(pictures *frames.Sequence) segment.Sequence {
	q := segment.Sequence{Len: pictures.Len(), Picture: pictures.Picture}
	q.Objects = func(_ context.Context, frame int) (map[int]*image.Alpha, error) {
		key, _ := s.Around(frame)
		return rle.Alphas(key.Masks), nil
	}
	for _, key := range s.Keys {
		q.Keys = append(q.Keys, key.Frame)
	}
	return q
}
