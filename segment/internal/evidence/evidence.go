// Package evidence says what speaks for each label at each superpixel: the
// unary terms of the cut. Each source of evidence has a file, with its
// constants. [Box], [Strokes], [Snap] and [Correct] add up those that suit one
// kind of marks.
//
// Scores are log-odds, by region and then by column. A floor is added to a value
// before its logarithm is taken, and so bounds its effect.
package evidence

import (
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

// A source adds its scores, given p so far. Progress runs from 0 at the first
// β to 1 at the last.
type source interface {
	add(score, p []float32, progress float32)
}

// fixed is a source that does not depend on p.
type fixed []float32

func (f fixed) add(score, _ []float32, _ float32) { numeric.Add(score, f) }

// Unary is the sum of the sources for one kind of marks, with how to anneal it.
type Unary struct {
	Schedule
	k       int
	sources []source
	pull    []float32
}

func newUnary(s *seeds.Seeds, schedule Schedule, sources ...source) *Unary {
	return &Unary{schedule, s.K, sources, make([]float32, len(s.Area)*s.K)}
}

// Refit returns each region's pull to each terminal per unit of area, given p.
// The least pull of a region is 0. The next call overwrites the result.
func (u *Unary) Refit(p []float32, progress float32) []float32 {
	clear(u.pull)
	for _, s := range u.sources {
		s.add(u.pull, p, progress)
	}
	for row := range slices.Chunk(u.pull, u.k) {
		least := row[0]
		for _, score := range row {
			if score < least {
				least = score
			}
		}
		for j := range row {
			row[j] -= least
		}
	}
	return u.pull
}
