package maskimage

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// namesBeside returns the names, by label, that labelme's scripts leave with a
// mask: label_names.txt for label.png, or class_names.txt in or above its folder.
// That list says nothing of a folder of instances.
func namesBeside(path string, encoding textfile.Encoding) ([]string, error) {
	list, dir := codec.Bare(path)+"_names.txt", filepath.Dir(path)
	if !codec.IsFile(list) {
		levels, folder := 1, strings.ToLower(filepath.Base(files.Absolute(dir)))
		if strings.Contains(folder, "object") || strings.Contains(folder, "instance") {
			levels = 0
		}
		list = codec.Near(dir, levels, "class_names.txt")
	}
	if list == "" {
		return nil, nil
	}
	lines, err := codec.ReadLines(list, encoding)
	return slices.DeleteFunc(lines, func(name string) bool { return name == codec.IgnoreName }), err
}
