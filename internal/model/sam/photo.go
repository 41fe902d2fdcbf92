package sam

import (
	"context"
	"image"
	"runtime"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
)

const (
	// photoSide is that to which a photo is stretched, as in the training.
	photoSide = 1024
	// An area that spans fewer cells than this is seen in a part of the picture, where that has the pixels for it.
	leastCells = 2
	// A stroke is a point for each so much of the window's side that it spans, and all marks of a kind at most so many.
	pointSpacing, mostPoints = 0.06, 24
	// priorWeight weighs a reading's overlap with the prior against its score.
	priorWeight = 0.2
)

type photo struct{ *network }

// Open returns the network whose weights are in a file. It is cheap to call for each picture.
func Open(path string) (model.Network, error) {
	n, err := open(path)
	return photo{n}, err
}

func (photo) Traits() model.Traits {
	return model.Traits{Name: "SAM 2.1", Weight: 1.5, Cues: 0.2, Blur: 0.6}
}

// Window is the whole picture, so that its objects share an encoding, or one of the tiles that overlap by half.
func (photo) Window(area, bounds image.Rectangle) image.Rectangle {
	side, need := max(bounds.Dx(), bounds.Dy()), max(area.Dx(), area.Dy())*photoSide/(leastCells*cell)
	if side < 2*max(need, photoSide) {
		return bounds
	}
	for side >= 2*max(need, photoSide) {
		side /= 2
	}
	corner := area.Min.Sub(image.Pt(side/4, side/4)).Div(side / 2).Mul(side / 2)
	return model.Within(image.Rectangle{corner, corner.Add(image.Pt(side, side))}, bounds)
}

// encoding lets one photo be encoded at a time, since each takes all cores and some hundred megabytes.
var encoding = make(chan struct{}, 1)

func (p photo) Encode(ctx context.Context, picture *image.NRGBA, window image.Rectangle) (model.Encoding, error) {
	select {
	case encoding <- struct{}{}:
		defer func() { <-encoding }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	f, err := p.encode(ctx, picture, window, photoSide)
	// While pools hold that memory, the collector lets as much garbage pile up again. Two collections empty them, in milliseconds.
	runtime.GC()
	runtime.GC()
	return encoded{p.network, f, window}, err
}

type encoded struct {
	*network
	features *features
	window   image.Rectangle
}

// Answer starts from the prior, if there is one, as from its own last mask: it was trained to mend that click by click.
// A lone click is better without, and several are better heard twice.
func (e encoded) Answer(p model.Prompt) *model.Odds {
	points := slices.Concat(e.points(p.For, inside), e.points(p.Against, against))
	clicks := len(points)
	if !p.Box.Empty() {
		points = append(points, e.point(p.Box.Min, topLeft), e.point(p.Box.Max.Sub(image.Pt(1, 1)), bottomRight))
	}
	prior, positive := e.onGrid(p.Prior)
	first := 0
	if len(points) == 1 {
		prior, first = nil, 1
	}
	a := e.answerAlone(e.features, points, prior)
	odds := a.odds[a.closest(first, positive, priorWeight)]
	if clicks > 0 && len(points) > 1 {
		odds = e.answerAlone(e.features, points, odds).odds[0]
	}
	return &model.Odds{Window: e.window, Side: photoSide / patch, Values: odds}
}

func (e encoded) point(at image.Point, kind int) point {
	at = at.Sub(e.window.Min)
	return point{(float32(at.X) + 0.5) / float32(e.window.Dx()), (float32(at.Y) + 0.5) / float32(e.window.Dy()), kind}
}

// points returns the middle of each click, and points along each stroke.
func (e encoded) points(marks rle.Mask, kind int) (points []point) {
	spacing := 1 + int(pointSpacing*float32(e.window.Dx()+e.window.Dy())/2)
	for _, piece := range marks.Clip(e.window).Pieces() {
		b := piece.Bounds()
		parts := min(max(b.Dx(), b.Dy())/spacing+1, mostPoints/4)
		for i := range parts {
			slice := image.Rect(b.Min.X, b.Min.Y+b.Dy()*i/parts, b.Max.X, b.Min.Y+b.Dy()*(i+1)/parts)
			if b.Dx() > b.Dy() {
				slice = image.Rect(b.Min.X+b.Dx()*i/parts, b.Min.Y, b.Min.X+b.Dx()*(i+1)/parts, b.Max.Y)
			}
			if runs := piece.Clip(slice).Runs(); len(runs) > 0 {
				middle := runs[len(runs)/2]
				points = append(points, e.point(image.Pt(int(middle.X0+middle.X1)/2, int(middle.Y)), kind))
			}
		}
	}
	for i := 0; i < mostPoints && len(points) > mostPoints; i++ {
		points[i] = points[i*len(points)/mostPoints]
	}
	return points[:min(len(points), mostPoints)]
}

// onGrid returns another network's log-odds on the grid of SAM's own, or nil for nil, and a plane that is 1 where they are positive.
func (e encoded) onGrid(o *model.Odds) (odds, positive []float32) {
	const side = photoSide / patch
	if positive = make([]float32, side*side); o == nil {
		return nil, positive
	}
	odds = o.On(e.window, side)
	for i, v := range odds {
		if v > 0 {
			positive[i] = 1
		}
	}
	return odds, positive
}
