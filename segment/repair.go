package segment

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/evidence"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

// repair snaps a loaded mask to the photo if asked, and then corrects it where
// marks contradict it. It works in place, and looks only at the part of the
// picture that the mask covers, in which the marks must lie.
func (p *Picture) repair(ctx context.Context, mask *image.Gray, snap bool, box image.Rectangle, marked []bitmap.Run, o Options) (*Result, error) {
	bounds, result := mask.Rect, &Result{Mask: mask}
	if snap {
		var err error
		if result, err = p.snap(ctx, mask, box, o); err != nil {
			return nil, err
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
	present := bitmap.Runs(mask)
	known := seeds.New(p.graph(bounds, bounds), withNeighbours(labels, wrong, present), p.transparentRows(bounds), marked)
	unary, open := evidence.Correct(known, present, wrong)
	s, err := anneal(ctx, known, unary, nil, o)
	if err != nil {
		return nil, err
	}
	s.correct(mask, box, wrong, open)
	for _, r := range marked { // some may have a label for which the solve had no room
		numeric.Fill(r.In(mask), r.Value)
	}
	return s.result(mask), nil
}

// correct floods mask from the contradicting marks, over the open pixels that
// the solve gave the mark's label. All else stays exactly as it was.
func (s *solve) correct(mask *image.Gray, box image.Rectangle, wrong []bitmap.Run, open []uint32) {
	hard, column := s.stages[len(s.stages)-1].layer.Hard, s.Columns()
	var stack []bitmap.Pixel
	for _, r := range wrong {
		numeric.Fill(r.In(mask), r.Value)
		for x := r.X0; x < r.X1; x++ {
			stack = append(stack, bitmap.Pixel{X: x, Y: r.Y})
		}
	}
	for len(stack) > 0 {
		from := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		label := mask.Pix[mask.PixOffset(int(from.X), int(from.Y))]
		for _, step := range [4]image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
			q := image.Pt(int(from.X), int(from.Y)).Add(step)
			at, inWindow := mask.PixOffset(q.X, q.Y), q.Sub(s.Window.Min)
			if q.In(box) && mask.Pix[at] != label && hard.Pix[at] == column[label] && open[s.At(inWindow.X, inWindow.Y, 0)]>>column[label]&1 != 0 {
				mask.Pix[at] = label
				stack = append(stack, bitmap.Pixel{X: int32(q.X), Y: int32(q.Y)})
			}
		}
	}
}

// contradicting returns the parts of the marks under which mask has another label.
func contradicting(marked []bitmap.Run, mask *image.Gray) []bitmap.Run {
	var wrong, under []bitmap.Run
	for _, r := range marked {
		under = bitmap.AppendRuns(under[:0], mask, r)
		for _, u := range under {
			if u.Value != r.Value {
				u.Value = r.Value
				wrong = append(wrong, u)
			}
		}
	}
	return wrong
}

// withNeighbours adds to labels those of mask that come nearest to the runs,
// as far as one solve has room.
func withNeighbours(labels []uint8, runs, mask []bitmap.Run) []uint8 {
	const samples = 64
	var gap [256]int
	for label := range gap {
		gap[label] = -1
	}
	for _, m := range mask {
		for i := 0; i < len(runs); i += 1 + len(runs)/samples {
			r := runs[i]
			d := int(max(0, r.X0-m.X1, m.X0-r.X1) + max(r.Y-m.Y, m.Y-r.Y))
			if gap[m.Value] < 0 || d < gap[m.Value] {
				gap[m.Value] = d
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
