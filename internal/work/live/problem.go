package live

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"time"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// sharedCut stands for the objects that share a cut, where an object's ID is expected.
const sharedCut = -1

// A Problem is all that one solve on a picture depends on.
type Problem struct {
	key int
	// objects have only their marks. The first so many are solved, and the rest bear on them.
	objects  []project.Object
	solved   int
	Settings project.Settings // without the model, which is the Cutter's to know
}

// keyOf returns that of the problem that decides o.
func keyOf(o *project.Object) int {
	if o.SharesCut() {
		return sharedCut
	}
	return o.ID
}

// ProblemOf returns the problem that decides o, with the project's present settings.
func ProblemOf(p *project.Project, o *project.Object) Problem {
	problem := Problem{key: keyOf(o), Settings: p.Settings}
	problem.Settings.Model = ""
	add := func(o *project.Object) {
		problem.objects = append(problem.objects, project.Object{
			ID: o.ID, Label: o.Label, Box: o.Box, Lasso: o.Lasso, Marks: o.Marks, Given: o.Given, Base: o.Base, Snap: o.Snap, Shared: o.Shared,
			Size: o.Size, Avoid: o.Avoid,
		})
	}
	if problem.solved = 1; !o.SharesCut() {
		add(o)
	}
	near := segment.SnapWindow(o.Base.Bounds())
	for i := 0; i < len(p.Objects) && (o.Snap || o.SharesCut()); i++ {
		switch other := p.Objects[i]; {
		case o.SharesCut() && other.SharesCut():
			add(other)
			problem.solved = len(problem.objects)
		case o.Snap && other != o && other.Given && other.Base.Bounds().Overlaps(near):
			add(&project.Object{Given: true, Base: other.Base})
		}
	}
	if o.SharesCut() {
		slices.SortStableFunc(problem.objects, func(a, b project.Object) int { return a.Label - b.Label })
		add(&project.Object{Marks: p.Background, Shared: true})
	}
	return problem
}

// Same reports whether p and q are sure to have the same answer.
func (p Problem) Same(q Problem) bool { return reflect.DeepEqual(p, q) }

// An Answer is a finished solve.
type Answer struct {
	Problem Problem
	Result  *segment.Result // nil if Err is not, or if nothing was marked
	Err     error
	Took    time.Duration

	settings project.Settings
	claims   map[int]rle.Mask // by ID
	doubt    float64
}

// A Cutter solves problems on one picture. observe, unless nil, is given each stage.
type Cutter func(ctx context.Context, p Problem, observe func(*segment.Stage)) *Answer

// NewCutter returns the Cutter for a picture. model may be nil.
func NewCutter(picture *segment.Picture, model *segment.Model) Cutter {
	return func(ctx context.Context, p Problem, observe func(*segment.Stage)) *Answer {
		a, options, start := &Answer{Problem: p, settings: p.Settings, claims: map[int]rle.Mask{}}, p.Settings.Options(), time.Now()
		options.Observe, options.Model, a.settings.Model = observe, model, project.NameOf(model)
		inputs := make([]segment.Object, len(p.objects))
		for i := range inputs {
			inputs[i] = p.objects[i].Input()
		}
		instances, err := picture.SegmentObjects(ctx, inputs, options)
		for i := 0; err == nil && i < p.solved; i++ {
			a.Result, a.doubt, a.claims[p.objects[i].ID] = instances[i].Result, instances[i].Doubt, rle.FromAlpha(instances[i].Claim)
		}
		if a.Took = time.Since(start); !errors.Is(err, segment.ErrNoMarks) {
			a.Err = err
		}
		return a
	}
}

// Made reports whether this is the solve that gave o its claim.
func (a *Answer) Made(o *project.Object) bool {
	return a.Err == nil && a.settings == o.Settings && a.claims[o.ID].Equal(o.Claim)
}

// accept gives answers to the objects that they decide. After a failure those keep the masks that they had.
func accept(p *project.Project, answers []*Answer) {
	byKey := map[int]*Answer{}
	for _, a := range answers {
		byKey[a.Problem.key] = a
	}
	for i, o := range p.Objects {
		a := byKey[keyOf(o)]
		if a == nil {
			continue
		}
		o = p.Edit(i)
		if o.Due = false; a.Err != nil || o.Locked {
			continue
		}
		before := o.Reach()
		o.Mask, o.Claim, o.Doubt = a.maskOf(o), a.claims[o.ID], a.doubt
		if o.Settings = (project.Settings{}); o.IsCut() {
			o.Settings, p.Settings.Model = a.settings, a.settings.Model
		}
		p.Unsettled = p.Unsettled.Union(before).Union(o.Reach())
	}
}

// maskOf returns o's mask until it is settled. What neighbours won before is
// left to them, so that their border does not flicker.
func (a *Answer) maskOf(o *project.Object) rle.Mask {
	if o.Given && !o.Shared {
		return o.Exactly(a.claims[o.ID])
	}
	return o.Exactly(a.claims[o.ID].Subtract(o.Claim.Subtract(o.Mask)).Subtract(o.Spared))
}

// ID returns that of its first object.
func (p Problem) ID() int { return p.objects[0].ID }
