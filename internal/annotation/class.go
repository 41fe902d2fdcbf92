package annotation

import (
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation/label"
)

// Class is a kind of object. COCO calls it a category.
type Class struct {
	ID    int // what objects refer to, and COCO's category_id
	Name  string
	Color color.NRGBA
}

// Classes is the class table of a data set. A class's place in it is its number
// in YOLO, and one less than its index in VOC, so classes are only ever appended.
type Classes []Class

// Index returns the place of the class with an ID, or -1.
func (t Classes) Index(id int) int {
	return slices.IndexFunc(t, func(c Class) bool { return c.ID == id })
}

// Get returns the class with an ID, or a zero Class.
func (t Classes) Get(id int) Class {
	if i := t.Index(id); i >= 0 {
		return t[i]
	}
	return Class{}
}

// Named returns the first class with a name.
func (t Classes) Named(name string) (Class, bool) {
	if i := slices.IndexFunc(t, func(c Class) bool { return c.Name == name }); i >= 0 {
		return t[i], true
	}
	return Class{}, false
}

// Add returns the class with a name, which it appends if there is none.
func (t *Classes) Add(name string) Class {
	if c, ok := t.Named(name); ok {
		return c
	}
	id := 1
	for _, c := range *t {
		id = max(id, c.ID+1)
	}
	return t.Append(id, name)
}

// Append adds a class with an ID that no other has, in the next default colour.
func (t *Classes) Append(id int, name string) Class {
	c := Class{ID: id, Name: name, Color: label.Default(Wrap(len(*t) + 1)).Color}
	*t = append(*t, c)
	return c
}

// Wrap folds a number from 1 up into the labels that a byte holds, 1 to 254.
func Wrap(n int) uint8 { return uint8((n-1)%(Ignore-1) + 1) }
