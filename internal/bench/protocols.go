package main

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

func (t trial) solve(m segment.Marks) (*segment.Result, error) {
	return t.picture.Segment(context.Background(), m, segment.Options{Model: t.model})
}

func (t trial) wrong(mask *image.Gray, i int) bool {
	return t.truth.Pix[i] != segment.Ignore && t.truth.Pix[i] != mask.Pix[i]
}

// overlap returns the IoU of label 1, and the mean Dice of the truth's labels.
func (t trial) overlap(mask *image.Gray) (iou, dice float64) {
	var got, want, both [256]float64
	for i, label := range t.truth.Pix {
		if label != segment.Ignore {
			got[mask.Pix[i]]++
			want[label]++
			if mask.Pix[i] == label {
				both[label]++
			}
		}
	}
	var a average
	for label, n := range want {
		if n > 0 {
			a.sum, a.count = a.sum+2*both[label]/(n+got[label]), a.count+1
		}
	}
	return both[1] / (got[1] + want[1] - both[1]), a.mean()
}

// boxed gives the error from a box, and how much of it lies in the most unsure
// tenth of the box and in the tenth nearest the boundary.
func boxed(t trial, note func(string, float64)) error {
	if t.box == nil {
		return nil
	}
	r, err := t.solve(segment.Marks{Box: t.box})
	if err != nil {
		return err
	}
	w, wrong := r.Mask.Stride, 0.0
	inside := depths(r.Mask.Rect.Size(), false, func(i int) bool { return r.Mask.Pix[i] != 0 })
	outside := depths(r.Mask.Rect.Size(), false, func(i int) bool { return r.Mask.Pix[i] == 0 })
	var byDoubt, byNearness []ranked
	for i := range r.Mask.Pix {
		bad := t.wrong(r.Mask, i)
		if bad {
			wrong++
		}
		if image.Pt(i%w, i/w).In(*t.box) {
			byDoubt = append(byDoubt, ranked{float64(r.Unsure(i%w, i/w)), bad})
			byNearness = append(byNearness, ranked{-float64(inside[i] + outside[i]), bad})
		}
	}
	iou, _ := t.overlap(r.Mask)
	note("box: IoU", iou)
	note("box: error (%)", 100*wrong/float64(t.box.Dx()*t.box.Dy()))
	if wrong > 0 {
		note("box: wrong pixels in the unsure tenth (%)", 100*wrongInTopTenth(byDoubt)/wrong)
		note("box: wrong pixels in the boundary band (%)", 100*wrongInTopTenth(byNearness)/wrong)
	}
	return nil
}

// grown gives the IoU from a box that is 40% wider and taller.
func grown(t trial, note func(string, float64)) error {
	if t.box == nil {
		return nil
	}
	extra := t.box.Size().Add(image.Pt(2, 2)).Div(5)
	r, err := t.solve(segment.Marks{Box: &image.Rectangle{t.box.Min.Sub(extra), t.box.Max.Add(extra)}})
	if err != nil {
		return err
	}
	iou, _ := t.overlap(r.Mask)
	note("box 40% larger: IoU", iou)
	return nil
}

type ranked struct {
	rank  float64
	wrong bool
}

// wrongInTopTenth counts pixels that tie for the last places in proportion.
func wrongInTopTenth(pixels []ranked) float64 {
	ranks := make([]float64, len(pixels))
	for i, p := range pixels {
		ranks[i] = p.rank
	}
	slices.Sort(ranks)
	limit, room := ranks[len(ranks)*9/10], float64(len(ranks))/10
	var above, tied average
	for _, p := range pixels {
		group := &above
		if p.rank < limit {
			continue
		} else if p.rank == limit {
			group = &tied
		}
		group.count++
		if p.wrong {
			group.sum++
		}
	}
	return above.sum + (room-above.count)*tied.mean()
}

func stroked(t trial, note func(string, float64)) error {
	if t.scribbles == nil {
		return nil
	}
	r, err := t.solve(segment.Marks{Scribbles: t.scribbles})
	if err != nil {
		return err
	}
	iou, dice := t.overlap(r.Mask)
	if t.box != nil {
		note("strokes: IoU", iou)
	}
	note("strokes: Dice", dice)
	return nil
}

// snapped gives the IoU after snapping the truth itself, and a copy that is three pixels off.
func snapped(t trial, note func(string, float64)) error {
	truth := rle.Split(t.truth)[1]
	for _, given := range []struct {
		name string
		mask rle.Mask
	}{{"the truth", truth}, {"a mask that is off", truth.Moved(image.Pt(2, 1)).Grow(2).Clip(t.truth.Rect)}} {
		base := image.NewGray(t.truth.Rect)
		given.mask.Paint(base, 1)
		r, err := t.solve(segment.Marks{Base: base, Snap: true})
		if err != nil {
			return err
		}
		before, _ := t.overlap(base)
		after, _ := t.overlap(r.Mask)
		note("snap of "+given.name+": gain in IoU", after-before)
	}
	return nil
}
