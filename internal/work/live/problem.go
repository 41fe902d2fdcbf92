package live

import (
	"context"
	"errors"
	"image"
	"slices"
	"time"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// Shared stands for the cut that all objects with a label share, where an object's ID is expected.
const Shared = -1

// A Problem is all that one solve on a picture depends on.
type Problem struct {
	ID       int // of the object, or Shared
	box      image.Rectangle
	base     annotation.Region
	marks    segment.Marks // of an object alone, only the strokes
	Settings project.Settings
}

// Key returns the ID of the problem that decides o.
func Key(o *project.Object) int {
	if o.IsShared() {
		return Shared
	}
	return o.ID
}

// ProblemOf returns the problem that decides o.
func ProblemOf(p *project.Project, o *project.Object) Problem {
	settings := p.Settings
	settings.Model = false // that is the Cutter's to know
	if o.IsShared() {
		return Problem{ID: Shared, marks: p.Marks, Settings: settings}
	}
	return Problem{ID: o.ID, box: o.Box, base: o.Base, marks: segment.Marks{Strokes: o.Strokes}, Settings: settings}
}

// Same reports whether p and q are sure to have the same answer. Loaded masks
// and scribbles are compared by identity.
func (p Problem) Same(q Problem) bool {
	a, b := p.marks, q.marks
	return p.ID == q.ID && p.Settings == q.Settings && p.box == q.box && p.base.Equal(q.base) &&
		a.Base == b.Base && a.Scribbles == b.Scribbles && a.Snap == b.Snap && a.Object == b.Object &&
		sameBox(a.Box, b.Box) && slices.EqualFunc(a.Strokes, b.Strokes, sameStroke)
}

func sameBox(a, b *image.Rectangle) bool { return a == b || a != nil && b != nil && *a == *b }

func sameStroke(a, b segment.Stroke) bool {
	return a.Label == b.Label && a.Erase == b.Erase && a.Radius == b.Radius && slices.Equal(a.Points, b.Points)
}

// An Answer is a finished solve.
type Answer struct {
	Problem Problem
	Result  *segment.Result // nil if Err is not, or if nothing was marked
	Err     error
	Took    time.Duration
	Learned bool

	claim  annotation.Region
	labels *[256]annotation.Region // of the shared cut
	doubt  float64
}

// claimOf returns the pixels that the solve gave to o.
func (a *Answer) claimOf(o *project.Object) annotation.Region {
	if a.labels != nil {
		return a.labels[o.Label]
	}
	return a.claim
}

// A Cutter solves problems on one picture. observe, unless nil, is given each stage.
type Cutter func(ctx context.Context, p Problem, observe func(*segment.Stage)) *Answer

// NewCutter returns the Cutter for a picture. model may be nil.
func NewCutter(picture *segment.Picture, model *segment.Model) Cutter {
	return func(ctx context.Context, p Problem, observe func(*segment.Stage)) *Answer {
		options := p.Settings.Options()
		options.Observe, options.Model = observe, model
		a, start := &Answer{Problem: p, Learned: model != nil}, time.Now()
		if a.Err = a.solve(ctx, picture, options); errors.Is(a.Err, segment.ErrNoMarks) {
			a.Err = nil
		}
		a.Took = time.Since(start)
		return a
	}
}

func (a *Answer) solve(ctx context.Context, picture *segment.Picture, options segment.Options) (err error) {
	p := a.Problem
	if p.ID == Shared {
		if a.Result, err = picture.Segment(ctx, p.marks, options); err == nil {
			a.labels = annotation.Split(a.Result.Mask)
		}
		return err
	}
	object := segment.Object{Box: p.box, Strokes: p.marks.Strokes}
	if !p.base.Empty() {
		object.Base = p.base.Alpha()
	}
	instance, err := picture.SegmentObject(ctx, object, options)
	if err == nil {
		a.Result, a.claim, a.doubt = instance.Result, annotation.FromAlpha(instance.Claim), instance.Doubt
	}
	return err
}

// accept gives the answer to the objects that it decides. After a failure they
// keep the masks that they had.
func (a *Answer) accept(p *project.Project) {
	for i, o := range p.Objects {
		if Key(o) != a.Problem.ID {
			continue
		}
		o = p.Edit(i)
		if o.Due = false; a.Err != nil {
			continue
		}
		before := o.Reach()
		p.Settings.Model = a.Learned
		o.Mask, o.Claim, o.Doubt = a.maskOf(o), a.claimOf(o), a.doubt
		p.Unsettled = p.Unsettled.Union(before).Union(o.Reach())
	}
	if a.labels != nil && p.Marks.Base != nil {
		p.Ignore = a.labels[segment.Ignore]
	}
}

// maskOf returns o's mask until it is settled. What neighbours won before is
// left to them, so that their border does not flicker.
func (a *Answer) maskOf(o *project.Object) annotation.Region {
	if o.Given {
		return o.Exactly(a.claimOf(o))
	}
	return o.Exactly(a.claimOf(o).Subtract(o.Claim.Subtract(o.Mask)))
}
