package overlay

import (
	"cmp"
	"image"
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
)

// A Shape is an object as it is drawn.
type Shape struct {
	ID        int
	Mask      rle.Mask
	Color     color.NRGBA
	Selected  bool
	Ignored   bool // its pixels belong to no object
	Suggested bool // it is no object yet
}

// A Sheet is any number of shapes, flattened into one label picture. A frame then
// costs the same however many there are, and an edit only the pixels around it.
// Shapes of one look share the 255 values, but not with a neighbour while others
// are free, so that there is a line between them.
type Sheet struct {
	values *image.Gray
	slots  [256]slot
	placed map[int]*placed
}

type slot struct {
	ink   ink
	users int
}

type ink struct {
	color                        color.NRGBA
	selected, ignored, suggested bool
}

type placed struct {
	Shape
	value uint8
	kept  bool
}

func (s Shape) ink() ink { return ink{s.Color, s.Selected, s.Ignored, s.Suggested} }

// NewSheet returns a sheet with no shapes, for a picture of the given size.
func NewSheet(size image.Point) *Sheet {
	return &Sheet{values: image.NewGray(image.Rectangle{Max: size}), placed: map[int]*placed{}}
}

// Update makes the sheet show shapes, and returns the bounds of what it has painted again.
func (s *Sheet) Update(shapes []Shape) (dirty image.Rectangle) {
	var fresh []Shape
	for _, shape := range shapes {
		if old := s.placed[shape.ID]; old != nil && old.ink() == shape.ink() && same(old.Mask, shape.Mask) {
			old.kept = true
		} else if !shape.Mask.Empty() {
			fresh = append(fresh, shape)
		}
	}
	for id, old := range s.placed {
		if !old.kept {
			dirty = dirty.Union(old.Mask.Bounds())
			s.slots[old.value].users--
			delete(s.placed, id)
		}
		old.kept = false
	}
	for _, shape := range fresh {
		value := s.choose(shape)
		s.placed[shape.ID], dirty = &placed{Shape: shape, value: value}, dirty.Union(shape.Mask.Bounds())
		s.slots[value].users++
	}
	s.repaint(dirty.Intersect(s.values.Rect))
	return dirty
}

// same spares the comparison of runs that share their memory, as most do.
func same(a, b rle.Mask) bool {
	return a.Area() == b.Area() && (a.Empty() || &a.Runs()[0] == &b.Runs()[0] || a.Equal(b))
}

// choose returns the best value for a shape: one of its look that no neighbour
// has, or else a free one, or else the nearest in colour.
func (s *Sheet) choose(shape Shape) uint8 {
	var near [256]bool
	around := shape.Mask.Bounds().Inset(-reach)
	for _, other := range s.placed {
		near[other.value] = near[other.value] || other.Mask.Bounds().Overlaps(around)
	}
	free, nearest, gap := 0, 1, 1<<30
	for value := 1; value < len(s.slots); value++ {
		switch slot := s.slots[value]; {
		case slot.users == 0:
			free = value
		case slot.ink == shape.ink() && !near[value]:
			return uint8(value)
		case distance(slot.ink.color, shape.Color) < gap:
			nearest, gap = value, distance(slot.ink.color, shape.Color)
		}
	}
	if free == 0 {
		return uint8(nearest)
	}
	s.slots[free].ink = shape.ink()
	return uint8(free)
}

func distance(a, b color.NRGBA) int {
	r, g, bl := int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B)
	return r*r + g*g + bl*bl
}

// repaint puts smaller shapes in front of larger ones, so that each can be seen.
func (s *Sheet) repaint(area image.Rectangle) {
	if area.Empty() {
		return
	}
	var within []*placed
	for _, p := range s.placed {
		if p.Mask.Bounds().Overlaps(area) {
			within = append(within, p)
		}
	}
	slices.SortFunc(within, func(a, b *placed) int { return cmp.Or(b.Mask.Area()-a.Mask.Area(), a.ID-b.ID) })
	part := s.values.SubImage(area).(*image.Gray)
	for y := range area.Dy() {
		clear(part.Pix[y*part.Stride:][:area.Dx()])
	}
	for _, p := range within {
		p.Mask.Paint(part, p.value)
	}
}

func (s *Sheet) looks() []look {
	looks := make([]look, len(s.slots))
	for value, slot := range s.slots {
		looks[value] = look{colour: solid(slot.ink.color), selected: slot.ink.selected, ignored: slot.ink.ignored, suggested: slot.ink.suggested}
	}
	return looks
}
