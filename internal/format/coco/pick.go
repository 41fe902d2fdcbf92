package coco

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/codec"
)

var errNoImages = errors.New("the COCO file lists no images")

// pick returns the only image, or the one whose name agrees best with path.
func (f *file) pick(path string) (*picture, error) {
	switch len(f.images) {
	case 0:
		return nil, errNoImages
	case 1:
		return &f.images[0], nil
	}
	if path == "" {
		return nil, fmt.Errorf("%w: the file has %d, such as %q", codec.ErrWhichPicture, len(f.images), f.images[0].name())
	}
	if abs, err := filepath.Abs(path); err == nil {
		path = abs
	}
	var best *picture
	top, ties := 0, 0
	for i := range f.images {
		switch score := f.images[i].agreement(path); {
		case score > top:
			best, top, ties = &f.images[i], score, 1
		case score == top:
			ties++
		}
	}
	switch name := filepath.Base(path); {
	case best == nil:
		return nil, fmt.Errorf("%w: none of the file's %d is named %q", codec.ErrWhichPicture, len(f.images), name)
	case ties > 1:
		return nil, fmt.Errorf("%w: %d in the file are named %q", codec.ErrWhichPicture, ties, name)
	}
	return best, nil
}

// agreement is 0 for another picture, 1 for the same name but for its ending,
// and more for each further part that the paths share at their ends.
func (img *picture) agreement(path string) int {
	mine := strings.Split(img.name(), string(filepath.Separator))
	theirs := strings.Split(path, string(filepath.Separator))
	shared := 0
	for shared < min(len(mine), len(theirs)) && mine[len(mine)-1-shared] == theirs[len(theirs)-1-shared] {
		shared++
	}
	switch {
	case shared == len(mine): // "a.jpg" beats "other/a.jpg"
		return 2*shared + 1
	case shared > 0:
		return 2 * shared
	case codec.Stem(img.name()) == codec.Stem(path),
		img.fileName() == "" && unpadded(codec.Stem(path)) == unpadded(img.name()):
		return 1
	}
	return 0
}

// unpadded is for a model's results, which know 000042.jpg as 42.
func unpadded(stem string) string { return strings.TrimLeft(stem, "0") }
