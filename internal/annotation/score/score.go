// Package score compares a mask with the truth.
package score

import (
	"image"
	"math"
)

// ignore marks the pixels of the truth that are left out.
const ignore = 255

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
	ID uint8
	Scores
}

// DefaultTolerance returns how far apart two outlines may be and still match, in
// pixels: 0.8% of the diagonal, rounded up, as in the DAVIS benchmark.
func DefaultTolerance(size image.Point) float64 {
	return math.Ceil(0.008 * math.Hypot(float64(size.X), float64(size.Y)))
}

// Compare scores each label that either mask has, in order of ID. The masks have
// the same bounds, their origin at 0,0 and no gap between rows.
func Compare(mask, truth *image.Gray, tolerance float64) []Label {
	var both, total [256]int
	for i, want := range truth.Pix {
		if got := mask.Pix[i]; want != ignore {
			total[got]++
			total[want]++
			if got == want {
				both[want]++
			}
		}
	}
	got, want := newBoundary(mask, truth), newBoundary(truth, truth)
	precision, recall := got.shareNear(want, tolerance), want.shareNear(got, tolerance)
	var scores []Label
	for id, n := range total[:ignore] {
		if n == 0 {
			continue
		}
		s := Scores{IoU: float64(both[id]) / float64(n-both[id]), Dice: 2 * float64(both[id]) / float64(n)}
		if p, r := precision[id], recall[id]; p+r > 0 && (both[id] > 0 || got[id] != nil && want[id] != nil) {
			s.BoundaryF = 2 * p * r / (p + r)
		}
		scores = append(scores, Label{uint8(id), s})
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
