package unary

import (
	"math/bits"

	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	islandsFrom = 0.43 // the progress from which islands are penalised
	holeArea    = 8    // in regions; larger holes are believed
)

// connectivity is a connectivity prior: it penalises islands, the pieces of a
// label that hold none of its marks.
type connectivity struct {
	*seeds.Seeds
	penalty float32
	adrift  []uint32 // by region: a bit for each column in which it was found on an island
	column  []uint8
	seen    []bool
	queue   []int32
}

func newConnectivity(s *seeds.Seeds, penalty float32) *connectivity {
	n := len(s.Area)
	return &connectivity{s, penalty, make([]uint32, n), make([]uint8, n), make([]bool, n), make([]int32, 0, n)}
}

func (*connectivity) name() string { return "connectivity" }

// add lowers the scores of all islands found so far.
func (c *connectivity) add(score, p []float32, progress float32) {
	if progress <= islandsFrom {
		return
	}
	c.findIslands(p)
	for i, columns := range c.adrift {
		for ; columns != 0; columns &= columns - 1 {
			score[i*c.K+bits.TrailingZeros32(columns)] -= c.penalty
		}
	}
}

// findIslands looks at the likeliest labels. A hole, which is a piece of
// background, is spared unless it is small.
func (c *connectivity) findIslands(p []float32) {
	for i := range c.column {
		c.column[i] = numeric.Argmax(p[i*c.K:][:c.K])
	}
	clear(c.seen)
	queue := c.queue[:0]
	for first, column := range c.column {
		if c.seen[first] {
			continue
		}
		from, area, marked := len(queue), float32(0), false
		c.seen[first], queue = true, append(queue, int32(first))
		for at := from; at < len(queue); at++ {
			i := queue[at]
			area, marked = area+c.Area[i], marked || c.Pinned[i] >= 0
			for _, to := range c.Around(i) {
				if !c.seen[to] && c.column[to] == column {
					c.seen[to], queue = true, append(queue, to)
				}
			}
		}
		if !marked && (column != 0 || area < holeArea) {
			for _, i := range queue[from:] {
				c.adrift[i] |= 1 << column
			}
		}
	}
}
