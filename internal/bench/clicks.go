package main

import (
	"image"
	"math"
	"slices"
	"time"

	"github.com/kerf-cut/kerf/segment"
)

const (
	clickRadius = 5
	clickCap    = 20
	clickTarget = 0.90
	clickHurt   = 0.02 // a click hurts if it loses more IoU than this
)

func clicked(t trial, note func(string, float64)) error {
	return t.clickUntilRight(t.solve, segment.Marks{}, "clicks", note)
}

// mended counts the box as the first click.
func mended(t trial, note func(string, float64)) error {
	return t.clickUntilRight(t.solve, segment.Marks{Box: t.box}, "box and clicks", note)
}

func (t trial) clickUntilRight(solve func(segment.Marks) (*segment.Result, error), marks segment.Marks, name string, note func(string, float64)) error {
	if t.box == nil {
		return nil
	}
	mask, iou, count := image.NewGray(t.truth.Rect), 0.0, 0
	for ; count < clickCap && iou < clickTarget; count++ {
		if count > 0 || marks.Box == nil {
			marks.Strokes = append(marks.Strokes, t.nextClick(mask))
		}
		start := time.Now()
		r, err := solve(marks)
		if err != nil {
			return err
		}
		elapsed, before := time.Since(start), iou
		mask = r.Mask
		iou, _ = t.overlap(mask)
		if count > 0 {
			note(name+": those that hurt (%)", percentIf(iou < before-clickHurt))
			note(name+": a further one (ms)", elapsed.Seconds()*1000)
		}
	}
	note(name+" to IoU 0.90", float64(count))
	return nil
}

// nextClick lands on the point deepest inside what is still wrong.
func (t trial) nextClick(mask *image.Gray) segment.Stroke {
	var at image.Point
	var deepest int32
	for label := range uint8(2) {
		missed := func(i int) bool { return t.truth.Pix[i] == label && mask.Pix[i] != label }
		var b image.Rectangle
		for i := range mask.Pix {
			if missed(i) {
				x, y := i%mask.Stride, i/mask.Stride
				b = b.Union(image.Rect(x, y, x+1, y+1))
			}
		}
		place := func(i int) image.Point { return b.Min.Add(image.Pt(i%b.Dx(), i/b.Dx())) }
		d := depths(b.Size(), true, func(i int) bool { return missed(mask.PixOffset(place(i).X, place(i).Y)) })
		if len(d) > 0 && slices.Max(d) > deepest {
			deepest = slices.Max(d)
			at = place(slices.Index(d, deepest))
		}
	}
	return segment.Stroke{
		Label:  t.truth.GrayAt(at.X, at.Y).Y,
		Radius: math.Floor(min(clickRadius, max(math.Sqrt(float64(deepest))-1, 1))),
		Points: []image.Point{at},
	}
}

func percentIf(yes bool) float64 {
	if yes {
		return 100
	}
	return 0
}

// timed measures a solve from strokes on a picture that has been solved before.
func timed(t trial, note func(string, float64)) error {
	const repeats = 3
	if t.scribbles == nil {
		return nil
	}
	var start time.Time
	for i := range repeats + 1 {
		if i == 1 {
			start = time.Now()
		}
		if _, err := t.solve(segment.Marks{Scribbles: t.scribbles}); err != nil {
			return err
		}
	}
	note("a new stroke (ms)", time.Since(start).Seconds()*1000/repeats)
	return nil
}
