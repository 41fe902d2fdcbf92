package segment

import (
	"cmp"
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/unary"
)

// The surroundings kept round a mask, as a share of its mean side.
const (
	correctionMargin = 0.5
	// emptyMargin, in pixels, is for strokes that begin a mask, whose size nothing tells.
	emptyMargin = 256
)

// mend snaps an object's mask to the picture if asked, and then corrects it where marks contradict it.
func (p *Picture) mend(ctx context.Context, object Object, all []Object, o Options) (*Instance, error) {
	mask, result := rle.FromAlpha(object.Base).Clip(p.img.Rect), &Result{Mask: new(image.Gray)}
	labels, own := []uint8{0, object.freeLabel(nil)}, object.marked(MarkFor, p.img.Rect)
	change := func(to rle.Mask) {
		within := cmp.Or(object.Within, p.img.Rect)
		mask = mask.Subtract(rle.FromRect(within.Intersect(mask.Bounds()))).Union(to.Clip(within))
	}
	if object.Snap && !mask.Empty() {
		s, err := p.snap(ctx, mask, labels, all, o)
		if err != nil {
			return nil, err
		}
		// A speck does not vanish.
		result = s.result()
		if found := rle.Split(result.Mask); !found[labels[1]].Empty() {
			change(found[labels[1]])
		}
	}

	window := padded(mask.Bounds().Union(own.Bounds()), correctionMargin).Intersect(p.img.Rect)
	if mask.Empty() {
		window = own.Bounds().Inset(-emptyMargin).Intersect(p.img.Rect)
	}
	against := object.marked(MarkAgainst, window)
	if wrong := []rle.Mask{against.Intersect(mask), own.Subtract(mask)}; !wrong[0].Empty() || !wrong[1].Empty() {
		known := seeds.New(p.graph(window, window), labels, p.transparent, against, own)
		terms, open := unary.Correct(known, mask, wrong)
		s, err := anneal(ctx, known, terms, nil, o)
		if err != nil {
			return nil, err
		}
		result = s.result()
		found := rle.Split(result.Mask)[labels[1]]
		lost, gained := mask.Subtract(found).Intersect(open[0]), found.Subtract(mask).Intersect(open[1])
		change(mask.Subtract(joinedTo(lost, wrong[0])).Union(joinedTo(gained, wrong[1])))
		mask = mask.Subtract(against).Union(own)
	}
	return &Instance{Claim: mask.Alpha(), Result: result, Doubt: result.Doubt()}, nil
}

// joinedTo returns the pieces of a change that hold one of the marks which asked for it.
func joinedTo(change, marks rle.Mask) rle.Mask {
	return marks.Union(slices.DeleteFunc(change.Union(marks).Pieces(), func(piece rle.Mask) bool { return piece.Intersect(marks).Empty() })...)
}
