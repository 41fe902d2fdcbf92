package coco

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// pick returns the only image, or the one whose name agrees best with path.
func (f *file) pick(path string) (*picture, error) {
	switch len(f.Images) {
	case 0:
		return nil, errors.New("the COCO file lists no images")
	case 1:
		return &f.Images[0], nil
	}
	if path == "" {
		return nil, fmt.Errorf("%w: the file has %d, such as %q", codec.ErrWhichPicture, len(f.Images), f.Images[0].name())
	}
	if abs, err := filepath.Abs(path); err == nil {
		path = abs
	}
	var best *picture
	top, ties := 0, 0
	for i := range f.Images {
		switch score := f.Images[i].agreement(path); {
		case score > top:
			best, top, ties = &f.Images[i], score, 1
		case score == top:
			ties++
		}
	}
	switch name := filepath.Base(path); {
	case best == nil:
		return nil, fmt.Errorf("%w: none of the file's %d is named %q", codec.ErrWhichPicture, len(f.Images), name)
	case ties > 1:
		return nil, fmt.Errorf("%w: %d in the file are named %q", codec.ErrWhichPicture, ties, name)
	}
	return best, nil
}

func (img *picture) name() string {
	if img.FileName == "" {
		return string(img.ID)
	}
	return files.FromWindows(img.FileName)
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
	case stem(img.name()) == stem(path),
		img.FileName == "" && strings.TrimLeft(stem(path), "0") == string(img.ID):
		return 1
	}
	return 0
}

func stem(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

// listImages makes up the images of a results file, the bare list of
// annotations that models write.
func (f *file) listImages() {
	seen := map[identifier]bool{}
	for _, a := range f.Annotations {
		if seen[a.ImageID] || a.Segmentation == nil {
			continue
		}
		seen[a.ImageID] = true
		var runs rle
		_ = json.Unmarshal(a.Segmentation, &runs) // polygons have no size, so the picture's is used
		f.Images = append(f.Images, picture{ID: a.ImageID, Width: runs.Size[1], Height: runs.Size[0]})
	}
}
