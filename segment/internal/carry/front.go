// Package carry takes masks from one frame of a sequence to the next. It says
// where to look for each object, what speaks for it there, and how far the
// outcome is in doubt. The cut itself is the caller's.
//
// Scores are log-odds against the background.
package carry

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/model/encoder"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/evidence"
	"github.com/kerf-cut/kerf/segment/internal/learned"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

// A Front is all that is known at one frame, on the way from a key frame. It
// does not change once made, and holds only what encoding/gob can write.
type Front struct {
	Outcome
	Objects []Object
	Soft    []Soft
}

// An Outcome is a frame's mask, and the drift of each label.
type Outcome struct {
	Runs  []bitmap.Run // without the background
	Drift map[uint8]float32
}

// A Frame is a picture, with its corner at the origin.
type Frame struct {
	Picture     *image.NRGBA
	Transparent func(window image.Rectangle) []bitmap.Run
}

// A Problem is one multiway cut among neighbouring objects.
type Problem struct {
	Seeds *seeds.Seeds
	Unary *evidence.Unary
	Edges *learned.Map // says where the outlines run, more finely than the regions
}

// An Answer is a problem's cut.
type Answer struct {
	Soft, Hard []float32   // the regions' p at the first β, and at the last
	Mask       *image.Gray // of the window
}

// A Carrier makes fronts.
type Carrier struct {
	Encoder *encoder.Encoder // or nil
}

// Start returns the front at a key frame, whose mask holds objects and background alone.
func (c Carrier) Start(ctx context.Context, frame Frame, mask *image.Gray) (*Front, error) {
	runs := bitmap.Runs(mask)
	f := &Front{Outcome: Outcome{Runs: objectRuns(mask)}}
	parts := pieces(f.Runs)
	for label, s := range shapes(f.Runs) {
		if s.area > 0 {
			o := Object{Label: uint8(label), Scattered: scattered(parts[uint8(label)])}
			o.place(s)
			f.Objects = append(f.Objects, o)
		}
	}
	for _, g := range groups(f.Objects, frame.Picture.Rect) {
		v, err := c.look(ctx, frame, g)
		if err != nil {
			return nil, err
		}
		shares := v.Shares(runs)
		for j, o := range g.objects {
			o.Keys = []Memory{v.memorise(o, j+1, shares, keyExemplars)}
		}
	}
	return f, nil
}

// Meeting returns the front at a key frame, with what it can learn from the one
// at the key frame ahead: how the objects look there, and which are yet to come.
func (f *Front) Meeting(ahead *Front) *Front {
	met := &Front{Outcome: f.Outcome, Objects: slices.Clone(f.Objects)}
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
	// Key is the key frame that the front set out from.
	Key     Frame
	KeyMask *image.Gray
	// Other, unless nil, is what the front from the other side found in To.
	Other *Outcome
	// Cut solves each problem in turn.
	Cut func(Problem) (Answer, error)
}

// Advance returns the front at the next frame, and that frame's mask.
func (c Carrier) Advance(ctx context.Context, f *Front, step Step) (*Front, *image.Gray, error) {
	bounds := step.To.Picture.Rect
	next := &Front{Objects: slices.Clone(f.Objects)}
	before := past{f.mask(bounds), f.Soft}
	var other *image.Gray
	if step.Other != nil {
		other = step.Other.mask(bounds)
	}
	if regroup(next.Objects, f.Runs, before.mask) {
		before.soft = nil
	}
	predict(next.Objects, before.mask, step)

	mask := image.NewGray(bounds)
	for _, g := range groups(next.Objects, bounds) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		scene, err := c.weigh(ctx, step, g, before, other)
		if err != nil {
			return nil, nil, err
		}
		answer, err := step.Cut(scene.problem())
		if err != nil {
			return nil, nil, err
		}
		found := objectRuns(answer.Mask)
		for _, r := range found {
			// Windows overlap only where a crowd was split, and then the first cut wins.
			for x, row := 0, r.In(mask); x < len(row); x++ {
				if row[x] == 0 {
					row[x] = r.Value
				}
			}
		}
		scene.learn(answer, shapes(found))
		next.Soft = append(next.Soft, newSoft(scene.Seeds, answer.Soft))
	}
	next.Runs, next.Drift = objectRuns(mask), map[uint8]float32{}
	for _, o := range next.Objects {
		next.Drift[o.Label] = o.Drift
	}
	return next, mask, nil
}

func (o *Outcome) mask(bounds image.Rectangle) *image.Gray {
	mask := image.NewGray(bounds)
	for _, r := range o.Runs {
		numeric.Fill(r.In(mask), r.Value)
	}
	return mask
}

func objectRuns(mask *image.Gray) []bitmap.Run {
	return slices.Clone(slices.DeleteFunc(bitmap.Runs(mask), func(r bitmap.Run) bool { return r.Value == 0 }))
}
