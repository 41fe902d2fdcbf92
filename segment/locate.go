package segment

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"image"
	"math/bits"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/unary"
)

// A network sees a window at one size, so a small object in a wide window gets
// few cells. Then it is asked again, round its first answer.
const (
	faint     = -1   // the log-odds from which a cell may belong to the object
	stray     = 0.1  // a piece with less than this share of the largest does not hold the window open
	slack     = 0.14 // round what was found, as a share of its mean side
	looseArea = 0.5  // an area is loose if the object's would be this share of it
	gridLines = 16   // across a snapped area, at most
	mostLooks = 3
)

// A look is a network's answers, by column, and the part of the box or the picture that the objects are in.
type look struct {
	area  image.Rectangle
	odds  []*model.Odds
	heard turn
	// story stands for all that led to it, so that a further mark need not start afresh.
	story [sha256.Size]byte
}

// A search asks one network about the marks of one cut.
type search struct {
	cutMarks
	picture *Picture
	network model.Network
}

// locate returns the part of the box, or of the picture, that the objects are in, and what the networks say of it.
func (p *Picture) locate(ctx context.Context, m cutMarks, networks []model.Network) (area image.Rectangle, beliefs []unary.Belief, err error) {
	s := search{m, p, networks[0]}
	if len(m.marked) > 2 && m.box.Empty() {
		l, err := s.closely(ctx, p.img.Rect, m.extent(), s.askOfEach)
		return l.area, []unary.Belief{{Traits: s.network.Traits(), Odds: l.odds}}, err
	}
	l, err := s.converse(ctx)
	if err != nil {
		return area, nil, err
	}
	odds := l.odds[1]
	for i, n := range networks {
		if i > 0 {
			e, err := p.encode(ctx, n, n.Window(l.area, p.img.Rect))
			if err != nil {
				return area, nil, err
			}
			odds = e.Answer(m.prompt(l.area, l.heard, l.odds[1]))
		}
		area = area.Union(l.area).Union(extent(odds).Intersect(cmp.Or(m.box, p.img.Rect)))
		beliefs = append(beliefs, unary.Belief{Traits: n.Traits(), Odds: append([]*model.Odds{nil}, slices.Repeat([]*model.Odds{odds}, len(m.marked)-1)...)})
	}
	return area, beliefs, nil
}

// prompt asks for all that is not background, round an area which stands for the box if there is one.
func (m cutMarks) prompt(area image.Rectangle, marks turn, prior *model.Odds) model.Prompt {
	p := model.Prompt{Lasso: m.lasso, Against: marks[0], For: marks[1], Others: m.others, Prior: prior, Size: m.size}
	if !m.box.Empty() {
		p.Box = area
	}
	return p
}

// converse has the network hear the box, and then the marks in the order in which they were made.
func (s search) converse(ctx context.Context) (l look, err error) {
	scribbled, turns := turnsOf(turn{s.marked[0], s.marked[1].Union(s.marked[2:]...)}, s.strokes)
	l = look{area: cmp.Or(s.box, s.picture.img.Rect), odds: make([]*model.Odds, 2)}
	l.story = told(l.story, rle.FromRect(s.box), s.lasso, s.others, rle.FromRect(image.Rect(0, 0, s.size, 1)))
	clicks, first := scribbled.clicks()
	if !s.box.Empty() {
		if l, err = s.hear(ctx, l, turn{}); err != nil {
			return l, err
		}
	}
	var truth look
	if len(clicks) > 1 {
		if truth, err = s.hear(ctx, l, scribbled); err != nil {
			return l, err
		}
	}
	// With no box, marks against the object wait for one that is for it.
	for waiting := first; err == nil; {
		if l.odds[1] != nil && !waiting[0].Empty() || !waiting[1].Empty() {
			l, err = s.hear(ctx, l, waiting)
			waiting = turn{}
		}
		switch next := 0; {
		case err != nil || len(clicks)+len(turns) == 0:
			return l, err
		case len(clicks) == 0:
			waiting, turns = waiting.with(turns[0]), turns[1:]
		default:
			if len(clicks) > 1 {
				next = likeliestNext(clicks, l.odds[1], truth.odds[1])
			}
			waiting = waiting.with(clicks[next])
			clicks = slices.Delete(clicks, next, next+1)
		}
	}
	return l, err
}

