// Package teach turns projects into the examples that package learn takes, and its finds into objects.
package teach

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/segment/learn"
)

// A Course is examples, with the classes that they name.
type Course struct {
	Classes  []learn.Class
	Examples []learn.Example
}

// index returns the place of a class, which it adds if need be. Classes of one name are one.
func (c *Course) index(class annotation.Class) int {
	i := slices.IndexFunc(c.Classes, func(known learn.Class) bool { return known.Name == class.Name })
	if i < 0 {
		i, c.Classes = len(c.Classes), append(c.Classes, learn.Class(class))
	}
	return i
}

// Add takes the work on a picture as an example, whose picture and Finished are given. Of an unfinished one
// it takes only the chosen objects, unless that is nil. Those of other classes are then what not to find.
func (c *Course) Add(e learn.Example, p *project.Project, chosen func(*project.Object) bool) {
	add := func(mask rle.Mask, class int, stroke bool) {
		if !mask.Empty() {
			e.Labels = append(e.Labels, learn.Label{Mask: mask.Alpha(), Class: class, Stroke: stroke})
		}
	}
	marked := func(m project.Marks) *[256]rle.Mask {
		var reach image.Rectangle
		for _, s := range m.Strokes {
			reach = reach.Union(s.Bounds())
		}
		return rle.Split(segment.Marks{Strokes: m.Strokes}.Paint(reach.Intersect(p.Bounds())))
	}
	add(p.Ignore.Union(p.Undecided), learn.Unknown, true)
	add(p.Rejected.Union(p.Background.Against, marked(p.Background)[segment.MarkAgainst]), learn.Background, true)
	wanted := map[int]bool{}
	for _, o := range p.Objects {
		wanted[o.Class] = wanted[o.Class] || chosen == nil || chosen(o)
	}
	for _, o := range p.Objects {
		switch {
		case o.Crowd || o.Mask.Empty():
			add(o.Mask.Union(rle.FromRect(o.Box)), learn.Unknown, true)
		case !wanted[o.Class]:
			add(o.Mask, learn.Background, true)
		case chosen != nil && !chosen(o):
			add(o.Mask, learn.Unknown, true)
		case o.SharesCut() && !e.Finished && o.Box.Empty(): // its mask is a guess at all of its class, and its strokes are not
			add(o.For.Union(marked(o.Marks)[segment.MarkFor:]...), c.index(p.Classes.Get(o.Class)), true)
		default:
			add(o.Mask, c.index(p.Classes.Get(o.Class)), false)
		}
	}
	e.Size = p.Size
	c.Examples = append(c.Examples, e)
}

// Train returns the classifier of the course.
func (c *Course) Train(ctx context.Context, o learn.Options) (*learn.Classifier, error) {
	return learn.Train(ctx, c.Classes, c.Examples, o)
}

// A Suggestion is a find that is no object yet.
type Suggestion struct {
	Mask  rle.Mask
	Class learn.Class
	Doubt float64
}

// Suggest returns what a classifier finds in a picture beside its objects, up to some doubt.
func Suggest(ctx context.Context, c *learn.Classifier, picture *learn.Picture, p *project.Project, doubt float64, o learn.Options) ([]Suggestion, error) {
	known := []*image.Alpha{p.Ignore.Alpha()}
	for _, object := range p.Objects {
		known = append(known, object.Mask.Alpha())
	}
	finds, err := c.Suggest(ctx, picture, known, doubt, o)
	suggestions := make([]Suggestion, len(finds))
	for i, f := range finds {
		suggestions[i] = Suggestion{rle.FromAlpha(f.Mask), c.Classes[f.Class], f.Doubt}
	}
	return suggestions, err
}

// Open returns those of some suggestions that the user has not answered, up to some doubt. They keep off the objects.
func Open(suggestions []Suggestion, p *project.Project, doubt float64) (open []Suggestion) {
	bounds := make([]image.Rectangle, len(p.Objects))
	for i, o := range p.Objects {
		bounds[i] = o.Mask.Bounds()
	}
	index := rle.NewIndex(bounds)
	for _, s := range suggestions {
		if s.Doubt > doubt {
			continue
		}
		whole := s.Mask.Area()
		for _, i := range index.Overlapping(s.Mask.Bounds()) {
			s.Mask = s.Mask.Subtract(p.Objects[i].Mask)
		}
		if 2*s.Mask.Subtract(p.Rejected.Clip(s.Mask.Bounds())).Area() > whole {
			open = append(open, s)
		}
	}
	return open
}

// Accept makes objects of suggestions. They stand as they are, and so take nothing from any other.
func Accept(p *project.Project, suggestions ...Suggestion) {
	id := p.NextID()
	for i, s := range suggestions {
		class, known := p.Classes.Named(s.Class.Name)
		if !known {
			class = p.Classes.Add(s.Class.Name)
		}
		o := &project.Object{ID: id + i, Class: class.ID, Doubt: max(s.Doubt, annotation.LeastDoubt)}
		o.Give(s.Mask)
		p.Objects = append(p.Objects, o)
	}
}

// Similar returns a finished project with all that is like its objects added, under the labels after theirs.
func Similar(ctx context.Context, solvable *segment.Picture, p *project.Project, o learn.Options) (*project.Project, error) {
	var course Course
	picture := learn.NewPicture(solvable)
	course.Add(learn.Example{Picture: picture}, p, nil)
	c, err := course.Train(ctx, o)
	if err != nil {
		return nil, err
	}
	found, err := Suggest(ctx, c, picture, p, learn.UsualDoubt, o)
	p = p.Clone()
	Accept(p, found...)
	last := 0
	for _, object := range p.Objects {
		last = max(last, object.Label)
	}
	for i, object := range p.Objects[len(p.Objects)-len(found):] {
		if last > 0 {
			object.Label = last + 1 + i
		}
	}
	return p, err
}
