package decoder

import (
	"image"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
)

// An encoding is a window on a picture, stretched to a square.
type encoding struct {
	*Crop
	window image.Rectangle
	rgb    []float32
}

func (n *layers) encode(picture *image.NRGBA, window image.Rectangle, tokens []float32) encoding {
	rgb := model.Stretch(picture, window, n.Side, n.Side)
	return encoding{n.See(rgb, tokens), window, rgb}
}

func (e encoding) Answer(p model.Prompt) *model.Odds {
	side := e.network.Side
	odds := &model.Odds{Window: e.window, Side: side, Values: e.Odds([3][]float32{
		boxPlane(p.Box, e.window, side), markPlane(p.For, e.window, side), markPlane(p.Against, e.window, side),
	})}
	if p.For.Empty() && p.Against.Empty() && float32(p.Box.Dx()*p.Box.Dy()) > bareBox*float32(e.window.Dx()*e.window.Dy()) {
		tellGround(odds.Values, e.rgb, side)
	}
	return odds
}

// boxPlane returns the share of each cell that a box covers.
func boxPlane(box, window image.Rectangle, side int) []float32 {
	cover := func(lo, hi, pixels, cell int) float32 {
		return float32(max(0, min(hi*side, (cell+1)*pixels)-max(lo*side, cell*pixels))) / float32(pixels)
	}
	plane, box := make([]float32, side*side), box.Sub(window.Min)
	for i := range plane {
		plane[i] = cover(box.Min.X, box.Max.X, window.Dx(), i%side) * cover(box.Min.Y, box.Max.Y, window.Dy(), i/side)
	}
	return plane
}

// markPlane sets the cells whose centres are marked, and at least one for each run.
func markPlane(marks rle.Mask, window image.Rectangle, side int) []float32 {
	cells := func(lo, hi, pixels int) (from, to int) {
		if from, to = (2*lo*side+pixels)/(2*pixels), (2*hi*side+pixels)/(2*pixels); from == to {
			from = (lo + hi) * side / (2 * pixels)
			to = from + 1
		}
		return from, to
	}
	plane := make([]float32, side*side)
	for _, r := range marks.Clip(window).Runs() {
		b := r.Bounds().Sub(window.Min)
		x0, x1 := cells(b.Min.X, b.Max.X, window.Dx())
		for y, y1 := cells(b.Min.Y, b.Max.Y, window.Dy()); y < y1; y++ {
			for x := x0; x < x1; x++ {
				plane[y*side+x] = 1
			}
		}
	}
	return plane
}
