// Package unary says what speaks for each label at each superpixel: the
// unary terms of the cut. Each source of evidence has a file, with its
// constants. [Box], [Strokes], [Snap] and [Correct] add up those that suit one
// kind of marks.
//
// Scores are log-odds, by region and then by column. A floor is added to a value
// before its logarithm is taken, and so bounds its effect.
package unary

import (
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

// A source adds its scores, given p so far. Progress runs from 0 at the first
// β to 1 at the last.
type source interface {
	add(score, p []float32, progress float32)
	name() string
}

// A Term is one source's part of the scores.
type Term struct {
	Name   string
	Scores []float32
}

// fixed is a source that does not depend on p.
type fixed Term

func (f fixed) add(score, _ []float32, _ float32) { numeric.Add(score, f.Scores) }
func (f fixed) name() string                      { return f.Name }

func (f fixed) times(weight float32) fixed {
	scores := make([]float32, len(f.Scores))
	for i, v := range f.Scores {
		scores[i] = weight * v
	}
	return fixed{f.Name, scores}
}

// A Sum adds up the sources for one kind of marks, with how to anneal it.
type Sum struct {
	Schedule
	// Terms are those of the last stage, once it has been refitted.
	Terms []Term

	k       int
	sources []source
	pull    []float32
}

func newSum(s *seeds.Seeds, schedule Schedule, sources ...source) *Sum {
	return &Sum{schedule, nil, s.K, sources, make([]float32, len(s.Area)*s.K)}
}

// Refit returns each region's pull to each terminal per unit of area, given p.
// The least pull of a region is 0. The next call overwrites the result.
func (u *Sum) Refit(p []float32, progress float32) []float32 {
	clear(u.pull)
	u.Terms = nil
	for _, s := range u.sources {
		if progress < 1 {
			s.add(u.pull, p, progress)
		} else {
			u.addTerm(s, p)
		}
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

// addTerm adds a source at the last stage, and keeps what it changed under its name.
func (u *Sum) addTerm(s source, p []float32) {
	before := slices.Clone(u.pull)
	s.add(u.pull, p, 1)
	at := slices.IndexFunc(u.Terms, func(t Term) bool { return t.Name == s.name() })
	for i, v := range u.pull {
		before[i] = v - before[i]
	}
	switch {
	case at >= 0:
		numeric.Add(u.Terms[at].Scores, before)
	case slices.ContainsFunc(before, func(v float32) bool { return v != 0 }):
		u.Terms = append(u.Terms, Term{s.name(), before})
	}
}
