package maskimage

import (
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/codec"
)

// ignoreName is the line of a list of names that has no number.
const ignoreName = "__ignore__"

// namesBeside returns the names, by label, that labelme's scripts leave with a
// mask: label_names.txt for label.png, or class_names.txt for a data set.
func namesBeside(path string) []string {
	for _, list := range []string{
		strings.TrimSuffix(path, filepath.Ext(path)) + "_names.txt",
		filepath.Join(filepath.Dir(path), "class_names.txt"),
	} {
		text, err := codec.ReadText(list)
		if err != nil {
			continue
		}
		var names []string
		for line := range strings.Lines(string(text)) {
			if name := strings.TrimSpace(line); name != ignoreName {
				names = append(names, name)
			}
		}
		return names
	}
	return nil
}
