package segment

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/catalog"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/unary"
)

const (
	maskSide = 256 // of the grid on which a network is shown a mask
	// The network moves an outline by a cell or two, so it is asked so many times. A good outline drifts a little
	// meanwhile, and keeps the first answer.
	snapRounds, snapDrift = 6, 1.1
)

// shift returns by about how many cells an outline has moved.
func shift(from, to *model.Odds) float32 {
	was, is := (&model.Odds{Side: to.Side, Values: from.On(to.Window, to.Side)}).Above(0), to.Above(0)
	return float32(was.Differences(is).Area()) / float32(4*len(is.Runs())+1)
}

// SnapWindow returns the area in which a mask with these bounds is snapped. Objects outside it have no bearing on that.
func SnapWindow(bounds image.Rectangle) image.Rectangle { return padded(bounds, 2*boxMargin) }

// snap cuts a mask again where a network sees its outline. It takes nothing from the masks that other objects start from.
func (p *Picture) snap(ctx context.Context, mask rle.Mask, labels []uint8, all []Object, o Options) (*solve, error) {
	n := catalog.Sharpener
	window := n.Window(mask.Bounds(), p.img.Rect).Intersect(SnapWindow(mask.Bounds()))
	e, err := p.encode(ctx, n, window)
	if err != nil {
		return nil, err
	}
	given := &model.Odds{Window: window, Side: maskSide, Values: model.Cover(mask, window, maskSide)}
	for i, share := range given.Values {
		given.Values[i] = model.Never * (1 - 2*share)
	}
	once := e.Answer(model.Prompt{Prior: given})
	odds := once
	for range snapRounds - 1 {
		odds = e.Answer(model.Prompt{Prior: odds})
	}
	if shift(given, odds) < snapDrift {
		odds = once
	}
	beliefs := []unary.Belief{{Traits: n.Traits(), Odds: []*model.Odds{nil, odds}}}
	beliefs[0].Weight = 1 // since it is alone
	var others []rle.Mask
	for _, object := range all {
		if object.Base != nil && object.Base.Rect.Overlaps(window) {
			others = append(others, rle.FromAlpha(object.Base.SubImage(window).(*image.Alpha)))
		}
	}
	known := seeds.New(p.graph(window, window), labels, p.transparent.Clip(window).Union(others...).Subtract(mask))
	return anneal(ctx, known, unary.Snap(known, beliefs), beliefs, o)
}
