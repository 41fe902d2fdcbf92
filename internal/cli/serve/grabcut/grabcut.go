// Package grabcut turns the masks of OpenCV's grabCut into marks, and a solve's
// answer into such a mask.
//
// OpenCV fits its colour models to the probable pixels. Kerf has none to start, so
// it reads from the mask's shape what the caller knows: a box, strokes, or a rough mask.
package grabcut

import (
	"bytes"
	"context"
	"image"

	"github.com/kerf-cut/kerf/segment"
)

// OpenCV's four values. The low bit is the label.
const (
	sureOut = iota
	sureIn
	probablyOut
	probablyIn
)

// The values of scribbles.
const markOut, markIn = 1, 2

const (
	// A shape is a box if it has this share of its extent's rim: strokes may cross it.
	boxRim = 0.8
	// A guess is an earlier answer to the same marks if it overlaps theirs by this IoU.
	sameAnswer = 0.98
)

// FromRect cuts out what a rectangle holds, into a mask that is all 0.
func FromRect(ctx context.Context, p *segment.Picture, mask *image.Gray, rect image.Rectangle, o segment.Options) (warnings []string, err error) {
	r, err := p.Segment(ctx, segment.Marks{Box: &rect}, o)
	if err != nil {
		return nil, err
	}
	rect = rect.Intersect(mask.Rect)
	for y := rect.Min.Y; y < rect.Max.Y; y++ {
		at := mask.PixOffset(rect.Min.X, y)
		for x, label := range r.Mask.Pix[at:][:rect.Dx()] {
			mask.Pix[at+x] = probablyOut | label
		}
	}
	return r.Warnings, nil
}

// FromMask decides the probable pixels of mask, in place. The mask has the
// picture's size, no gap between rows, and no value above 3. With resume it may be
// an earlier answer, which then stands.
func FromMask(ctx context.Context, p *segment.Picture, mask *image.Gray, resume bool, o segment.Options) (warnings []string, err error) {
	var count [4]int
	for v := range count {
		count[v] = bytes.Count(mask.Pix, []byte{byte(v)})
	}
	if count[probablyOut]+count[probablyIn] == 0 {
		return nil, nil
	} else if count[sureIn]+count[probablyIn] == 0 {
		return []string{"the mask has no foreground, sure or probable, so there is nothing to cut out"}, nil
	}
	r, err := solve(ctx, p, mask, count, resume, o)
	if err != nil {
		return nil, err
	}
	for i, v := range mask.Pix {
		if v >= probablyOut {
			mask.Pix[i] = probablyOut | r.Mask.Pix[i]
		}
	}
	return r.Warnings, nil
}

func solve(ctx context.Context, p *segment.Picture, mask *image.Gray, count [4]int, resume bool, o segment.Options) (*segment.Result, error) {
	box, boxed := boxOf(mask, 1<<probablyOut|1<<probablyIn, 1<<sureIn)
	guessed := count[probablyOut] > 0 && count[probablyIn] > 0
	if inner, ok := boxOf(mask, 1<<probablyIn, 1<<sureIn); guessed && ok && isFull(mask, inner) {
		box, boxed, guessed = inner, true, false // a box drawn in probable values
	}
	framed := boxed && box != mask.Rect

	// The sure marks alone are a box with strokes, or strokes.
	var (
		marks   segment.Marks
		strokes bool
	)
	switch {
	case framed, boxed && count[sureIn] == 0:
		marks.Box = &box
		marks.Scribbles, strokes = scribbles(mask, box)
		strokes = strokes && framed
	case count[sureIn] > 0:
		marks.Scribbles, _ = scribbles(mask, mask.Rect)
		strokes = count[sureOut] > 0
	default:
		return fromRough(ctx, p, mask, o)
	}
	// With strokes, a guess is taken for the answer that they are to correct.
	if !guessed || strokes {
		return p.Segment(ctx, marks, o)
	}
	if resume || framed {
		if r, err := p.Segment(ctx, marks, o); err != nil || overlap(mask, r.Mask) >= sameAnswer {
			return r, err
		}
	}
	return fromRough(ctx, p, mask, o)
}

// boxOf returns the extent of some values, given as bits, and whether they and the
// others fill its rim as a box does.
func boxOf(mask *image.Gray, values, others uint8) (box image.Rectangle, ok bool) {
	for y := range mask.Rect.Dy() {
		row := mask.Pix[y*mask.Stride:][:mask.Stride]
		from, to := 0, len(row)
		for from < to && values>>row[from]&1 == 0 {
			from++
		}
		for from < to && values>>row[to-1]&1 == 0 {
			to--
		}
		box = box.Union(image.Rect(from, y, to, y+1))
	}
	if box.Empty() {
		return box, false
	}
	on := func(x, y int) int { return int((values | others) >> mask.GrayAt(x, y).Y & 1) }
	filled := 0
	for x := box.Min.X; x < box.Max.X; x++ {
		filled += on(x, box.Min.Y) + on(x, box.Max.Y-1)
	}
	for y := box.Min.Y; y < box.Max.Y; y++ {
		filled += on(box.Min.X, y) + on(box.Max.X-1, y)
	}
	return box, float64(filled) >= boxRim*float64(2*(box.Dx()+box.Dy()))
}

// isFull reports whether a box holds no probable background.
func isFull(mask *image.Gray, box image.Rectangle) bool {
	for y := box.Min.Y; y < box.Max.Y; y++ {
		if bytes.IndexByte(mask.Pix[mask.PixOffset(box.Min.X, y):][:box.Dx()], probablyOut) >= 0 {
			return false
		}
	}
	return true
}

// scribbles returns the sure foreground, and the sure background within a box.
func scribbles(mask *image.Gray, box image.Rectangle) (marks *image.Gray, some bool) {
	marks = image.NewGray(mask.Rect)
	for y := range mask.Rect.Dy() {
		for x, v := range mask.Pix[y*mask.Stride:][:mask.Stride] {
			if v == sureIn || v == sureOut && image.Pt(x, y).In(box) {
				marks.Pix[y*marks.Stride+x], some = markOut+v, true
			}
		}
	}
	return marks, some
}

// overlap is the IoU of the two foregrounds.
func overlap(mask, labels *image.Gray) float64 {
	both, either := 0, 0
	for i, v := range mask.Pix {
		both, either = both+int(v&labels.Pix[i]&1), either+int((v|labels.Pix[i])&1)
	}
	return float64(both) / float64(either)
}
