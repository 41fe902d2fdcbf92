package document

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// SharedOf returns the first shared object of a class, or nil. Those of a sequence's other frames do not count.
func SharedOf(p *project.Project, class int) *project.Object {
	if i := slices.IndexFunc(p.Objects, func(o *project.Object) bool { return o.Label != 0 && o.Shared && o.Class == class }); i >= 0 {
		return p.Objects[i]
	}
	return nil
}

// NewShared adds an object that strokes will begin, with its class's ID as its label if that is
// free. On a loaded mask it is one more of that mask's labels.
func NewShared(id, class int) Change {
	return Change{"the new object", id, func(p *project.Project) {
		o, taken := &project.Object{ID: id, Class: class, Label: class, Shared: true}, map[int]bool{0: true, segment.Ignore: true}
		for _, other := range p.Objects {
			taken[other.Label], o.Given = true, o.Given || other.Given && other.Shared && other.Label != 0
		}
		for next := 1; taken[o.Label] || o.Label < 0 || o.Label == class && class > segment.Ignore; next++ {
			o.Label = next
		}
		p.Objects = append(p.Objects, o)
	}}
}

// AddBackground lays a stroke of background over the marks of the shared cut.
func AddBackground(s segment.Stroke) Change {
	s.Label = 0
	return Change{Name: "the stroke", Apply: func(p *project.Project) {
		eraseShared(p, s, (*project.Object).SharesCut)
		p.Background.Strokes = append(p.Background.Strokes, s)
		solveSharedAgain(p)
	}}
}

// eraseShared takes what s covers from the background's marks, and from those of the chosen objects.
func eraseShared(p *project.Project, s segment.Stroke, chosen func(*project.Object) bool) {
	if erase(&p.Background, s, p.Bounds()) {
		solveSharedAgain(p)
	}
	for i, o := range p.Objects {
		if marks := o.Marks; chosen(o) && erase(&marks, s, p.Bounds()) {
			o = p.Edit(i)
			o.Marks = marks
			solveAgain(p, o)
		}
	}
}

func isShared(o *project.Object) bool { return o.Shared }

func solveSharedAgain(p *project.Project) {
	for i, o := range p.Objects {
		if o.SharesCut() && !o.Due {
			p.Edit(i).Due = true
		}
	}
}

// Load replaces all objects with those of a mask file, which show exactly as they are.
func Load(item *annotation.Item) Change {
	return Change{Name: "loading the mask", Apply: func(p *project.Project) {
		Clear().Apply(p)
		dropPlaceholder(p)
		p.SetMask(item)
		for _, o := range p.Objects {
			o.Source = 0
		}
		Tidy(p)
		EnsureClass(p)
	}}
}

// LoadScribbles puts a scribble picture, of the project's size, under the strokes of its labels.
func LoadScribbles(scribbles *image.Gray, labels label.Set) Change {
	return Change{Name: "loading the scribbles", Apply: func(p *project.Project) {
		p.AddLabels(slices.DeleteFunc(slices.Clone(labels), func(l label.Label) bool {
			return slices.ContainsFunc(p.Objects, func(o *project.Object) bool { return o.Label == int(l.ID) && l.ID != 0 })
		}))
		_ = p.AddMarks(segment.Marks{Scribbles: scribbles}) // only their size could be wrong
		Tidy(p)
	}}
}

// CanSnap reports whether an object's pixels were loaded, and not those of a data set.
func CanSnap(o *project.Object) bool { return o.Given && o.Source == 0 }

// SetSnap turns the snapping of those objects' edges on or off.
func SetSnap(on bool) Change {
	return Change{Name: "snapping", Apply: func(p *project.Project) {
		for i, o := range p.Objects {
			if CanSnap(o) && o.Snap != on {
				o = p.Edit(i)
				o.Snap, o.Due = on, true
			}
		}
	}}
}

// Tidy drops the looks that no object has, or that merely repeat its class's.
func Tidy(p *project.Project) {
	own := map[int]bool{0: true, segment.Ignore: true}
	for _, o := range p.Objects {
		name, colour := p.Look(o)
		class := p.Classes.Get(o.Class)
		own[o.Label] = own[o.Label] || name != class.Name || colour != class.Color
	}
	p.Labels = slices.DeleteFunc(p.Labels, func(l label.Label) bool { return !own[int(l.ID)] })
}
