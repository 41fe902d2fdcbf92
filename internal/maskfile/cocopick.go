package maskfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
)

// ErrWhichPicture says that a COCO file describes several pictures and that
// Options.Picture does not single one out.
var ErrWhichPicture = errors.New("cannot tell which picture's mask is meant")

// pick returns the only image, or the one whose name agrees best with picture.
func (f *cocoFile) pick(picture string) (*cocoImage, error) {
	switch len(f.Images) {
	case 0:
		return nil, errors.New("the COCO file lists no images")
	case 1:
		return &f.Images[0], nil
	}
	if picture == "" {
		return nil, fmt.Errorf("%w: the file has %d, such as %q", ErrWhichPicture, len(f.Images), f.Images[0].name())
	}
	if abs, err := filepath.Abs(picture); err == nil {
		picture = abs
	}
	var best *cocoImage
	top, ties := 0, 0
	for i := range f.Images {
		switch score := f.Images[i].agreement(picture); {
		case score > top:
			best, top, ties = &f.Images[i], score, 1
		case score == top:
			ties++
		}
	}
	switch name := filepath.Base(picture); {
	case best == nil:
		return nil, fmt.Errorf("%w: none of the file's %d is named %q", ErrWhichPicture, len(f.Images), name)
	case ties > 1:
		return nil, fmt.Errorf("%w: %d in the file are named %q", ErrWhichPicture, ties, name)
	}
	return best, nil
}

func (img *cocoImage) name() string {
	if img.FileName == "" {
		return string(img.ID)
	}
	return localPath(img.FileName)
}

// agreement is 0 for another picture, 1 for the same name but for its ending,
// and more for each further part that the paths share at their ends.
func (img *cocoImage) agreement(picture string) int {
	mine := strings.Split(img.name(), string(filepath.Separator))
	theirs := strings.Split(picture, string(filepath.Separator))
	shared := 0
	for shared < min(len(mine), len(theirs)) && mine[len(mine)-1-shared] == theirs[len(theirs)-1-shared] {
		shared++
	}
	switch {
	case shared == len(mine): // "a.jpg" beats "other/a.jpg"
		return 2*shared + 1
	case shared > 0:
		return 2 * shared
	case stem(img.name()) == stem(picture),
		img.FileName == "" && strings.TrimLeft(stem(picture), "0") == string(img.ID):
		return 1
	}
	return 0
}

func stem(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

// listImages makes up the images of a results file, the bare list of
// annotations that models write.
func (f *cocoFile) listImages() {
	seen := map[cocoID]bool{}
	for _, a := range f.Annotations {
		if seen[a.ImageID] || a.Segmentation == nil {
			continue
		}
		seen[a.ImageID] = true
		var runs rle
		_ = json.Unmarshal(a.Segmentation, &runs) // polygons have no size, so the picture's is used
		f.Images = append(f.Images, cocoImage{ID: a.ImageID, Width: runs.Size[1], Height: runs.Size[0]})
	}
}
