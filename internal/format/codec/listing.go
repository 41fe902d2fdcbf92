package codec

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/parallel"
)

// Listing is the files that may make up a data set: one file, or all under a folder.
type Listing struct {
	Path  string // as given
	Dir   string // Path, or the folder of a file
	Files []string
	OpenOptions

	sniff sync.Once
	keys  map[string]string // of each JSON file: the Key of the format that it seems to have
}

// AnyDepth is deeper than the folders of any data set.
const AnyDepth = 32

// List looks into folders down to the given depth, in the order of names. It
// follows links, and passes over hidden files and what macOS adds to an archive.
func List(ctx context.Context, path string, depth int) (*Listing, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, Named(path, err)
	}
	path = filepath.Clean(path)
	if !info.IsDir() {
		return &Listing{Path: path, Dir: filepath.Dir(path), Files: []string{path}}, nil
	}
	l := &Listing{Path: path, Dir: path}
	return l, l.walk(ctx, path, depth, []fs.FileInfo{info})
}

// walk lists dir. above holds it and the folders that it is in, to which a link may lead back.
func (l *Listing) walk(ctx context.Context, dir string, depth int, above []fs.FileInfo) error {
	entries, err := os.ReadDir(dir)
	if err != nil && (dir == l.Path || filepath.Base(dir) != "lost+found") {
		return Named(dir, err)
	}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__MACOSX" {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		if entry.Type().IsRegular() {
			l.Files = append(l.Files, path)
		} else if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
			l.Files = append(l.Files, path)
		} else if info.IsDir() && depth > 0 && !slices.ContainsFunc(above, func(a fs.FileInfo) bool { return os.SameFile(a, info) }) {
			if err := l.walk(ctx, path, depth-1, append(above, info)); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// Named returns a failure of the file system as "path: cause".
func Named(path string, err error) error {
	if e, ok := err.(*fs.PathError); ok { //nolint:errorlint // a wrapped one has more to say
		err = e.Err
	}
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", path, err)
}

// IsFile reports whether the listing is of one file.
func (l *Listing) IsFile() bool { return l.Path != l.Dir }

// Ending returns the files that have one of the endings, in any letter case.
func (l *Listing) Ending(exts ...string) []string {
	return slices.DeleteFunc(slices.Clone(l.Files), func(path string) bool {
		return !slices.Contains(exts, strings.ToLower(filepath.Ext(path)))
	})
}

// Pictures returns the files that are named as pictures.
func (l *Listing) Pictures() []string {
	return slices.DeleteFunc(slices.Clone(l.Files), func(path string) bool { return !imagefile.HasPictureName(path) })
}

// Name returns a file's path from the listing's folder, with forward slashes.
func (l *Listing) Name(path string) string { return files.Relative(l.Dir, path, files.KeepLinks) }

// The keys that tell the JSON formats apart.
const (
	ShapesKey      = "shapes"
	AnnotationsKey = "annotations"
)

// JSON returns the files that, by their beginning, are of the format with the given key.
func (l *Listing) JSON(key string) []string {
	paths := l.Ending(".json")
	if l.IsFile() && !imagefile.HasPictureName(l.Path) {
		paths = []string{l.Path}
	}
	l.sniff.Do(func() {
		keys := make([]string, len(paths))
		parallel.For(len(paths), 16, func(lo, hi int) {
			head := make([]byte, 1<<16)
			for i := lo; i < hi; i++ {
				keys[i] = sniff(paths[i], l.Encoding, head)
			}
		})
		l.keys = map[string]string{}
		for i, path := range paths {
			l.keys[path] = keys[i]
		}
	})
	return slices.DeleteFunc(paths, func(path string) bool { return l.keys[path] != key })
}

func sniff(path string, encoding textfile.Encoding, head []byte) string {
	if !IsFile(path) {
		return ""
	}
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer f.Close()
	n, _ := io.ReadFull(encoding.NewReader(f), head)                   // a short file is no fault
	head = bytes.TrimSpace(bytes.ReplaceAll(head[:n], []byte{0}, nil)) // so that UTF-16 with no mark is found, and reported
	has := func(key string) bool { return bytes.Contains(head, []byte(`"`+key+`"`)) }
	switch {
	case len(head) == 0 || head[0] != '{' && head[0] != '[':
		return ""
	case has(ShapesKey) && !has("file_name"), has("imageData"):
		return ShapesKey
	case has(AnnotationsKey), has("categories"), has("file_name"), has("image_id"), has("segmentation"):
		return AnnotationsKey
	}
	return ""
}

// IsFile reports whether path names a regular file.
func IsFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// Bare returns a path without its ending.
func Bare(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// Stem returns a file's name without its ending.
func Stem(path string) string { return Bare(filepath.Base(path)) }

// ByStem indexes paths by their Stem, in any letter case. A stem that several have gives "".
type ByStem map[string]string

// NewByStem indexes the paths.
func NewByStem(paths []string) ByStem {
	index := ByStem{}
	for _, path := range paths {
		key := files.Fold(Stem(path))
		if _, twice := index[key]; twice {
			path = ""
		}
		index[key] = path
	}
	return index
}

// Like returns the one path that has the stem of another, or "".
func (index ByStem) Like(path string) string { return index[files.Fold(Stem(path))] }

// PicturesIn lists the pictures under a folder.
func PicturesIn(ctx context.Context, dir string) ([]string, error) {
	l, err := List(ctx, dir, AnyDepth)
	if err != nil {
		return nil, err
	}
	return l.Pictures(), nil
}

// CommonFolder returns the deepest folder that holds all the paths but empty ones.
func CommonFolder(paths []string) (dir string) {
	for _, path := range paths {
		if path == "" {
			continue
		}
		if path = files.Absolute(path); dir == "" {
			dir = filepath.Dir(path)
		}
		for dir != filepath.Dir(dir) && !strings.HasPrefix(path, dir+string(filepath.Separator)) {
			dir = filepath.Dir(dir)
		}
	}
	return dir
}

// SplitOf returns the split that a name such as "valid" or "instances_train2017" speaks of, or "".
func SplitOf(name string) string {
	for _, word := range strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r < 'a' || r > 'z' }) {
		switch word {
		case "train", "training":
			return "train"
		case "val", "valid", "validation":
			return "val"
		case "test", "testing":
			return "test"
		}
	}
	return ""
}

