package decoder

import (
	"image"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/model"
)

// An encoding is a window on a picture, stretched to a square. The network errs otherwise in a mirror, so it looks there too.
type encoding struct {
	plain, mirror *Crop
	window        image.Rectangle
	rgb           []float32
}

func (n *layers) encode(picture *image.NRGBA, window image.Rectangle, tokens []float32) encoding {
	e := encoding{window: window, rgb: model.Stretch(picture, window, n.Side, n.Side)}
	var both sync.WaitGroup
	both.Go(func() { e.mirror = n.See(mirrored(e.rgb, n.Side), mirrored(tokens, n.Side/Cell)) })
	e.plain = n.See(e.rgb, tokens)
	both.Wait()
	return e
}

func mirrored(planes []float32, width int) []float32 {
	planes = slices.Clone(planes)
	for row := range slices.Chunk(planes, width) {
		slices.Reverse(row)
	}
	return planes
}

func (e encoding) Answer(p model.Prompt) *model.Odds {
	side := e.plain.network.Side
	odds, other, marks := &model.Odds{Window: e.window, Side: side}, model.Odds{}, marksOf(p, e.window, side)
	var both sync.WaitGroup
	both.Go(func() {
		turned := marks
		for i, plane := range marks {
			turned[i] = mirrored(plane, side)
		}
		other.Values, other.Score = e.mirror.Odds(turned)
	})
	odds.Values, odds.Score = e.plain.Odds(marks)
	both.Wait()
	for i, v := range mirrored(other.Values, side) {
		odds.Values[i] = (odds.Values[i] + v) / 2
	}
	if odds.Score = (odds.Score + other.Score) / 2; p.For.Empty() && p.Against.Empty() && isBare(marks[inRegion], odds.Values, side) {
		tellGround(odds.Values, e.rgb, side)
	}
	return odds
}
