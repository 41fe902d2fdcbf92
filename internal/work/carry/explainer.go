package carry

import (
	"context"
	"errors"
	"maps"
	"time"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// Why a carried frame has no stages to show.
var (
	ErrStale     = errors.New("this frame is out of date, so it has no solve to show until it is redone")
	ErrNeedModel = errors.New("this frame was carried with the learned model: turn that on to see its solve")
	ErrDiffers   = errors.New("these masks were carried by another version of Kerf or through other pictures, so their solve cannot be shown")
)

// An Explainer finds the stages of the solve that gave a carried frame its masks.
// They take megabytes and are not kept, so it carries to that frame again, and shows
// the stages only if they end in the very same masks.
// Its methods and callback all run on the owner's goroutine.
type Explainer struct {
	Pictures *Pictures
	Post     func(func())
	// Rest is how long a frame must be shown before its solve is begun.
	Rest     time.Duration
	OnAnswer func()

	// Result and Err are both nil until the answer has come.
	Result *segment.Result
	Err    error

	question question
	cancel   context.CancelFunc
	running  int
}

type question struct {
	carried *project.Carried
	basis   string
	model   *segment.Model
}

// Busy reports whether a goroutine is at work, even one that was told to stop.
func (e *Explainer) Busy() bool { return e.running > 0 }

// Working reports whether an answer is on its way.
func (e *Explainer) Working() bool { return e.cancel != nil }

// Stop forgets the question and its answer.
func (e *Explainer) Stop() {
	if e.cancel != nil {
		e.cancel()
	}
	e.question, e.cancel, e.Result, e.Err = question{}, nil, nil, nil
}

// Update follows the frame that p shows, and looks for its stages if they are wanted.
// model may be nil.
func (e *Explainer) Update(p *project.Project, model *segment.Model, wanted bool) {
	q := question{carried: p.Carried()}
	if q.carried == nil || !wanted {
		e.Stop()
		return
	}
	if q.basis = p.Sequence.Basis(p.At); q.carried.Settings.Model {
		q.model = model
	}
	if q == e.question {
		return
	}
	e.Stop()
	e.question = q
	if e.Err = check(p, model); e.Err == nil {
		e.start(p)
	}
}

func check(p *project.Project, model *segment.Model) error {
	switch carried := p.Carried(); {
	case carried.Basis != p.Sequence.Basis(p.At):
		return ErrStale
	case carried.Settings.Model && model == nil:
		return ErrNeedModel
	}
	return nil
}

func (e *Explainer) start(p *project.Project) {
	ctx, cancel := context.WithCancel(context.Background())
	q, pictures, rest := e.question, e.Pictures, e.Rest
	e.cancel = cancel
	e.running++
	go func() {
		var result *segment.Result
		err := wait(ctx, rest)
		if err == nil {
			result, err = Explain(ctx, p, pictures, q.model)
		}
		e.Post(func() {
			if e.running--; ctx.Err() == nil {
				e.Result, e.Err, e.cancel = result, err, nil
			}
			cancel()
			e.OnAnswer()
		})
	}()
}

// Explain returns the solve of the carried frame that p shows.
func Explain(ctx context.Context, p *project.Project, pictures *Pictures, model *segment.Model) (*segment.Result, error) {
	if err := check(p, model); err != nil {
		return nil, err
	}
	carried := p.Carried()
	j := job{sequence: p.Sequence, pictures: pictures, settings: carried.Settings, wanted: func(i int) bool { return i == p.At }}
	if carried.Settings.Model {
		j.model = model
	}
	var result *segment.Result
	if err := j.run(ctx, func(f *segment.Frame) { result = f.Result }); err != nil {
		return nil, err
	}
	if !maps.Equal(masksOf(result.Mask), carried.Masks) {
		return nil, ErrDiffers
	}
	return result, nil
}
