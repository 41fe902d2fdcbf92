package track

import (
	"cmp"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/segment/internal/unary"
)

const (
	// mostObjects share one cut. Each adds to the cost of all regions.
	mostObjects = 15
	// A cut's window holds all that has more than these log-odds, with a margin of so much of its mean side.
	faint, cutMargin = -2, 0.15
	// The other pass's log-odds, at an equal drift, and a figure above 1: the nearer, the more a surer pass overrules.
	otherWeight, otherLimit = 4, 1.2
	otherSide               = 128 // of the grid on which its mask is read
)

// A Problem is one multiway cut among neighbouring objects.
type Problem struct {
	Window  image.Rectangle
	Labels  []int // by column, the background first
	Beliefs []unary.Belief
}

// A group is objects that may meet, and so share a cut in one window.
type group struct {
	objects []*subject
	window  image.Rectangle
}

// reach returns where anything speaks for the object, which is empty if nothing does.
func (o *subject) reach() image.Rectangle {
	r := o.other.Bounds()
	if o.sighting.Score > 0 {
		r = r.Union(o.sighting.Extent(faint))
	}
	if r.Empty() {
		return r
	}
	return r.Inset(-leastMargin/2 - int(cutMargin*meanSide(r)))
}

// Problems returns the frame's cuts. Their windows overlap only where a crowd was split.
func (s *Search) Problems() (problems []Problem) {
	var joined []group
	for _, o := range s.subjects {
		g := group{[]*subject{o}, o.window}
		for !g.window.Empty() {
			at := slices.IndexFunc(joined, func(h group) bool { return h.window.Overlaps(g.window) })
			if at < 0 {
				joined = append(joined, g)
				break
			}
			g = group{append(joined[at].objects, g.objects...), joined[at].window.Union(g.window)}
			joined = slices.Delete(joined, at, at+1)
		}
	}
	for _, g := range joined {
		for _, part := range halved(g.objects) {
			problems = append(problems, s.problem(part))
		}
	}
	return problems
}

// halved divides a crowd until each part fits one cut.
func halved(objects []*subject) []group {
	g := group{objects: objects}
	for _, o := range objects {
		g.window = g.window.Union(o.window)
	}
	if len(objects) <= mostObjects {
		slices.SortFunc(objects, func(a, b *subject) int { return cmp.Compare(a.Label, b.Label) })
		return []group{g}
	}
	slices.SortStableFunc(objects, func(a, b *subject) int {
		if g.window.Dx() > g.window.Dy() {
			return cmp.Compare(centre(a.Box).X, centre(b.Box).X)
		}
		return cmp.Compare(centre(a.Box).Y, centre(b.Box).Y)
	})
	return slices.Concat(halved(objects[:len(objects)/2]), halved(objects[len(objects)/2:]))
}

func (s *Search) problem(g group) Problem {
	p := Problem{Window: g.window.Intersect(s.step.To.Rect), Labels: []int{0}}
	believe := func(traits model.Traits, odds func(*subject) *model.Odds) {
		b := unary.Belief{Traits: traits, Odds: []*model.Odds{nil}}
		for _, o := range g.objects {
			b.Odds = append(b.Odds, odds(o))
		}
		if cmp.Or(b.Odds...) != nil {
			p.Beliefs = append(p.Beliefs, b)
		}
	}
	for _, o := range g.objects {
		p.Labels = append(p.Labels, o.Label)
	}
	for n, t := range s.trackers {
		believe(t.Traits(), func(o *subject) *model.Odds {
			if o.by != n {
				return nil
			}
			return o.sighting.Odds
		})
	}
	if other := s.step.Other; other != nil {
		const share = 1 / (otherLimit - 1) // of its weight that is in the traits, so that its odds escape a network's cap
		believe(model.Traits{Name: "the key frame ahead", Weight: share, Blur: 1.1}, func(o *subject) *model.Odds {
			odds := &model.Odds{Window: o.window.Intersect(s.step.To.Rect), Side: otherSide}
			lean := o.lean(other)
			for _, inside := range model.Cover(o.other, odds.Window, otherSide) {
				odds.Values = append(odds.Values, (2*inside-1)*otherWeight*lean/(otherLimit-lean)/share)
			}
			return odds
		})
	}
	return p
}
