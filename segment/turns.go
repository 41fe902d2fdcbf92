package segment

import (
	"cmp"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

const (
	// mostTurns bounds the work on a long history: past it, the oldest marks are heard in blocks of half as many.
	mostTurns = 24
	// A mark is a click if it fills this share of the square round it.
	clickFill = 0.5
)

// A turn is the marks that a network hears at once, by column. It mends its answer turn by turn, as a person sees it do.
type turn [2]rle.Mask

func (t turn) all() rle.Mask { return t[0].Union(t[1]) }

func (t turn) with(u turn) turn { return turn{t[0].Union(u[0]), t[1].Union(u[1])} }

// turnsOf deals the marks of one object out to the strokes that made them. The rest came as scribbles, which have no order.
func turnsOf(marked turn, strokes []Stroke) (scribbled turn, turns []turn) {
	reach := marked[0].Bounds().Union(marked[1].Bounds())
	for _, s := range slices.Backward(strokes) {
		var t turn
		if s.Label = min(s.Label, 1); s.Erase { // it may stand for a stroke of the background's
			s.Label, s.Erase = 0, false
		}
		t[s.Label] = rle.Split(paint(s.Bounds().Intersect(reach), nil, []Stroke{s}))[s.Label+1].Intersect(marked[s.Label])
		if marked[s.Label] = marked[s.Label].Subtract(t[s.Label]); !t[s.Label].Empty() {
			turns = append(turns, t)
		}
	}
	slices.Reverse(turns)
	for len(turns) > mostTurns {
		for _, t := range turns[:mostTurns/2] {
			marked = marked.with(t)
		}
		turns = turns[mostTurns/2:]
	}
	return marked, turns
}

func isClick(piece rle.Mask) bool {
	side := max(piece.Bounds().Dx(), piece.Bounds().Dy())
	return float32(piece.Area()) >= clickFill*float32(side*side)
}

// clicks returns a turn for each click, and the other marks.
func (t turn) clicks() (clicks []turn, rest turn) {
	for j, marked := range t {
		for _, piece := range marked.Pieces() {
			var click turn
			if click[j] = piece; isClick(piece) {
				if clicks = append(clicks, click); len(clicks) > mostTurns {
					return nil, t
				}
			}
		}
	}
	var all turn
	for _, click := range clicks {
		all = all.with(click)
	}
	return clicks, turn{t[0].Subtract(all[0]), t[1].Subtract(all[1])}
}

// likeliestNext returns the index of the click that a person would make next. That is the one which lies deepest
// in a mistake of the answer so far, which may be nil. The answer to all the marks at once stands in for the truth.
func likeliestNext(clicks []turn, answer, truth *model.Odds) int {
	depths := make([]float32, len(clicks))
	for i, click := range clicks {
		b := click.all().Bounds()
		middle, inside := b.Min.Add(b.Max).Div(2), click[0].Empty()
		switch depths[i] = depthIn(truth, middle, inside); {
		case answer == nil && !inside:
			depths[i] = -1
		case answer != nil:
			wrong := depthIn(answer, middle, !inside)
			depths[i] = min(depths[i], wrong) + wrong/3
		}
	}
	return slices.Index(depths, slices.MaxFunc(depths, cmp.Compare))
}

// outsideOf returns the cells that an answer leaves out, with a ring round its grid.
func outsideOf(odds *model.Odds) rle.Mask {
	return rle.FromRect(image.Rect(-1, -1, odds.Side+1, odds.Side+1)).Subtract(odds.Above(0))
}

// depthIn returns the distance, in pixels, from a point to the nearest cell that is not on one side of an answer.
func depthIn(odds *model.Odds, at image.Point, inside bool) float32 {
	var other rle.Mask
	if inside {
		other = outsideOf(odds)
	} else {
		other = odds.Above(0)
	}
	least := odds.Window.Dx()*odds.Window.Dx() + odds.Window.Dy()*odds.Window.Dy()
	for _, run := range other.Runs() {
		least = min(least, gap(odds.InPicture(run.Bounds()), image.Rectangle{at, at.Add(image.Pt(1, 1))}))
	}
	return numeric.Sqrt(float32(least))
}

// clicked reports whether the object has only clicks, which say little of its colours and extent.
func (t turn) clicked() bool {
	return !slices.ContainsFunc(t[1].Pieces(), func(piece rle.Mask) bool { return !isClick(piece) })
}
