package segment

import (
	"cmp"
	"context"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
)

const (
	mostChoices = 3
	sameChoice  = 0.75 // the IoU from which two answers are one
	leastChoice = 16   // pixels
)

// A Choice is one of the things under a click.
type Choice struct {
	// Size is the [Object.Size] that gives it.
	Size int
	*Instance
}

// Ambiguous reports whether an object's only mark is one click, which may mean a sleeve, a shirt or a person.
func (object Object) Ambiguous() bool {
	return object.Box.Empty() && object.Base == nil && object.Scribbles == nil && !object.Shared && len(object.Strokes) == 1 &&
		object.Strokes[0].Label != 0 && !object.Strokes[0].Erase && object.Strokes[0].isClick()
}

func (s Stroke) isClick() bool {
	return isClick(rle.Split(paint(s.Bounds(), nil, []Stroke{s}))[s.Label+1])
}

// Choices returns up to three answers for an object that is [Object.Ambiguous], and one for any other.
// The likeliest comes first, and has Size 0.
func (p *Picture) Choices(ctx context.Context, object Object, o Options) ([]Choice, error) {
	object.Size = 0
	first, err := p.SegmentObject(ctx, object, o)
	if err != nil {
		return nil, err
	}
	area := rle.FromAlpha(first.Claim).Area()
	var others []Choice
	for _, size := range []int{area / 3, area / 10, 3 * area} {
		if object.Size = size; size >= leastChoice && object.Ambiguous() {
			in, err := p.SegmentObject(ctx, object, o)
			if err != nil {
				return nil, err
			}
			others = append(others, Choice{size, in})
		}
	}
	slices.SortStableFunc(others, func(a, b Choice) int { return cmp.Compare(a.Doubt, b.Doubt) })
	choices := []Choice{{0, first}}
	for _, other := range others {
		mask := rle.FromAlpha(other.Claim)
		if len(choices) < mostChoices && !slices.ContainsFunc(choices, func(c Choice) bool { return mask.IoU(rle.FromAlpha(c.Claim)) >= sameChoice }) {
			choices = append(choices, other)
		}
	}
	return choices, nil
}
