package segment

import (
	"context"
	"image"
	"sync"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/evidence"
	"github.com/kerf-cut/kerf/segment/internal/learned"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	boxMargin = 0.2 // the background kept around a box, as a share of its mean side
	minMargin = 4   // and its least, in pixels
)

// cutInBox solves for what the box holds, looking only at the box and its margin.
func (p *Picture) cutInBox(ctx context.Context, box image.Rectangle, labels []uint8, marked []bitmap.Run, o Options) (*solve, error) {
	// Few boxes are loose, so this is nearly always the graph that the cut needs.
	var ahead sync.WaitGroup
	defer ahead.Wait()
	ahead.Go(func() { p.graph(windowFor(box, marked, p.img.Rect), box) })
	answer, closer, err := p.network(ctx, o.Model).InBox(learned.Marks{Box: box, Labels: labels, Runs: marked})
	if err != nil {
		return nil, err
	}
	return closeUp(closer, box, true, func(box image.Rectangle) (*solve, error) {
		window := windowFor(box, marked, p.img.Rect)
		known := seeds.New(p.graph(window, box), labels, append(bitmap.Outside(box, window), p.transparentRows(window)...), marked)
		return anneal(ctx, known, evidence.Box(known, answer, o.Stages), answer, o)
	})
}

// cutByStrokes divides a window among the marked labels.
func (p *Picture) cutByStrokes(ctx context.Context, window image.Rectangle, labels []uint8, marked []bitmap.Run, o Options) (*solve, error) {
	answer, err := p.network(ctx, o.Model).Around(learned.Marks{Labels: labels, Runs: marked}, window)
	if err != nil {
		return nil, err
	}
	return closeUp(answer.Window, window, false, func(window image.Rectangle) (*solve, error) {
		known := seeds.New(p.graph(window, window), labels, p.transparentRows(window), marked)
		return anneal(ctx, known, evidence.Strokes(known, answer), answer, o)
	})
}

// closeUp cuts in the part of an area where a network found the object. If the
// object runs on beyond it, as a wire too thin for the network does, it cuts in all.
func closeUp(part, all image.Rectangle, boxed bool, cut func(image.Rectangle) (*solve, error)) (*solve, error) {
	s, err := cut(part)
	if err == nil && part != all && !bitmap.Extent(bitmap.Runs(s.mask(s.Window))).Inset(-1).Intersect(all).In(part) {
		s, err = cut(all)
	}
	if err != nil {
		return nil, err
	}
	s.boxed = boxed
	s.warn()
	return s, nil
}

// windowFor returns the box with a margin of background, and any object marks beyond.
func windowFor(box image.Rectangle, marked []bitmap.Run, bounds image.Rectangle) image.Rectangle {
	margin := max(minMargin, int(boxMargin*float32(box.Dx()+box.Dy())/2))
	window := box.Inset(-margin).Intersect(bounds)
	for _, r := range marked {
		if r.Value != 0 {
			window = window.Union(r.Bounds())
		}
	}
	return window
}
