package classifier

import (
	"context"
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
)

// A Lesson is what is known of one picture.
type Lesson struct {
	Size image.Point
	Open func() (*Picture, error)
	// Labels are painted in this order.
	Labels []Label
	// Finished says that all else is background.
	Finished bool
}

// A Label is some pixels of one class, where 0 is the background.
type Label struct {
	Mask  rle.Mask
	Class int
	// Whole says that they are one whole object.
	Whole bool
}

// The classes of pixels that have none.
const (
	Ignored  = -1 // not to be learned from
	unmarked = -2
)

// The strata, which are drawn from about equally, so that small objects and their outlines count.
const (
	inObject = iota
	byObject
	elsewhere
	strata
)

const (
	mostViews, mostSamples = 48, 180_000
	ringCells              = 3 // round an object, where the background is taken to begin
)

// A sample is one pixel to learn from.
type sample struct {
	responses [responses]float32
	x, y      float32 // on the grid of tokens
	class     int16
	depth     float32 // or -1 if it is not known
	weight    float32
}

// A sheet is the samples of one view.
type sheet struct {
	tokens  grid
	samples []sample
}

// variants returns the views to learn from: the tiles that hold labels, and for want of enough the same a little
// smaller, larger and mirrored. A tile with no label is worth one only in a finished picture.
func variants(lessons []Lesson, z Zoom) [][]view {
	type place struct {
		lesson int
		view
	}
	var labelled, empty []place
	for i, l := range lessons {
		for _, t := range z.Tiles(l.Size) {
			if slices.ContainsFunc(l.Labels, func(label Label) bool {
				return label.Class != Ignored && label.Mask.Bounds().Overlaps(t.view.window) && !label.Mask.Clip(t.view.window).Empty()
			}) {
				labelled = append(labelled, place{i, t.view})
			} else if l.Finished {
				empty = append(empty, place{i, t.view})
			}
		}
	}
	evenly := func(all []place, n int) (some []place) {
		for i := range min(n, len(all)) {
			some = append(some, all[i*len(all)/min(n, len(all))])
		}
		return some
	}
	empty = evenly(empty, max(len(labelled)/3, 1))
	chosen := evenly(append(labelled, empty...), mostViews)
	views := make([][]view, len(lessons))
	for n, by := range []float64{1, 0.75, 1.25} {
		for _, p := range chosen {
			if n > 0 && (n+1)*len(chosen) > mostViews/2 {
				break
			}
			if p.size, p.mirrored = scaled(p.size, by), n > 0; z.Patches > 0 {
				p.patches = scaled(p.patches, min(by, 1.1))
			}
			views[p.lesson] = append(views[p.lesson], p.view)
		}
	}
	return views
}

// paint returns, for each cell of a view, the index of the label over it, or -1.
func (l Lesson) paint(v view) []int32 {
	owner := slices.Repeat([]int32{-1}, v.size.X*v.size.Y)
	cell := func(at int32, from, pixels, cells int) int {
		return (2*(int(at)-from)*cells + pixels - 1) / (2 * pixels)
	}
	for i, label := range l.Labels {
		for _, r := range label.Mask.Clip(v.window).Runs() {
			w := v.window
			for y := cell(r.Y, w.Min.Y, w.Dy(), v.size.Y); y < cell(r.Y+1, w.Min.Y, w.Dy(), v.size.Y); y++ {
				for x := cell(r.X0, w.Min.X, w.Dx(), v.size.X); x < cell(r.X1, w.Min.X, w.Dx(), v.size.X); x++ {
					owner[y*v.size.X+x] = int32(i)
				}
			}
		}
	}
	return owner
}

// distances returns each cell's chamfer distance to one with another owner.
func distances(owner []int32, size image.Point) []float32 {
	d := slices.Repeat([]float32{float32(size.X + size.Y)}, len(owner))
	for _, step := range []int{1, -1} {
		for n := range owner {
			i := n
			if step < 0 {
				i = len(owner) - 1 - n
			}
			x, y := i%size.X, i/size.X
			for k, back := range [4]image.Point{{1, 0}, {0, 1}, {1, 1}, {-1, 1}} {
				u, v, length := x-step*back.X, y-step*back.Y, [2]float32{1, math.Sqrt2}[k/2]
				if uint(u) >= uint(size.X) || uint(v) >= uint(size.Y) {
					continue
				} else if j := v*size.X + u; owner[j] == owner[i] {
					length += d[j]
				}
				if length < d[i] {
					d[i] = length
				}
			}
		}
	}
	return d
}

func (l Lesson) scribbled() bool {
	return slices.ContainsFunc(l.Labels, func(label Label) bool { return label.Class > 0 && !label.Whole })
}

// sheet draws some samples from a view. With guess, the unmarked pixels are among them.
func (l Lesson) sheet(ctx context.Context, picture *Picture, v view, count int, guess bool, random *rand.Rand) (sheet, error) {
	seen, err := picture.see(ctx, v)
	if err != nil {
		return sheet{}, err
	}
	owner := l.paint(v)
	distance, deepest := distances(owner, v.size), make([]float32, len(l.Labels))
	for i, o := range owner {
		if o >= 0 {
			deepest[o] = max(deepest[o], distance[i])
		}
	}
	// The ring round a stroke is as likely to be its object as not.
	ringed := !l.scribbled()
	var cells [strata][]int32
	var turns []float64 // of the cells in objects, among which a small one's count for more
	for i, o := range owner {
		switch near := distance[i] <= ringCells; {
		case o >= 0 && l.Labels[o].Class == Ignored:
		case o >= 0 && l.Labels[o].Class > 0:
			cells[inObject], turns = append(cells[inObject], int32(i)), append(turns, 1/float64(deepest[o]))
		case o >= 0 || l.Finished && distance[i] <= 2*ringCells || near && ringed:
			cells[byObject] = append(cells[byObject], int32(i))
		case l.Finished || guess:
			cells[elsewhere] = append(cells[elsewhere], int32(i))
		}
	}
	for i := 1; i < len(turns); i++ {
		turns[i] += turns[i-1]
	}
	s := sheet{seen.tokens, make([]sample, 0, count)}
	for stratum, share := range [strata]float64{0.3, 0.2, 0.5} {
		own := cells[stratum]
		weight := float32(math.Sqrt(float64(len(own)) / float64(len(owner)) / share))
		if !l.Finished {
			weight = [strata]float32{1, 0.7, 1}[stratum]
		}
		for n := 0; n < int(share*float64(count)) && len(own) > 0; n++ {
			at := random.IntN(len(own))
			if stratum == inObject {
				at, _ = slices.BinarySearch(turns, random.Float64()*turns[len(turns)-1])
			}
			i := int(own[at])
			cell, one := image.Pt(i%v.size.X, i/v.size.X), sample{weight: weight, depth: -1}
			if o := owner[i]; stratum == elsewhere && !l.Finished {
				one.class = unmarked
			} else if o >= 0 && l.Labels[o].Whole && l.Labels[o].Class > 0 {
				one.class, one.depth = int16(l.Labels[o].Class), (distance[i]-0.5)/deepest[o]
			} else if o >= 0 {
				one.class = int16(l.Labels[o].Class)
			} else if stratum == byObject {
				one.depth = 0
			}
			seen.responses.at(one.responses[:], cell.X, cell.Y)
			one.x, one.y = v.onTokens(cell)
			s.samples = append(s.samples, one)
		}
	}
	return s, nil
}
