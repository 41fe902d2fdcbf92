// Package label names and colours the parts of a segmentation.
package label

import (
	"cmp"
	"image/color"
	"strconv"
)

// A Label describes the pixels whose mask value is ID. ID 0 is the background.
type Label struct {
	ID     uint8
	Name   string
	Color  color.NRGBA
	Class  string // the kind of thing that it marks, if that is not its name
	Hidden bool   // left out of overlays, but still solved and exported
}

// A Set holds the labels of one picture, each ID at most once, in any order.
type Set []Label

// Default returns the name and colour that a label has until a user changes them.
func Default(id uint8) Label {
	if id == ignore {
		return Label{ID: id, Name: "ignore", Color: defaultColor(id)}
	}
	return Label{ID: id, Name: DefaultName(int(id)), Color: defaultColor(id)}
}

// DefaultName returns that of the background, or of the object with a value.
func DefaultName(value int) string {
	switch value {
	case 0:
		return "background"
	case 1:
		return "object"
	}
	return "object " + strconv.Itoa(value)
}

// Named returns a label with its default colour.
func Named(id uint8, name string) Label {
	l := Default(id)
	l.Name = name
	return l
}

// Category returns what kind of thing a label marks: its class, or else its name.
func (l Label) Category() string {
	return cmp.Or(l.Class, l.Name, Default(l.ID).Name)
}

// Get returns the label with the given ID, or its Default if s has none.
func (s Set) Get(id uint8) Label {
	for _, l := range s {
		if l.ID == id {
			return l
		}
	}
	return Default(id)
}
