package main

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/catalog"
)

// uncut gives the IoU of the network's own answer to a box, which shows what the cut adds.
func uncut(t trial, note func(string, float64)) error {
	opened, err := catalog.Open(t.model.Name(), "")
	if t.box == nil || err != nil {
		return err
	}
	box := t.box.Intersect(t.img.Rect)
	e, err := opened.Networks[0].Encode(context.Background(), t.img, opened.Networks[0].Window(box, t.img.Rect))
	if err != nil {
		return err
	}
	odds, mask := e.Answer(model.Prompt{Box: box}), image.NewGray(t.img.Rect)
	for i := range mask.Pix {
		if x, y := i%mask.Stride, i/mask.Stride; image.Pt(x, y).In(box) && odds.At(float32(x)+0.5, float32(y)+0.5) > 0 {
			mask.Pix[i] = 1
		}
	}
	iou, _ := t.overlap(mask)
	note("box, the network alone: IoU", iou)
	return nil
}
