package segment

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// The values of [Object.Exact]. Zero leaves a pixel to the solve.
const (
	ExactOut = 1
	ExactIn  = 2
)

const (
	baseMargin = 0.5 // the surroundings kept around a mask to correct, as a share of its mean side
	clickReach = 256 // the first window around strokes with no box, in pixels each way
)

// Object is all that a person has said about one thing in a picture. All of it
// is in the picture's coordinates, and may overhang the picture.
type Object struct {
	// Box, unless it is the zero rectangle, holds the object. A stroke for the
	// object that leaves the box makes it grow.
	Box image.Rectangle
	// Strokes of label 0 are against the object, and all others are for it.
	Strokes []Stroke
	// Base, unless nil, is a mask to start from, in which any value but 0 is
	// the object. It takes the place of Box, and changes only near strokes.
	Base *image.Alpha
	// Exact, unless nil, holds pixels painted [ExactIn] or [ExactOut]. They
	// overrule the solve and the settling, and sway neither.
	Exact *image.Gray
}

// Instance is a solved object. Its masks hold 0 and 255, are cropped to the
// object, and may share their pixels, so they must not be changed.
type Instance struct {
	// Mask is the object, with its exact pixels.
	Mask *image.Alpha
	// Claim is what the solve alone gave. [Picture.Settle] needs nothing else
	// of a solve, so this is the mask to store.
	Claim *image.Alpha
	// Box is the object's box within the picture, grown by its strokes. It is
	// empty if no box was used.
	Box image.Rectangle
	// Result holds the stages, in the picture's coordinates.
	Result *Result
	// Doubt is that of [Result.Doubt], and 0 where nothing was solved.
	Doubt float64
}

// SegmentObject cuts out one object, whatever others there are. It looks only at
// the object's surroundings, so its cost does not depend on the picture's size,
// unless the model must find an object that has no box.
// A box alone gives the same pixels as it does in [Marks].
func (p *Picture) SegmentObject(ctx context.Context, object Object, o Options) (*Instance, error) {
	o, err := o.withDefaults()
	if err != nil {
		return nil, err
	}
	m := Marks{}
	if object.Box != (image.Rectangle{}) && object.Base == nil {
		m.Box = &object.Box
	}
	box, err := m.check(p.img.Rect)
	if err != nil {
		return nil, err
	}
	stroked, in := bitmap.Extent(object.stroked(p.img.Rect)), new(Instance)
	switch {
	case object.Base != nil:
		in.Result, err = p.correctBase(ctx, object, stroked, o)
	case m.Box != nil:
		in.Box = box.Union(stroked)
		marked := append(coreOfTinyBox(in.Box, 1), object.marked(windowFor(in.Box, nil, p.img.Rect))...)
		in.Result, err = inWindow(p.cutInBox(ctx, in.Box, []uint8{0, 1}, marked, o))
	case !stroked.Empty():
		in.Result, err = p.cutAroundStrokes(ctx, object, stroked, o)
	case object.Exact == nil && len(object.Strokes) == 0:
		err = ErrNoMarks
	default:
		in.Result = &Result{Mask: new(image.Gray)}
	}
	if err != nil {
		return nil, err
	}
	in.Claim = alphaOf(bitmap.Runs(in.Result.Mask))
	in.Mask = withExact(in.Claim, object.Exact, p.img.Rect)
	in.Doubt = in.Result.Doubt()
	return in, nil
}

// marked lists the pixels under the strokes: label 1 for the object and 0 against.
func (object Object) marked(bounds image.Rectangle) []bitmap.Run {
	strokes := slices.Clone(object.Strokes)
	for i := range strokes {
		strokes[i].Label = min(strokes[i].Label, 1)
	}
	return Marks{Strokes: strokes}.runs(bounds)
}

// stroked lists the pixels under the strokes for the object.
func (object Object) stroked(bounds image.Rectangle) []bitmap.Run {
	var reach image.Rectangle
	for _, s := range object.Strokes {
		if s.Label != 0 && !s.Erase {
			reach = reach.Union(s.reach())
		}
	}
	return having(object.marked(bounds.Intersect(reach)), 1)
}

func inWindow(s *solve, err error) (*Result, error) {
	if err != nil {
		return nil, err
	}
	return s.result(s.mask(s.Window)), nil
}

// correctBase corrects a mask in a window around it and the strokes for it.
func (p *Picture) correctBase(ctx context.Context, object Object, stroked image.Rectangle, o Options) (*Result, error) {
	loaded := runsOfAlpha(object.Base, p.img.Rect)
	around := bitmap.Extent(loaded).Union(stroked)
	if around.Empty() {
		return &Result{Mask: new(image.Gray)}, nil
	}
	window := around.Inset(-max(minMargin, int(baseMargin*float32(around.Dx()+around.Dy())/2))).Intersect(p.img.Rect)
	mask := image.NewGray(window)
	for _, r := range loaded {
		numeric.Fill(r.In(mask), 1)
	}
	return p.repair(ctx, mask, false, window, object.marked(window), o)
}

// cutAroundStrokes finds an object of unknown size: the window doubles for as
// long as the object comes near its rim. The model finds it in the whole picture.
func (p *Picture) cutAroundStrokes(ctx context.Context, object Object, stroked image.Rectangle, o Options) (*Result, error) {
	for reach := max(clickReach, stroked.Dx(), stroked.Dy()); ; reach *= 2 {
		window := stroked.Inset(-reach).Intersect(p.img.Rect)
		if o.Model != nil {
			window = p.img.Rect
		}
		result, err := inWindow(p.cutByStrokes(ctx, window, []uint8{0, 1}, object.marked(window), o))
		if err != nil || bitmap.Extent(bitmap.Runs(result.Mask)).Inset(-reach/2).Intersect(p.img.Rect).In(window) {
			return result, err
		}
	}
}
