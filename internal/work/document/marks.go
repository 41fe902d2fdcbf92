package document

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// HasMarks reports whether m holds anything that a user would not want to lose.
func HasMarks(m segment.Marks) bool {
	return m.Box != nil || m.Base != nil || m.Scribbles != nil || len(m.Strokes) > 0
}

// AddStroke lays s over the other marks. Its label is shown if it was hidden.
func AddStroke(s segment.Stroke) Change {
	if s.Erase {
		return Change{"erasing", func(p *project.Project) {
			if m := &p.Marks; len(m.Strokes) > 0 || m.Scribbles != nil {
				m.Strokes = append(m.Strokes, s)
			}
		}}
	}
	return Change{"stroke", func(p *project.Project) {
		p.Marks.Strokes = append(p.Marks.Strokes, s)
		reveal(p, s.Label)
	}}
}

// NewBox replaces the box with one around the given label.
func NewBox(box image.Rectangle, object uint8) Change {
	return Change{"box", func(p *project.Project) {
		p.Marks.Box, p.Marks.Object = &box, max(object, 1)
		if p.Marks.Base == nil {
			reveal(p, p.Marks.Object)
		}
	}}
}

// MoveBox gives the box new corners.
func MoveBox(box image.Rectangle) Change {
	return Change{"moving the box", func(p *project.Project) { p.Marks.Box = &box }}
}

// RemoveBox leaves the other marks as they are.
func RemoveBox() Change {
	return Change{"removing the box", func(p *project.Project) { p.Marks.Box, p.Marks.Object = nil, 0 }}
}

// ClearMarks removes the box, the strokes and any loaded mask, and keeps the labels.
func ClearMarks() Change {
	return Change{"clearing the marks", func(p *project.Project) { p.Marks = segment.Marks{} }}
}

// LoadMask replaces all marks and labels, so that the mask shows exactly as it is.
func LoadMask(mask *image.Gray, labels label.Set) Change {
	return Change{"loading the mask", func(p *project.Project) {
		p.Marks = segment.Marks{Base: mask}
		p.Labels = MergeLabels(labels, label.Set{p.Labels.Get(0)})
	}}
}

// LoadScribbles puts a scribble picture under the strokes.
func LoadScribbles(scribbles *image.Gray, labels label.Set) Change {
	return Change{"loading the scribbles", func(p *project.Project) {
		p.Marks.Scribbles = scribbles
		p.Labels = MergeLabels(p.Labels, labels)
		CompleteLabels(p)
	}}
}

// SetSnap turns the snapping of a loaded mask's edges on or off.
func SetSnap(on bool) Change {
	return Change{"snapping", func(p *project.Project) { p.Marks.Snap = on }}
}

// SetSettings replaces the solver's settings.
func SetSettings(s project.Settings) Change {
	return Change{"the setting", func(p *project.Project) { p.Settings = s }}
}

// unmark removes every trace of a label from m. Its strokes become erasers, so
// that what they covered does not come back.
func unmark(m *segment.Marks, id uint8) {
	for i, s := range m.Strokes {
		if s.Label == id {
			m.Strokes[i].Label, m.Strokes[i].Erase = 0, true
		}
	}
	m.Base = without(m.Base, id)
	if id != segment.Ignore {
		m.Scribbles = without(m.Scribbles, id+1)
	}
	if m.Scribbles == nil && !slices.ContainsFunc(m.Strokes, func(s segment.Stroke) bool { return !s.Erase }) {
		m.Strokes = nil
	}
	if m.Box != nil && m.Base == nil && max(m.Object, 1) == id {
		m.Box, m.Object = nil, 0
	}
}

// without returns g with the given value turned to 0.
func without(g *image.Gray, value uint8) *image.Gray {
	if g == nil || !slices.Contains(g.Pix, value) {
		return g
	}
	out := &image.Gray{Pix: slices.Clone(g.Pix), Stride: g.Stride, Rect: g.Rect}
	for i, v := range out.Pix {
		if v == value {
			out.Pix[i] = 0
		}
	}
	return out
}