// told returns a story that goes on with some masks.
func told(story [sha256.Size]byte, masks ...rle.Mask) [sha256.Size]byte {
	data := story[:]
	for _, m := range masks {
		data, _ = binary.Append(binary.AppendUvarint(data, uint64(len(m.Runs()))), binary.LittleEndian, m.Runs())
	}
	return sha256.Sum256(data)
}

// hear returns the look that follows from some more marks.
func (s search) hear(ctx context.Context, before look, t turn) (look, error) {
	story, marks := told(before.story, t[0], t[1]), before.heard.with(t)
	return s.picture.looks.Get(hearing{story, s.network}, keptLooks, func() (look, error) {
		area, held := before.area, marks[1].Bounds()
		if s.box.Empty() && !marks.clicked() { // strokes against it show what its surroundings are
			held = held.Union(marks[0].Bounds())
		}
		if !held.In(area) {
			area = s.round(extent(before.odds[1]).Union(held))
		}
		l, err := s.closely(ctx, area, held, func(e model.Encoding, area image.Rectangle) []*model.Odds {
			p := s.prompt(area, marks, before.odds[1])
			p.Heard = before.heard.all()
			odds := e.Answer(p)
			if p.Prior != nil && t[1].Empty() {
				insist(t[0], odds, p.Prior)
			} else if p.Prior == nil && s.box.Empty() && marks.clicked() && !marks[1].Empty() {
				leaveAlone(marks[1], odds)
			}
			return []*model.Odds{nil, odds}
		})
		l.heard, l.story = marks, story
		return l, err
	})
}

// closely asks round an area, and again round the answer and the marks until they fill theirs.
func (s search) closely(ctx context.Context, area, marks image.Rectangle, ask func(model.Encoding, image.Rectangle) []*model.Odds) (look, error) {
	for looks := 1; ; looks++ {
		e, err := s.picture.encode(ctx, s.network, s.network.Window(area, s.picture.img.Rect))
		if err != nil {
			return look{}, err
		}
		l, found := look{area: area, odds: ask(e, area)}, marks
		for _, odds := range l.odds[1:] {
			found = found.Union(extent(odds))
		}
		next := s.round(found)
		fits := found.Intersect(cmp.Or(s.box, s.picture.img.Rect)).In(area)
		if looks == mostLooks || found.Empty() || next.Empty() || next == area || fits && float32(numeric.Area(next)) > looseArea*float32(numeric.Area(area)) {
			return l, nil
		}
		area = next
	}
}

// round returns the area for what was found.
func (s search) round(found image.Rectangle) image.Rectangle {
	if s.box.Empty() {
		return snapped(padded(found, slack)).Intersect(s.picture.img.Rect)
	}
	return padded(found, slack).Intersect(s.box)
}

// extent returns the bounds of an answer, without its strays.
func extent(odds *model.Odds) (found image.Rectangle) {
	pieces, largest := odds.Above(faint).Pieces(), 0
	for _, piece := range pieces {
		largest = max(largest, piece.Area())
	}
	for _, piece := range pieces {
		if float32(piece.Area()) >= stray*float32(largest) {
			found = found.Union(odds.InPicture(piece.Bounds()))
		}
	}
	return found
}

// askOfEach asks for each marked label against the others.
func (s search) askOfEach(e model.Encoding, _ image.Rectangle) []*model.Odds {
	answers, all := make([]*model.Odds, len(s.marked)), s.marked[0].Union(s.marked[1:]...)
	parallel.For(len(answers), 1, func(j, _ int) {
		if own := s.marked[j]; !own.Empty() {
			answers[j] = e.Answer(model.Prompt{For: own, Against: all.Subtract(own)})
		}
	})
	if answers[0] != nil { // each difference between two labels would count twice
		for _, odds := range answers {
			for i := range odds.Values {
				odds.Values[i] /= 2
			}
		}
	}
	return answers
}

// snapped rounds an area outwards to a coarse grid, so that a further click
// usually leads to the same one, whose encoding is kept.
func snapped(r image.Rectangle) image.Rectangle {
	pitch := 1 << bits.Len(uint((r.Dx()+r.Dy())/2/gridLines))
	return image.Rectangle{r.Min.Div(pitch).Mul(pitch), r.Max.Add(image.Pt(pitch-1, pitch-1)).Div(pitch).Mul(pitch)}
}
