package easel

import (
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// A Subject is what the tools work on.
type Subject struct {
	Project  *project.Project
	Selected *project.Object        // may be nil
	Outline  func() project.Outline // of Selected
}

// objectAt returns the smallest object that shows at a pixel, or nil. One that
// has no pixels shows as its box.
func (s Subject) objectAt(pixel image.Point) (found *project.Object) {
	size := func(o *project.Object) int {
		if o.Mask.Empty() {
			return o.Box.Dx() * o.Box.Dy()
		}
		return o.Mask.Area()
	}
	for _, o := range s.Project.Objects {
		if !o.Hidden && (o.Mask.Contains(pixel) || o.Mask.Empty() && pixel.In(o.Box)) && (found == nil || size(o) < size(found)) {
			found = o
		}
	}
	return found
}

// isAround reports whether a pixel is where marks for the selected object are
// expected: in its box or, if it was given none, not far from it.
func (s Subject) isAround(pixel image.Point) bool {
	o := s.Selected
	if o == nil || o.SharesCut() || s.Project.Lacks(o) && o.Box.Empty() {
		return o != nil
	}
	frame := o.Frame()
	if o.Box.Empty() {
		frame = frame.Inset(-(frame.Dx() + frame.Dy()) / 4)
	}
	return pixel.In(frame)
}

// toTakeFrom returns the object that a mark against it, begun at a pixel, is meant for, or nil.
func (s Subject) toTakeFrom(pixel image.Point) *project.Object {
	if under := s.objectAt(pixel); under != nil && !s.isAround(pixel) {
		return under
	}
	return s.Selected
}

// toAddTo returns the object that a mark for it, begun at a pixel, is meant for, or nil for a new one.
func (s Subject) toAddTo(pixel image.Point, class int) *project.Object {
	if under := s.objectAt(pixel); s.Selected == nil && under != nil && under.Class == class {
		return under
	}
	return s.Selected
}

// A Situation is what a tool's advice depends on.
type Situation struct {
	Subject
	Options ToolOptions
	Pending bool // a polygon has been begun
}

func quoted(name string) string {
	if name == label.Default(1).Name { // the placeholder reads as a plain word
		return name
	}
	return "“" + words.Shortened(name, 24) + "”"
}

func (s Subject) name(o *project.Object) string {
	name, _ := s.Project.Look(o)
	return fmt.Sprintf("%s #%d", words.Shortened(name, 20), o.ID)
}

// class and selected return names as they stand in a sentence.
func (s Situation) class() string { return quoted(s.Project.Classes.Get(s.Options.Class).Name) }

func (s Situation) selected() string {
	name, _ := s.Project.Look(s.Selected)
	return "this " + quoted(name)
}
