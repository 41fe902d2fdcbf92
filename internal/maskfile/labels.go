package maskfile

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation/label"
)

// storedLabel is a label as Kerf adds it to the formats of other tools.
type storedLabel struct {
	ID    uint8  `json:"id"`
	Name  string `json:"name"`
	Color string `json:"color"`
	Class string `json:"class,omitempty"`
}

func store(labels label.Set) []storedLabel {
	stored := make([]storedLabel, len(labels))
	for i, l := range labels {
		stored[i] = storedLabel{l.ID, l.Name, label.Hex(l.Color), l.Class}
	}
	return stored
}

func restore(stored []storedLabel) label.Set {
	labels := make(label.Set, len(stored))
	for i, s := range stored {
		labels[i] = named(s.ID, s.Name)
		labels[i].Class = s.Class
		if c, err := label.ParseHex(s.Color); err == nil {
			labels[i].Color = c
		}
	}
	return labels
}

// named returns a label with its default colour.
func named(id uint8, name string) label.Label {
	l := label.Default(id)
	l.Name = name
	return l
}

// Category returns what kind of thing a label marks: its class, or else its name.
func Category(l label.Label) string {
	return cmp.Or(l.Class, l.Name, label.Default(l.ID).Name)
}

// namesBeside returns the names, by label, that labelme's scripts leave with a
// mask: label_names.txt for label.png, or class_names.txt for a data set.
func namesBeside(path string) []string {
	for _, list := range []string{
		strings.TrimSuffix(path, filepath.Ext(path)) + "_names.txt",
		filepath.Join(filepath.Dir(path), "class_names.txt"),
	} {
		text, err := readText(list)
		if err != nil {
			continue
		}
		var names []string
		for line := range strings.Lines(string(text)) {
			if name := strings.TrimSpace(line); name != labelmeIgnore {
				names = append(names, name)
			}
		}
		return names
	}
	return nil
}

// numbering hands out the IDs that a file's own labels have left free.
type numbering struct {
	labels label.Set
}

// add appends a label with the lowest free ID and returns that ID.
func (n *numbering) add(name, class string) (uint8, error) {
	var taken [256]bool
	for _, l := range n.labels {
		taken[l.ID] = true
	}
	for id := uint8(1); id < ignore; id++ {
		if !taken[id] {
			l := named(id, name)
			l.Class = class
			n.labels = append(n.labels, l)
			return id, nil
		}
	}
	return 0, errTooManyLabels
}

// find returns the ID of the first label that matches.
func (n *numbering) find(match func(label.Label) bool) (uint8, bool) {
	for _, l := range n.labels {
		if match(l) {
			return l.ID, true
		}
	}
	return 0, false
}
