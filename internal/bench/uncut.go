package main

import (
	"context"
	"image"

	"golang.org/x/image/draw"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/encoder"
)

// uncut gives the IoU of the network's own answer to a box, which shows what the cut adds.
func uncut(t trial, note func(string, float64)) (err error) {
	if t.box == nil {
		return nil
	}
	var e *encoder.Encoder
	if t.model != nil {
		if e, err = model.Encoder(""); err != nil {
			return err
		}
	}
	box := t.box.Intersect(t.img.Rect)
	window := model.WindowRound(box, t.img.Rect)
	view, err := model.Look(context.Background(), e, t.img, window)
	if err != nil {
		return err
	}
	inBox := image.NewNRGBA(window)
	draw.Draw(inBox, box, image.White, image.Point{}, draw.Src)
	cells := view.Side * view.Side
	none := make([]float32, cells)

	const zero, gain = 128, 8 // of the log-odds in a byte
	odds, mask := image.NewGray(image.Rect(0, 0, view.Side, view.Side)), image.NewGray(t.img.Rect)
	for i, v := range view.Odds([3][]float32{model.Stretch(inBox, window, view.Side, view.Side)[:cells], none, none}) {
		odds.Pix[i] = uint8(min(max(zero+gain*v, 0), 255))
	}
	draw.BiLinear.Scale(mask.SubImage(box).(*image.Gray), window, odds, odds.Rect, draw.Src, nil)
	for i, v := range mask.Pix {
		mask.Pix[i] = v / zero
	}
	iou, _ := t.overlap(mask)
	note("box, the network alone: IoU", iou)
	return nil
}
