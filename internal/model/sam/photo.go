package sam

import (
	"context"
	"image"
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
)

type photo struct{ *network }

// Open returns the network whose weights are in a file. It is cheap to call for each picture.
func Open(path string) (model.Network, error) {
	n, err := open(path)
	return photo{n}, err
}

func (photo) Traits() model.Traits {
	return model.Traits{Name: "SAM 2.1", Weight: 1.5, Cues: 0.55, Blur: 1.1}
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

func (p photo) Encode(ctx context.Context, picture *image.NRGBA, window image.Rectangle) (model.Encoding, error) {
	f, err := p.encode(ctx, picture, window, photoSide)
	return encoding{p.network, f, window}, err
}

type encoding struct {
	*network
	features *features
	window   image.Rectangle
}

func (e encoding) Answer(p model.Prompt) *model.Odds {
	points := slices.Concat(e.points(p.For, inside), e.points(p.Against, against))
	if !p.Box.Empty() {
		points = append(points, e.point(p.Box.Min, topLeft), e.point(p.Box.Max.Sub(image.Pt(1, 1)), bottomRight))
	}
	a, chosen := e.answerAlone(e.features, points, nil), 0
	if len(points) == 1 {
		chosen = a.best()
	}
	return &model.Odds{Window: e.window, Side: photoSide / patch, Values: a.odds[chosen]}
}

func (e encoding) point(at image.Point, kind int) point {
	at = at.Sub(e.window.Min)
	return point{(float32(at.X) + 0.5) / float32(e.window.Dx()), (float32(at.Y) + 0.5) / float32(e.window.Dy()), kind}
}

// points returns the middle of each click, and points along each stroke.
func (e encoding) points(marks rle.Mask, kind int) (points []point) {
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
