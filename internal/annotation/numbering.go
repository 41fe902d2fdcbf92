package annotation

import (
	"fmt"

	"github.com/kerf-cut/kerf/internal/annotation/label"
)

// ErrTooManyLabels is for a file whose labels do not fit below Ignore.
var ErrTooManyLabels = fmt.Errorf("too many labels: a mask holds %d, the background included", Ignore)

// Numbering hands out the IDs that a file's own labels have left free.
type Numbering struct {
	Labels label.Set
}

// Add appends a label with the lowest free ID and returns that ID.
func (n *Numbering) Add(name, class string) (uint8, error) {
	var taken [256]bool
	for _, l := range n.Labels {
		taken[l.ID] = true
	}
	for id := uint8(1); id < Ignore; id++ {
		if !taken[id] {
			l := label.Named(id, name)
			l.Class = class
			n.Labels = append(n.Labels, l)
			return id, nil
		}
	}
	return 0, ErrTooManyLabels
}

// Find returns the ID of the first label that matches.
func (n *Numbering) Find(match func(label.Label) bool) (uint8, bool) {
	for _, l := range n.Labels {
		if match(l) {
			return l.ID, true
		}
	}
	return 0, false
}
