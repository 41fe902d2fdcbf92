package live

import (
	"context"
	"errors"
	"image"
	"maps"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// Why a mask has no stages to show.
var (
	ErrStale     = errors.New("this frame is out of date, so it has no solve to show until it is redone")
	ErrNeedModel = errors.New("this was cut with a model that is off: turn it on to see the solve")
	ErrDiffers   = errors.New("solving this again gives another mask, as after an update of Kerf, so the solve that made it cannot be shown")
)

// modelFor returns the model that some settings name, given the one that is on.
func modelFor(ctx context.Context, s project.Settings, on *segment.Model) (*segment.Model, error) {
	if s.Model == "" {
		return nil, nil
	} else if on != nil {
		if m, err := on.As(ctx, segment.ModelKind(s.Model)); err == nil {
			return m, nil
		}
	}
	return nil, ErrNeedModel
}

// Replay returns the solve that gave a finished object its claim. Stages take megabytes and are not stored, so
// it solves again with the object's own settings, and returns the result only if that ends in the very same pixels.
func Replay(ctx context.Context, picture *segment.Picture, on *segment.Model, p *project.Project, o *project.Object) (*segment.Result, error) {
	model, err := modelFor(ctx, o.Settings, on)
	if err != nil || !o.IsCut() {
		return nil, err
	}
	problem := ProblemOf(p, o)
	problem.Settings = o.Settings
	a := NewCutter(picture, model)(ctx, problem, nil)
	if a.Err == nil && !a.Made(o) {
		return nil, ErrDiffers
	}
	return a.Result, a.Err
}

// Rival returns the object that o has most pixels to divide with in a cut, or nil.
func Rival(p *project.Project, o *project.Object) (rival *project.Object) {
	most := 0
	for _, other := range p.Objects {
		if both := other.Claim.Intersect(o.Claim).Area(); other.ID != o.ID && both > most && !o.Given && !o.Shared && !other.Given && !other.Shared {
			rival, most = other, both
		}
	}
	return rival
}

// replayOverlap returns the cut between two objects, in which the earlier of the project has label 1.
func replayOverlap(ctx context.Context, picture *segment.Picture, p *project.Project, a, b *project.Object) (*segment.Result, error) {
	if p.Index(a.ID) > p.Index(b.ID) {
		a, b = b, a
	}
	return picture.Overlap(ctx, [2]segment.Object{a.Input(), b.Input()}, [2]*image.Alpha{a.Claim.Alpha(), b.Claim.Alpha()})
}

// replayFrame propagates to the frame that p shows once more.
func replayFrame(ctx context.Context, pictures *Pictures, on *segment.Model, p *project.Project) (result *segment.Result, err error) {
	stored := p.Propagated()
	model, err := modelFor(ctx, stored.Settings, on)
	if stored.Basis != p.Sequence.Basis(p.At) {
		return nil, ErrStale
	} else if err == nil {
		err = pictures.propagate(ctx, p.Sequence, stored.Settings, model, func(i int) bool { return i == p.At }, func(f *segment.Frame) { result = f.Result })
	}
	if err == nil && !maps.Equal(masksOf(result.Mask), stored.Masks) {
		return nil, ErrDiffers
	}
	return result, err
}
