package document

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// SharedOf returns the first object of a class in the shared cut, or nil.
func SharedOf(p *project.Project, class int) *project.Object {
	if i := slices.IndexFunc(p.Objects, func(o *project.Object) bool { return o.IsShared() && o.Class == class }); i >= 0 {
		return p.Objects[i]
	}
	return nil
}

// NewShared adds an object to the cut over the whole picture, with its class's ID
// as its label if that is free. Where the cut is full it is solved alone instead.
func NewShared(id, class int) Change {
	return Change{"the new object", id, func(p *project.Project) {
		taken, count := [256]bool{0: true, segment.Ignore: true}, 1
		for _, o := range p.Objects {
			if o.IsShared() {
				taken[o.Label] = true
				count++
			}
		}
		free := slices.Index(taken[:], false)
		if class > 0 && class < len(taken) && !taken[class] {
			free = class
		}
		if free < 0 || count >= segment.MaxLabels && p.Marks.Base == nil { // a loaded mask is corrected a few labels at a time
			free = 0
		}
		p.Objects = append(p.Objects, &project.Object{ID: id, Class: class, Label: uint8(free)})
	}}
}

// AddBackground lays a stroke of background over the shared marks.
func AddBackground(s segment.Stroke) Change {
	s.Label = 0
	return Change{Name: "the stroke", Apply: func(p *project.Project) { addShared(p, s) }}
}

func addShared(p *project.Project, s segment.Stroke) {
	p.Marks.Strokes = append(p.Marks.Strokes, s)
	solveSharedAgain(p)
}

func solveSharedAgain(p *project.Project) {
	for i, o := range p.Objects {
		if o.IsShared() && !o.Due {
			p.Edit(i).Due = true
		}
	}
}

func clearShared(p *project.Project) {
	p.Marks = segment.Marks{}
	p.Labels = slices.DeleteFunc(p.Labels, func(l label.Label) bool { return l.ID != 0 })
}

// Load replaces all objects with those of a mask file, which show exactly as they
// are. They become the labels of one cut, which can be snapped and corrected
// together, unless one label map cannot hold them. Its classes join the
// project's by name.
func Load(item *annotation.Item) Change {
	return Change{Name: "loading the mask", Apply: func(p *project.Project) {
		Clear().Apply(p)
		dropPlaceholder(p)
		source := item.Instances
		if source == nil || !item.Deep() && source.Overlapping() == 0 && !slices.ContainsFunc(source.Objects, isOnlyBox) {
			p.Marks.Base, p.Labels = item.Mask, slices.Clone(item.Labels)
			p.AdoptLabels()
			p.SetSharedMask(item.Mask)
			Tidy(p)
		} else {
			p.Objects, p.Ignore = project.Imported(source), source.Ignore
			for _, o := range p.Objects {
				o.Class, o.Source = p.Classes.Add(item.Classes.Get(o.Class).Name).ID, 0
			}
		}
		EnsureClass(p)
	}}
}

func isOnlyBox(o annotation.Object) bool { return o.Mask.Empty() }

// LoadScribbles puts a scribble picture under the shared strokes.
func LoadScribbles(scribbles *image.Gray, labels label.Set) Change {
	return Change{Name: "loading the scribbles", Apply: func(p *project.Project) {
		p.Marks.Scribbles = scribbles
		present := p.SharedLabels()
		for _, l := range labels {
			if !slices.ContainsFunc(present, func(have label.Label) bool { return have.ID == l.ID }) {
				p.Labels = append(p.Labels, l)
			}
		}
		p.AdoptLabels()
		solveSharedAgain(p)
		Tidy(p)
	}}
}

// SetSnap turns the snapping of a loaded mask's edges on or off.
func SetSnap(on bool) Change {
	return Change{Name: "snapping", Apply: func(p *project.Project) {
		p.Marks.Snap = on
		solveSharedAgain(p)
	}}
}

// Tidy leaves to the classes what labels merely repeat of them: the looks that
// are the same, and the labels that nothing marks.
func Tidy(p *project.Project) {
	marked := p.MarkedLabels()
	p.Objects = slices.DeleteFunc(p.Objects, func(o *project.Object) bool {
		if !o.IsShared() {
			return false
		}
		name, colour := p.Look(o)
		class, unused := p.Classes.Get(o.Class), !marked[o.Label] && o.Mask.Empty()
		if unused || name == class.Name && colour == class.Color {
			forgetLook(p, o)
		}
		return unused
	})
}

// forgetLook gives an object the name and colour of its class.
func forgetLook(p *project.Project, o *project.Object) {
	p.Labels = slices.DeleteFunc(p.Labels, func(l label.Label) bool { return o.IsShared() && l.ID == o.Label })
}

// unmark removes every trace of a shared object from the shared marks. Its
// strokes become erasers, so that what they covered does not come back.
func unmark(p *project.Project, o *project.Object) {
	forgetLook(p, o)
	m := &p.Marks
	if m.Box != nil && m.Base == nil && (m.Object == o.Label || m.Object == 0 && count(p.MarkedLabels()) == 1) {
		m.Box, m.Object = nil, 0
	}
	for i, s := range m.Strokes {
		if s.Label == o.Label {
			m.Strokes[i].Label, m.Strokes[i].Erase = 0, true
		}
	}
	m.Base, m.Scribbles = without(m.Base, o.Label), without(m.Scribbles, o.Label+1)
	if m.Scribbles == nil && !slices.ContainsFunc(m.Strokes, func(s segment.Stroke) bool { return !s.Erase }) {
		m.Strokes = nil
	}
}

// count returns how many of the labels are objects.
func count(labels [256]bool) (n int) {
	for id, used := range labels {
		if used && annotation.IsObject(uint8(id)) {
			n++
		}
	}
	return n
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
