package segment

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/rle"
)

// The values of [Object.Exact] and [Object.Scribbles]. Zero says nothing of a pixel.
const (
	ExactOut, MarkAgainst = 1, 1
	ExactIn, MarkFor      = 2, 2
)

// Object is all that a person has said about one thing in a picture. All of it
// is in the picture's coordinates, and may overhang the picture.
type Object struct {
	// Box, unless it is the zero rectangle, holds the object. A mark for the
	// object that leaves the box makes it grow.
	Box image.Rectangle
	// Lasso, unless nil, is a polygon within Box that holds the object, such as a turned box.
	Lasso []image.Point
	// Scribbles, unless nil, holds pixels marked [MarkFor] or [MarkAgainst].
	Scribbles *image.Gray
	// Strokes lie over them. Those of label 0 are against the object, and all others are for it.
	Strokes []Stroke
	// Size, unless 0, is roughly its area in pixels. It chooses among the things under a lone click: see [Picture.Choices].
	Size int
	// Avoid, unless nil, is the masks of its neighbours. They are a hint, which the picture and the marks may overrule.
	Avoid *image.Alpha
	// Spared, unless nil, is pixels that it leaves to any other object that claims them. An editor puts the masks of
	// finished neighbours here, so that mending one object takes nothing from another.
	Spared *image.Alpha
	// Exact, unless nil, holds pixels painted [ExactIn] or [ExactOut]. They
	// overrule the solve and the settling, and sway neither.
	Exact *image.Gray

	// Base, unless nil, is a mask to start from, in which any value from 128 is the object. It
	// takes the place of Box, and changes only near marks, and inside Within unless that is zero.
	Base   *image.Alpha
	Within image.Rectangle
	// Snap moves the edges of Base to those of the picture, with regard to the other objects that have one.
	Snap bool

	// Shared makes it a label of the one map that divides the picture, behind all other objects.
	// Those with no Base share one cut, in which a mark against any is background.
	Shared bool
	// Label is its value in a label map and in the stages. If it is 0, it gets the lowest that is free.
	Label int
}

// Instance is a solved object. Its masks hold 0 and 255, are cropped to the
// object, and may share their pixels, so they must not be changed.
type Instance struct {
	// Mask is the object, with its exact pixels.
	Mask *image.Alpha
	// Claim is what the solve alone gave. [Picture.Settle] needs nothing else
	// of a solve, so this is the mask to store.
	Claim *image.Alpha
	// Box is the object's box within the picture, grown by its marks. It is
	// empty if no box was used.
	Box image.Rectangle
	// Result holds the stages, in the picture's coordinates.
	Result *Result
	// Doubt is that of [Result.Doubt], and 0 where nothing was solved.
	Doubt float64
}

// SegmentObject is [Picture.SegmentObjects] for one object, whatever others there are.
func (p *Picture) SegmentObject(ctx context.Context, object Object, o Options) (*Instance, error) {
	instances, err := p.SegmentObjects(ctx, []Object{object}, o)
	if err != nil {
		return nil, err
	}
	return instances[0], nil
}

// SegmentObjects solves the objects, on all cores, and settles them. One with a box or a mask
// costs the same in a picture of any size. Several goroutines may call o.Observe at once.
// Past [MaxLabels] objects, each Result holds only Nodes and Warnings, to spare memory.
func (p *Picture) SegmentObjects(ctx context.Context, objects []Object, o Options) ([]*Instance, error) {
	o, err := o.withDefaults()
	if err != nil {
		return nil, err
	} else if p.img.Rect.Empty() {
		return nil, errNoPixels
	}
	cuts, instances, claims := cutsOf(objects), make([]*Instance, len(objects)), make([]*image.Alpha, len(objects))
	errs := make([]error, len(cuts))
	parallel.For(len(cuts), 1, func(c, _ int) {
		var members []Object
		for _, i := range cuts[c] {
			members = append(members, objects[i])
		}
		var found []*Instance
		if errs[c] = ctx.Err(); !slices.ContainsFunc(members, Object.hasMarks) {
			errs[c] = ErrNoMarks
		} else if errs[c] == nil {
			found, errs[c] = p.cut(ctx, members, objects, o)
		}
		for n := 0; errs[c] == nil && n < len(found); n++ {
			if len(objects) > MaxLabels {
				found[n].Result = &Result{Nodes: found[n].Result.Nodes, Warnings: found[n].Result.Warnings}
			}
			instances[cuts[c][n]], claims[cuts[c][n]] = found[n], found[n].Claim
		}
	})
	for c, err := range errs {
		if err != nil && len(cuts) > 1 {
			return nil, fmt.Errorf("object %d: %w", cuts[c][0]+1, err)
		} else if err != nil {
			return nil, err
		}
	}
	masks, err := p.Settle(ctx, objects, claims, p.img.Rect)
	for i, mask := range masks {
		instances[i].Mask = mask
	}
	return instances, err
}

// cutsOf lists the objects of each cut.
func cutsOf(objects []Object) (cuts [][]int) {
	shared := -1
	for i, object := range objects {
		switch {
		case !object.Shared || object.Base != nil:
			cuts = append(cuts, []int{i})
		case shared < 0:
			shared, cuts = len(cuts), append(cuts, []int{i})
		default:
			cuts[shared] = append(cuts[shared], i)
		}
	}
	return cuts
}

func (object Object) hasMarks() bool {
	return object.Box != image.Rectangle{} || object.Base != nil || object.Exact != nil || object.Scribbles != nil || len(object.Strokes) > 0
}

// freeLabel returns the object's label in a solve that has some already.
func (object Object) freeLabel(taken []uint8) uint8 {
	label := uint8(max(object.Label-1, 0)%(Ignore-1) + 1)
	for slices.Contains(taken, label) {
		label = label%(Ignore-1) + 1
	}
	return label
}

// marked returns the pixels within bounds that are marked for the object, or against it.
func (object Object) marked(side uint8, bounds image.Rectangle) rle.Mask {
	var reach image.Rectangle
	if object.Scribbles != nil {
		reach = object.Scribbles.Rect
	}
	strokes := slices.Clone(object.Strokes)
	for i, s := range strokes {
		if strokes[i].Label = min(s.Label, 1); !s.Erase && strokes[i].Label+1 == side {
			reach = reach.Union(s.Bounds())
		}
	}
	return rle.Split(paint(reach.Intersect(bounds), object.Scribbles, strokes))[side]
}
