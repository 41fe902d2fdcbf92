// Package track takes masks from one frame of a sequence to the next. It says
// where to look for each object, what speaks for it there, and how far the
// outcome is in doubt. The cut itself is the caller's.
//
// Scores are log-odds against the background.
package track

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/unary"
)

// A State is all that is known at one frame, on the way from a key frame. It
// does not change once made, and holds only what encoding/gob can write.
type State struct {
	Outcome
	Objects []Object
	Soft    []Soft
}

// An Outcome is a frame's mask, and the drift of each label.
type Outcome struct {
	Masks map[uint8][]rle.Run
	Drift map[uint8]float32
}

// A Frame is a picture, with its corner at the origin.
type Frame struct {
	Picture     *image.NRGBA
	Transparent rle.Mask
}

// A Problem is one multiway cut among neighbouring objects.
type Problem struct {
	Seeds *seeds.Seeds
	Terms *unary.Sum
	Edges unary.Belief // says where the outlines run, more finely than the regions
}

// An Answer is a problem's cut.
type Answer struct {
	Soft, Hard []float32   // the regions' p at the first β, and at the last
	Mask       *image.Gray // of the window
}

// A Tracker makes states.
type Tracker struct {
	Small    model.Network
	Embedder model.Embedder // or nil
}

// Start returns the pass at a key frame, whose mask holds objects and background alone.
func (c Tracker) Start(ctx context.Context, frame Frame, mask *image.Gray) (*State, error) {
	f, masks := &State{Outcome: outcomeOf(mask)}, rle.Split(mask)
	for label, m := range masks {
		if !m.Empty() {
			o := Object{Label: uint8(label), Scattered: scattered(pieces(m))}
			o.place(m)
			f.Objects = append(f.Objects, o)
		}
	}
	for _, g := range groups(f.Objects, frame.Picture.Rect) {
		v, err := c.look(ctx, frame, g)
		if err != nil {
			return nil, err
		}
		var own []rle.Mask
		for _, o := range g.objects {
			own = append(own, masks[o.Label])
		}
		shares := v.Shares(own...)
		for j, o := range g.objects {
			o.Keys = []Memory{v.memorise(o, j+1, shares, keyExemplars)}
		}
	}
	return f, nil
}

// Meeting returns the pass at a key frame, with what it can learn from the one
// at the key frame ahead: how the objects look there, and which are yet to come.
func (f *State) Meeting(ahead *State) *State {
	met := &State{Outcome: f.Outcome, Objects: slices.Clone(f.Objects)}
	for _, other := range ahead.Objects {
		if i := slices.IndexFunc(met.Objects, func(o Object) bool { return o.Label == other.Label }); i >= 0 {
			met.Objects[i].Keys = slices.Concat(met.Objects[i].Keys, other.Keys)
		} else {
			other.Hidden, other.Drift = 1, 1
			met.Objects = append(met.Objects, other)
		}
	}
	slices.SortFunc(met.Objects, func(a, b Object) int { return int(a.Label) - int(b.Label) })
	return met
}

// A Step leads from one frame to the next.
type Step struct {
	From, To Frame
	// Key is the key frame that the pass set out from.
	Key     Frame
	KeyMask *image.Gray
	// Other, unless nil, is what the pass from the other side found in To.
	Other *Outcome
}

// An Advance is a step under way. Its caller solves each Problem, and gives it the answer.
type Advance struct {
	Mask *image.Gray // of the frame, so far

	tracker Tracker
	step    Step
	next    *State
	before  past
	other   *image.Gray
	groups  []group // that are yet to be cut
	scene   *scene
}

// Advance begins the step to the next frame.
func (c Tracker) Advance(f *State, step Step) *Advance {
	bounds := step.To.Picture.Rect
	a := &Advance{Mask: image.NewGray(bounds), tracker: c, step: step, next: &State{Objects: slices.Clone(f.Objects)}, before: past{f.mask(bounds), f.Soft}}
	if step.Other != nil {
		a.other = step.Other.mask(bounds)
	}
	if regroup(a.next.Objects, a.before.mask) {
		a.before.soft = nil
	}
	predict(a.next.Objects, a.before.mask, step)
	a.groups = groups(a.next.Objects, bounds)
	return a
}

// Problem returns the next cut, or nil after the last.
func (a *Advance) Problem(ctx context.Context) (p *Problem, err error) {
	if len(a.groups) == 0 || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if a.scene, err = a.tracker.weigh(ctx, a.step, a.groups[0], a.before, a.other); err != nil {
		return nil, err
	}
	a.groups = a.groups[1:]
	return new(a.scene.problem()), nil
}

// Accept takes the answer to the last Problem.
func (a *Advance) Accept(answer Answer) {
	// Windows overlap only where a crowd was split, and then the first cut wins.
	found, taken := rle.Split(answer.Mask), rle.Mask{}.Union(rle.Split(a.Mask.SubImage(answer.Mask.Rect).(*image.Gray))[:]...)
	for label, m := range found {
		m.Subtract(taken).Paint(a.Mask, uint8(label))
	}
	a.scene.learn(answer, found)
	a.next.Soft = append(a.next.Soft, newSoft(a.scene.Seeds, answer.Soft))
}

// State returns what is known once every problem is answered.
func (a *Advance) State() *State {
	a.next.Outcome = outcomeOf(a.Mask)
	for _, o := range a.next.Objects {
		a.next.Drift[o.Label] = o.Drift
	}
	return a.next
}

func (o *Outcome) mask(bounds image.Rectangle) *image.Gray {
	mask := image.NewGray(bounds)
	for label, runs := range o.Masks {
		for _, r := range runs {
			numeric.Fill(r.In(mask), label)
		}
	}
	return mask
}

func outcomeOf(mask *image.Gray) Outcome {
	o := Outcome{map[uint8][]rle.Run{}, map[uint8]float32{}}
	for label, m := range rle.Split(mask) {
		if !m.Empty() {
			o.Masks[uint8(label)] = m.Runs()
		}
	}
	return o
}
