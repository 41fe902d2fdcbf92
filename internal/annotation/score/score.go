// Package score compares masks with the truth.
package score

import (
	"image"
	"maps"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
)

// Ignore marks the pixels of the truth that are left out.
const Ignore = math.MaxUint32

// Scores are three measures of agreement, each from 0 to 1.
type Scores struct {
	IoU  float64 `json:"iou"`
	Dice float64 `json:"dice"`
	// BoundaryF is the harmonic mean of the share of each outline that lies
	// within the tolerance of the other.
	BoundaryF float64 `json:"boundary_f"`
}

// Label is the score of one label.
type Label struct {
	ID int
	Scores
}

// DefaultTolerance returns how far apart two outlines may be and still match, in
// pixels: 0.8% of the diagonal, rounded up, as in the DAVIS benchmark.
func DefaultTolerance(size image.Point) float64 {
	return math.Ceil(0.008 * math.Hypot(float64(size.X), float64(size.Y)))
}

// A Tally sums the agreement of each label over the pages of a stack.
type Tally map[uint32]counts

type counts struct {
	both, total   int    // its pixels on both sides and on either, once for each side
	outline, near [2]int // of the mask, and of the truth
}

// Add takes two label maps of one size, row by row. It gives the mask the truth's ignored
// pixels, so that wherever an edge runs among those, it meets the truth's.
func (t Tally) Add(mask, truth []uint32, width int, tolerance float64) {
	for want, run := range rle.RunsOf(truth, width) {
		row := mask[int(run.Y)*width:][run.X0:run.X1]
		if want == Ignore {
			copy(row, truth[int(run.Y)*width+int(run.X0):])
			continue
		}
		for got, part := range rle.RunsOf(row, len(row)) {
			for _, id := range []uint32{got, want} {
				c := t[id]
				if c.total += int(part.X1 - part.X0); got == want {
					c.both += int(part.X1 - part.X0)
				}
				t[id] = c
			}
		}
	}
	outlines := [2]map[uint32]boundary{boundaries(mask, width), boundaries(truth, width)}
	for side, own := range outlines {
		for id, points := range own {
			c, other := t[id], outlines[1-side][id]
			for _, p := range points {
				if c.outline[side]++; other.reaches(p, tolerance) {
					c.near[side]++
				}
			}
			t[id] = c
		}
	}
	delete(t, Ignore)
}

// Labels scores each label that either side has, in order of ID.
func (t Tally) Labels() (scores []Label) {
	for _, id := range slices.Sorted(maps.Keys(t)) {
		c := t[id]
		share := func(side int) float64 {
			if c.outline[side] == 0 {
				return 1
			}
			return float64(c.near[side]) / float64(c.outline[side])
		}
		s := Scores{IoU: float64(c.both) / float64(2*c.total-c.both), Dice: float64(c.both) / float64(c.total)}
		if p, r := share(0), share(1); p+r > 0 && (c.both > 0 || min(c.outline[0], c.outline[1]) > 0) {
			s.BoundaryF = 2 * p * r / (p + r)
		}
		scores = append(scores, Label{int(id), s})
	}
	return scores
}

// Mean averages the labels' scores.
func Mean(labels []Label) Scores {
	var sum Scores
	for _, l := range labels {
		sum = Scores{sum.IoU + l.IoU, sum.Dice + l.Dice, sum.BoundaryF + l.BoundaryF}
	}
	n := float64(max(len(labels), 1))
	return Scores{sum.IoU / n, sum.Dice / n, sum.BoundaryF / n}
}
