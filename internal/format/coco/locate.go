package coco

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// roots lists the folders in which tools put the pictures of the file at path.
func roots(path, images string) []string {
	dir := filepath.Dir(path)
	stem := codec.Stem(path)
	_, split, _ := strings.Cut(stem, "_")         // instances_val2017
	last := stem[strings.LastIndex(stem, "_")+1:] // person_keypoints_val2017
	if images != "" {
		return []string{images, filepath.Join(images, split), filepath.Join(images, last), filepath.Join(images, filepath.Base(dir))}
	}
	var list []string
	if line, err := os.ReadFile(filepath.Join(dir, rootFile)); err == nil {
		root, _ := files.Locate(dir, files.FollowLinksUp, filepath.FromSlash(strings.TrimRight(string(line), "\r\n")))
		list = append(list, root)
	}
	for _, base := range []string{dir, filepath.Join(dir, "..")} {
		for _, sub := range []string{"", "images", split, filepath.Join("images", split), last, filepath.Join("images", last), stem, "data", "JPEGImages"} {
			list = append(list, filepath.Join(base, sub))
		}
	}
	return list
}

// locate returns the folder that holds most of a file's pictures, and the path
// of each. An image of a model's results gets its file_name.
func locate(ctx context.Context, f *file, path, images string) (root string, paths []string, err error) {
	candidates := roots(path, images)
	if slices.ContainsFunc(f.images, func(img picture) bool { return img.fileName() == "" }) && images != "" {
		if err := f.nameByID(ctx, images); err != nil {
			return "", nil, err
		}
	}
	in := func(dir string, img *picture) (string, bool) {
		// The folders in a file_name are often those of another machine.
		path, found := files.Locate(dir, files.KeepLinks, img.fileName())
		if name := filepath.Base(img.fileName()); !found && !filepath.IsLocal(img.fileName()) {
			path, found = files.Locate(dir, files.KeepLinks, name)
		}
		return path, found && codec.IsFile(path)
	}
	const samples = 16
	root, most := candidates[0], 0
	for _, dir := range candidates {
		hits := 0
		for i := 0; i < len(f.images); i += 1 + len(f.images)/samples {
			if _, found := in(dir, &f.images[i]); found {
				hits++
			}
		}
		if hits > most {
			root, most = dir, hits
		}
	}
	names := map[string]int{}
	for _, img := range f.images {
		names[filepath.Base(img.fileName())]++
	}
	for i := range f.images {
		img := &f.images[i]
		at, found := in(root, img)
		others := []string{filepath.Join(filepath.Dir(path), img.fileName())}
		if base := filepath.Base(img.fileName()); names[base] == 1 {
			others = append(others, filepath.Join(root, base))
		}
		for _, other := range others {
			if !found && codec.IsFile(other) {
				at, found = other, true
			}
		}
		paths = append(paths, at)
	}
	return root, paths, ctx.Err()
}

// nameByID gives each image that has no file_name the picture that is named after its id.
func (f *file) nameByID(ctx context.Context, dir string) error {
	pictures, err := codec.PicturesIn(ctx, dir)
	byID := map[string][]string{}
	for _, path := range pictures {
		id := unpadded(codec.Stem(path))
		byID[id] = append(byID[id], path)
	}
	for i := range f.images {
		img := &f.images[i]
		if paths := byID[unpadded(img.name())]; img.fileName() == "" && len(paths) == 1 {
			img.Set("file_name", jsonfile.Value(files.Relative(dir, paths[0], files.KeepLinks)))
		}
	}
	return err
}
