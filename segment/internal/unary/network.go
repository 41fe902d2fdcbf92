package unary

import (
	"cmp"
	"image"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	networkCap     = 6      // no network is surer than these log-odds
	networkSamples = 20_000 // the most points at which its map is read
)

// A Belief is one network's answers, by column. A column that has none, as the
// background of one object, counts as 0 everywhere.
type Belief struct {
	model.Traits
	Odds []*model.Odds
}

// Cell returns the side, in pixels, of a cell of the answers' grid.
func (b Belief) Cell() float32 {
	first := cmp.Or(b.Odds...)
	return numeric.Sqrt(float32(numeric.Area(first.Window))) / float32(first.Side)
}

// AtPixel sets odds to their values at a pixel of a window that was halved so many times.
func (b Belief) AtPixel(window image.Rectangle, level int, x, y float32, odds []float32) {
	scale := float32(int(1) << level)
	x, y = float32(window.Min.X)+(x+0.5)*scale, float32(window.Min.Y)+(y+0.5)*scale
	for j, o := range b.Odds {
		if odds[j] = 0; o != nil {
			odds[j] = o.At(x, y)
		}
	}
}

// network returns the mean of a network's log-odds over each region, times its weight.
func network(s *seeds.Seeds, b Belief) fixed {
	k := s.K
	score, count, odds := make([]float32, len(s.Area)*k), make([]float32, len(s.Area)), make([]float32, k)
	read := func(region int32, x, y float32) {
		b.AtPixel(s.Window, s.Shift(), x, y, odds)
		count[region]++
		for j, v := range odds {
			score[int(region)*k+j] += numeric.Clamp(v, -networkCap, networkCap)
		}
	}
	step := 1 + int(numeric.Sqrt(float32(s.Size.X*s.Size.Y)/networkSamples))
	for y := step / 2; y < s.Size.Y; y += step {
		for x := step / 2; x < s.Size.X; x += step {
			read(s.Regions.Of[y*s.Size.X+x], float32(x), float32(y))
		}
	}
	for i, r := range s.Regions.Nodes {
		if count[i] == 0 {
			read(int32(i), r.X, r.Y)
		}
		for j := range k {
			score[i*k+j] *= b.Weight / count[i]
		}
	}
	return fixed{b.Name, score}
}

// networks returns a term for each belief, and the weight of the hand-made terms beside them.
func networks(s *seeds.Seeds, beliefs []Belief, weight float32) (terms []source, cues float32) {
	cues = 1
	for _, b := range beliefs {
		terms, cues = append(terms, network(s, b).times(weight)), min(cues, b.Cues)
	}
	return terms, cues
}
