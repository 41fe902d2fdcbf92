// Package tracker is the network that follows objects with no download. It lays out what optical
// flow and an object's remembered looks say of each cell of a window, and a small U-Net, which
// was trained on synthetic motion, weighs that evidence.
package tracker

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
)

const (
	// Side is that of the grid over a window.
	Side = 96
	// A window is the object's box with so much of its mean side round it, and so many pixels.
	margin, leastMargin = 0.35, 10
	// Under this score, the object is also sought elsewhere.
	unsure = 0.6
)

// BuiltIn has the embedded weights.
var BuiltIn = Tracker{Answer: func(_ model.Target, _ image.Rectangle, evidence []float32) []float32 {
	return embedded().odds(evidence)
}}

// A Tracker turns the evidence in a window into log-odds by Answer, which the training replaces to see that evidence.
type Tracker struct {
	Answer func(t model.Target, window image.Rectangle, evidence []float32) []float32
}

// Traits implements [model.Tracker].
func (Tracker) Traits() model.Traits {
	return model.Traits{Name: "motion and looks", Weight: 1, Blur: 1.1}
}

// See implements [model.Tracker].
func (t Tracker) See(before, frame *image.NRGBA) model.View { return view{t, before, frame} }

type view struct {
	Tracker
	before, frame *image.NRGBA
}

func (v view) window(box image.Rectangle) image.Rectangle {
	return box.Inset(-leastMargin - int(margin*float32(box.Dx()+box.Dy())/2)).Intersect(v.frame.Rect)
}

func (v view) Remember(_ context.Context, mask rle.Mask) (model.Memory, error) {
	window := v.window(mask.Bounds())
	return remember(kernel.Halve(crop(v.frame, window)), window, mask), nil
}

// Find looks where the object is expected, and failing that where its colours have turned up.
func (v view) Find(ctx context.Context, t model.Target) (model.Sighting, error) {
	window := v.window(t.Box)
	found := v.look(t, window, t.Motion)
	if found.Score < unsure {
		if at, seen := search(v.before, v.frame, t); seen && !at.In(t.Box) {
			if other := v.look(t, v.window(t.Box.Add(at.Sub(centre(t.Box)))), image.Point{}); other.Score > max(found.Score, unsure) {
				found = other
			}
		}
	}
	return found, ctx.Err()
}

// look compares a window with the one in the frame before from which it would have come by a motion.
func (v view) look(t model.Target, window image.Rectangle, motion image.Point) model.Sighting {
	now := crop(v.frame, window)
	small, earlier := kernel.Halve(now), model.Within(window.Sub(motion), v.frame.Rect)
	odds := &model.Odds{Window: window, Side: Side, Closed: true, Values: v.Answer(t, window, gather(t, window, earlier, now, small, crop(v.before, earlier)))}
	return model.Sighting{Odds: odds, Score: odds.Sureness(), Remember: func(_ context.Context, mask rle.Mask) (model.Memory, error) {
		return remember(small, window, mask), nil
	}}
}

// crop stretches a window to twice the grid's side.
func crop(picture *image.NRGBA, window image.Rectangle) *image.NRGBA {
	const n = 4 * Side * Side
	rgb, img := model.Stretch(picture, window, 2*Side, 2*Side), image.NewNRGBA(image.Rect(0, 0, 2*Side, 2*Side))
	for i := range n {
		*(*[4]uint8)(img.Pix[4*i:]) = [4]uint8{uint8(255*rgb[i] + 0.5), uint8(255*rgb[n+i] + 0.5), uint8(255*rgb[2*n+i] + 0.5)}
	}
	return img
}

// remember keeps the grid's colours, with the object's share of each cell as alpha.
func remember(cells *image.NRGBA, window image.Rectangle, mask rle.Mask) model.Memory {
	data := slices.Clone(cells.Pix)
	for i, share := range model.Cover(mask, window, Side) {
		data[4*i+3] = uint8(255*min(share, 1) + 0.5)
	}
	return model.Memory{Window: window, Data: data}
}

// recall is the reverse of remember.
func recall(m model.Memory) (cells *image.NRGBA, mask plane) {
	cells, mask = image.NewNRGBA(image.Rect(0, 0, Side, Side)), newPlane()
	copy(cells.Pix, m.Data)
	for i := range mask {
		mask[i], cells.Pix[4*i+3] = float32(cells.Pix[4*i+3])/255, 0
	}
	return cells, mask
}

func centre(r image.Rectangle) image.Point { return r.Min.Add(r.Max).Div(2) }
