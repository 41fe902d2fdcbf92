package model

import (
	"context"
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/model/decoder"
	"github.com/kerf-cut/kerf/internal/model/encoder"
)

// margin is the share of a box's side by which the networks see past it.
const margin = 0.15

// WindowRound returns the window in which the networks were trained to see a
// box. Along a thin box's short side, the margin is wider than its share.
func WindowRound(box, bounds image.Rectangle) image.Rectangle {
	mean := float64(box.Dx()+box.Dy()) / 2
	extra := image.Pt(int(margin*(float64(box.Dx())+mean)/2)+4, int(margin*(float64(box.Dy())+mean)/2)+4)
	return image.Rectangle{box.Min.Sub(extra), box.Max.Add(extra)}.Intersect(bounds)
}

// View is a window on a picture, stretched to a square, with all that a network
// can work out before it has marks. It is safe for concurrent use.
type View struct {
	Side int
	crop *decoder.Crop
}

// Look returns the view of a window, which must lie within the picture. Alpha is
// ignored. With a nil encoder, the small network answers.
func Look(ctx context.Context, enc *encoder.Encoder, img *image.NRGBA, window image.Rectangle) (*View, error) {
	if window.Empty() || !window.In(img.Rect) {
		return nil, fmt.Errorf("the window %v is not within the picture %v", window, img.Rect)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if enc == nil {
		return see(decoder.Small(), img, window, nil), nil
	}
	network := decoder.Full()
	side := network.Side / decoder.Cell * encoder.Patch
	tokens, err := enc.Encode(ctx, Stretch(img, window, side, side), side, side)
	if err != nil {
		return nil, err
	}
	return see(network, img, window, tokens.Data), nil
}

func see(network *decoder.Network, img *image.NRGBA, window image.Rectangle, tokens []float32) *View {
	return &View{network.Side, network.See(Stretch(img, window, network.Side, network.Side), tokens)}
}

// Odds returns the log-odds that each of the view's Side×Side pixels belongs to
// the object. The marks are planes of that size, from 0 to 1: the box, marks for
// the object, and marks against it.
func (v *View) Odds(marks [3][]float32) []float32 { return v.crop.Odds(marks) }