// CutSplit parts a name such as "train/a.jpg" into its split, if it has one, and the rest.
func CutSplit(name string) (split, rest string) {
	parts := strings.Split(name, "/")
	for i, part := range parts[:len(parts)-1] {
		if split := SplitOf(part); split != "" && !strings.ContainsAny(part, "_- ") {
			return split, strings.Join(slices.Delete(parts, i, i+1), "/")
		}
	}
	return "", name
}

// Folder returns path if it is a folder, and else the one that it is in.
func Folder(path string) string {
	if IsFile(path) {
		return filepath.Dir(path)
	}
	return path
}

// AllPictures lists those in the folder of Images if there is one, and else those of the listing.
func (l *Listing) AllPictures(ctx context.Context) ([]string, error) {
	if l.Images != "" {
		return PicturesIn(ctx, l.Images)
	}
	return l.Pictures(), nil
}

// Swap returns path with the last folder that has the name from named to, or path as it is.
func Swap(path, from, to string) string {
	parts := strings.Split(path, string(filepath.Separator))
	for i := len(parts) - 2; i >= 0; i-- {
		if parts[i] == from {
			parts[i] = to
			break
		}
	}
	return strings.Join(parts, string(filepath.Separator))
}

// PictureNamed returns the first picture that has one of the paths with any ending, or "".
func PictureNamed(stems ...string) string {
	for _, stem := range stems {
		for _, ext := range imagefile.Extensions {
			for _, candidate := range []string{stem + ext, stem + strings.ToUpper(ext)} {
				if IsFile(candidate) {
					return candidate
				}
			}
		}
	}
	return ""
}
