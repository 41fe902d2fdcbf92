package segment

import (
	"context"
	"fmt"
	"image"
	"slices"
)

// repair snaps a loaded mask to the photo if asked, and then corrects it where
// marks contradict it.
func (p *Picture) repair(ctx context.Context, m Marks, box image.Rectangle, marked []run, o Options) (*Result, error) {
	bounds := p.img.Rect
	result := &Result{Mask: image.NewGray(bounds)}
	for y := range bounds.Dy() {
		copy(result.Mask.Pix[y*result.Mask.Stride:], m.Base.Pix[y*m.Base.Stride:][:bounds.Dx()])
	}
	mask := result.Mask
	if m.Snap {
		loaded := labelRuns(mask)
		labels := slices.DeleteFunc(labelsOf(loaded), func(label uint8) bool { return label == Ignore })
		if len(labels) > MaxLabels {
			return nil, fmt.Errorf("%w: the mask has %d, and snapping takes %d", ErrTooManyLabels, len(labels), MaxLabels)
		}
		if len(labels) > 1 {
			s := newSolve(p.view(bounds, bounds), labels, o)
			s.pin(p.transparent, nil)
			s.prior = newSnapPrior(s, loaded)
			if err := s.run(ctx); err != nil {
				return nil, err
			}
			s.snap(mask, loaded, box)
			result = s.result(mask)
		}
	}

	wrong := contradicting(marked, mask)
	if len(wrong) == 0 {
		return result, nil
	}
	labels := labelsOf(wrong)
	if len(labels) > MaxLabels {
		return nil, fmt.Errorf("%w: %d are corrected, and one solve takes %d", ErrTooManyLabels, len(labels), MaxLabels)
	}
	present := labelRuns(mask)
	s := newSolve(p.view(bounds, bounds), withNeighbours(labels, wrong, present), o)
	s.pin(p.transparent, marked)
	prior := newCorrectionPrior(s, present, wrong)
	s.prior = prior
	if err := s.run(ctx); err != nil {
		return nil, err
	}
	prior.correct(mask, box, wrong)
	for _, r := range marked { // some may have a label for which the solve had no room
		fill(r.in(mask), r.value)
	}
	return s.result(mask), nil
}

// labelRuns lists all of a mask as runs.
func labelRuns(mask *image.Gray) []run {
	var runs []run
	for y := range mask.Rect.Dy() {
		runs = appendRuns(runs, mask, run{int32(y), 0, int32(mask.Rect.Dx()), 0})
	}
	return runs
}

// appendRuns appends the runs of mask that lie under r.
func appendRuns(runs []run, mask *image.Gray, r run) []run {
	row := r.in(mask)
	for x := 0; x < len(row); {
		end := runEnd(row, x)
		runs = append(runs, run{r.y, r.x0 + int32(x), r.x0 + int32(end), row[x]})
		x = end
	}
	return runs
}

// contradicting returns the parts of the marks under which mask has another label.
func contradicting(marked []run, mask *image.Gray) []run {
	var wrong, under []run
	for _, r := range marked {
		under = appendRuns(under[:0], mask, r)
		for _, u := range under {
			if u.value != r.value {
				u.value = r.value
				wrong = append(wrong, u)
			}
		}
	}
	return wrong
}

// withNeighbours adds to labels those of mask that come nearest to the runs,
// as far as one solve has room.
func withNeighbours(labels []uint8, runs, mask []run) []uint8 {
	const samples = 64
	var gap [256]int
	for label := range gap {
		gap[label] = -1
	}
	for _, m := range mask {
		for i := 0; i < len(runs); i += 1 + len(runs)/samples {
			r := runs[i]
			d := int(max(0, r.x0-m.x1, m.x0-r.x1) + max(r.y-m.y, m.y-r.y))
			if gap[m.value] < 0 || d < gap[m.value] {
				gap[m.value] = d
			}
		}
	}
	var others []uint8
	for label, d := range gap[:Ignore] {
		if d >= 0 && !slices.Contains(labels, uint8(label)) {
			others = append(others, uint8(label))
		}
	}
	slices.SortStableFunc(others, func(a, b uint8) int { return gap[a] - gap[b] })
	labels = append(labels, others[:min(len(others), MaxLabels-len(labels))]...)
	slices.Sort(labels)
	return labels
}
