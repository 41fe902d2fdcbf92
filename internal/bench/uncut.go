package main

import (
	"context"
	"image"
	"time"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/catalog"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// uncut measures the model's first network by itself, which shows what the cut adds. With -thorough it measures SAM 2.1,
// which sees the whole picture, and each click comes with its own answer to those before.
func uncut(t trial, note func(string, float64)) error {
	opened, err := catalog.Open(t.model.Name(), "")
	if t.box == nil || err != nil {
		return err
	}
	thorough, n, box, start := t.model.Name() == catalog.Thorough, opened.Networks[0], t.box.Intersect(t.img.Rect), time.Now()
	if thorough {
		n = opened.Networks[1]
	}
	window := n.Window(box, t.img.Rect)
	e, err := n.Encode(context.Background(), t.img, window)
	if err != nil {
		return err
	}
	iou, _ := t.overlap(positive(e.Answer(model.Prompt{Box: box}), box, t.img.Rect))
	note("box, the network alone: IoU", iou)
	if note("box, the network alone (ms)", time.Since(start).Seconds()*1000); !thorough {
		return nil
	}
	var prompt model.Prompt
	return t.clickUntilRight(func(m segment.Marks) (*segment.Result, error) {
		marked := rle.Split(m.Paint(t.img.Rect))
		prompt.Against, prompt.For = marked[1], marked[2]
		prompt.Prior = e.Answer(prompt)
		return &segment.Result{Mask: positive(prompt.Prior, window, t.img.Rect)}, nil
	}, segment.Marks{}, "clicks, the network alone", note)
}

// positive returns the mask of where the odds are, within an area.
func positive(odds *model.Odds, area, bounds image.Rectangle) *image.Gray {
	mask := image.NewGray(bounds)
	for i := range mask.Pix {
		if x, y := i%mask.Stride, i/mask.Stride; image.Pt(x, y).In(area) && odds.At(float32(x)+0.5, float32(y)+0.5) > 0 {
			mask.Pix[i] = 1
		}
	}
	return mask
}
