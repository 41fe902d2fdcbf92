package segment

import (
	"cmp"
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/evidence"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

// snapMargin is the surroundings of a label that is snapped alone, in its own
// sides. An edge moves by about a region, and a wider window has larger ones.
const snapMargin = 3

// snap moves the edges of mask to those of the photo, inside the box. Ignored
// pixels stay, and so does a label too small to survive its solve.
func (p *Picture) snap(ctx context.Context, mask *image.Gray, box image.Rectangle, o Options) (*Result, error) {
	loaded := bitmap.Runs(mask)
	labels := slices.DeleteFunc(labelsOf(loaded), func(label uint8) bool { return label == Ignore })
	switch {
	case len(labels) == 1:
		return &Result{Mask: mask}, nil
	case len(labels) > MaxLabels:
		return &Result{Mask: mask}, p.snapEach(ctx, mask, loaded, labels[1:], box, o)
	}
	s, err := p.annealSnap(ctx, mask.Rect, labels, loaded, o)
	if err != nil {
		return nil, err
	}
	solved := s.mask(mask.Rect)
	survivors := labelsOf(bitmap.Runs(solved))
	for _, r := range clipped(loaded, box) {
		if slices.Contains(survivors, r.Value) {
			copy(r.In(mask), r.In(solved))
		}
	}
	return s.result(mask), nil
}

func (p *Picture) annealSnap(ctx context.Context, window image.Rectangle, labels []uint8, loaded []bitmap.Run, o Options) (*solve, error) {
	known := seeds.New(p.graph(window, window), labels, p.transparentRows(window), nil)
	return anneal(ctx, known, evidence.Snap(known, loaded), nil, o)
}

// snapEach serves a mask with more labels than one solve takes. Each is solved
// in its own window, against the background and all other labels as one, and
// may take only pixels that their own label gave up.
func (p *Picture) snapEach(ctx context.Context, mask *image.Gray, loaded []bitmap.Run, labels []uint8, box image.Rectangle, o Options) error {
	const own, other = 1, 2
	o.Observe = nil
	solved, errs := make([][]bitmap.Run, len(labels)), make([]error, len(labels))
	parallel.For(len(labels), 1, func(i, _ int) {
		around := bitmap.Extent(having(loaded, labels[i]))
		if errs[i] = ctx.Err(); errs[i] != nil || !around.Overlaps(box) {
			return
		}
		window := around.Inset(-snapMargin * (around.Dx() + around.Dy()) / 2).Intersect(mask.Rect)
		runs := clipped(loaded, window)
		for at, r := range runs {
			if r.Value == labels[i] {
				runs[at].Value = own
			} else if r.Value != 0 && r.Value != Ignore {
				runs[at].Value = other
			}
		}
		var s *solve
		if s, errs[i] = p.annealSnap(ctx, window, labelsOf(having(runs, own, other)), runs, o); errs[i] == nil {
			solved[i] = clipped(bitmap.Runs(s.mask(window)), box)
		}
	})
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	// A pixel ceded to another label stays as it is unless that label wants it.
	ceded := bitmap.New(mask.Rect.Max)
	var under []bitmap.Run
	for i, runs := range solved {
		if len(having(runs, own)) == 0 {
			continue
		}
		for _, r := range having(runs, 0, other) {
			under = bitmap.AppendRuns(under[:0], mask, r)
			for _, u := range having(under, labels[i]) {
				if ceded.Fill(u.Bounds()); r.Value == 0 {
					numeric.Fill(u.In(mask), 0)
				}
			}
		}
	}
	for i, runs := range solved {
		for _, r := range having(runs, own) {
			row := r.In(mask)
			for x, label := range row {
				if label == 0 || ceded.Has(int(r.X0)+x, int(r.Y)) {
					row[x] = labels[i]
				}
			}
		}
	}
	return nil
}
