package segment

import (
	"cmp"
	"context"
	"image"
	"math/bits"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/unary"
)

// A network sees a window at one size, so a small object in a wide window gets
// few cells. Then it is asked again, round its first answer.
const (
	faint     = -1  // the log-odds from which a cell may belong to the object
	slack     = 0.2 // round what was found, as a share of its mean side
	looseArea = 0.5 // an area is loose if the object's would be this share of it
	gridLines = 8   // across a snapped area, at most
	mostLooks = 3
)

// locate returns the part of the box, or of the picture, that the objects are in, and what the networks say of it.
func (p *Picture) locate(ctx context.Context, m cutMarks, networks []model.Network) (area image.Rectangle, beliefs []unary.Belief, err error) {
	limit, boxed := cmp.Or(m.box, p.img.Rect), !m.box.Empty()
	area, beliefs = limit, make([]unary.Belief, len(networks))
	windows := make([]image.Rectangle, len(networks))
	for looks := 1; ; looks++ {
		found := m.extent()
		for i, n := range networks {
			if window := n.Window(area, p.img.Rect); i == 0 || window != windows[i] {
				if beliefs[i], err = p.ask(ctx, n, area, m, beliefs[:i]); err != nil {
					return area, nil, err
				}
				windows[i] = window
			}
			for _, odds := range beliefs[i].Odds[1:] {
				found = found.Union(odds.Extent(faint))
			}
		}
		next := padded(found, slack)
		if !boxed {
			next = snapped(next)
		}
		next = next.Intersect(limit)
		fits := boxed || found.Intersect(limit).In(area)
		if looks == mostLooks || found.Empty() || next.Empty() || fits && float32(numeric.Area(next)) > looseArea*float32(numeric.Area(area)) {
			return area, beliefs, nil
		}
		area = next
	}
}

// ask runs a network round an area, which stands for the box if there is one. In a box, or of one
// object, it asks for all that is not background at once. Otherwise it asks for each marked label against the others.
func (p *Picture) ask(ctx context.Context, n model.Network, area image.Rectangle, m cutMarks, earlier []unary.Belief) (unary.Belief, error) {
	b := unary.Belief{Traits: n.Traits(), Odds: make([]*model.Odds, len(m.marked))}
	e, err := p.encode(ctx, n, n.Window(area, p.img.Rect))
	if err != nil {
		return b, err
	}
	if all := (model.Prompt{For: m.marked[1].Union(m.marked[2:]...), Against: m.marked[0]}); len(m.marked) == 2 || !m.box.Empty() {
		if !m.box.Empty() {
			all.Box = area
		}
		if len(earlier) > 0 {
			all.Prior = earlier[0].Odds[1]
		}
		copy(b.Odds[1:], slices.Repeat([]*model.Odds{e.Answer(all)}, len(b.Odds)))
		return b, nil
	}
	all := m.marked[0].Union(m.marked[1:]...)
	parallel.For(len(b.Odds), 1, func(j, _ int) {
		if own := m.marked[j]; !own.Empty() {
			b.Odds[j] = e.Answer(model.Prompt{For: own, Against: all.Subtract(own)})
		}
	})
	if b.Odds[0] != nil { // each difference between two labels would count twice
		for _, odds := range b.Odds {
			for i := range odds.Values {
				odds.Values[i] /= 2
			}
		}
	}
	return b, nil
}

// snapped rounds an area outwards to a coarse grid, so that a further click
// usually leads to the same one, whose encoding is kept.
func snapped(r image.Rectangle) image.Rectangle {
	pitch := 1 << bits.Len(uint((r.Dx()+r.Dy())/2/gridLines))
	return image.Rectangle{r.Min.Div(pitch).Mul(pitch), r.Max.Add(image.Pt(pitch-1, pitch-1)).Div(pitch).Mul(pitch)}
}
