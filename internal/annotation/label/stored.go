package label

// Stored is a label as Kerf adds it to the formats of other tools.
type Stored struct {
	ID    uint8  `json:"id"`
	Name  string `json:"name"`
	Color string `json:"color"`
	Class string `json:"class,omitempty"`
}

// Store returns the labels in the form that files keep.
func Store(labels Set) []Stored {
	stored := make([]Stored, len(labels))
	for i, l := range labels {
		stored[i] = Stored{l.ID, l.Name, Hex(l.Color), l.Class}
	}
	return stored
}

// Restore undoes Store. A colour that cannot be read becomes the default.
func Restore(stored []Stored) Set {
	labels := make(Set, len(stored))
	for i, s := range stored {
		labels[i] = Named(s.ID, s.Name)
		labels[i].Class = s.Class
		if c, err := ParseHex(s.Color); err == nil {
			labels[i].Color = c
		}
	}
	return labels
}
