package flow

import (
	"math"

	"github.com/kerf-cut/kerf/internal/kernel"
)

const (
	// pitch is the step between blocks, so that four cover each pixel.
	pitch = kernel.BlockSide / 2
	// searchedBlocks is the most blocks of a level at which all nearby vectors are
	// tried. That finds small things that move far.
	searchedBlocks = 1500
	searchRadius   = 4
)

const (
	stiffness = 120 // the cost of each pixel by which a vector differs from a neighbour's
	tear      = 4   // in pixels: a greater difference costs no more
)

type vector struct{ x, y int32 }

func (v vector) length() int32 { return abs(v.x) + abs(v.y) }

// A block is centred on its place in the grid, times the pitch.
type block struct {
	vector
	distance     int32   // from its match
	fineX, fineY float32 // the vector to a fraction of a pixel, at the finest level
}

// A grid holds the matches of one level.
type grid struct {
	from, to   *level
	cols, rows int
	blocks     []block
}

// match returns the grid of the finest level.
func match(from, to []*level) (g *grid) {
	for l := len(from) - 1; l >= 0; l-- {
		g = newGrid(from[l], to[l], g)
		if len(g.blocks) <= searchedBlocks {
			g.sweep(1, searchRadius)
		}
		g.sweep(-1, 0)
		g.sweep(1, 0)
	}
	g.refine()
	return g
}

// newGrid starts each block from the best of the coarser blocks round it.
func newGrid(from, to *level, coarse *grid) *grid {
	g := &grid{from: from, to: to, cols: from.size.X/pitch + 1, rows: from.size.Y/pitch + 1}
	g.blocks = make([]block, g.cols*g.rows)
	for i := range g.blocks {
		col, row, b := i%g.cols, i/g.cols, &g.blocks[i]
		b.distance = g.distance(col, row, vector{})
		if coarse == nil {
			continue
		}
		for _, r := range [2]int{max(row-1, 0) / 2, min(row/2+1, coarse.rows-1)} {
			for _, c := range [2]int{max(col-1, 0) / 2, min(col/2+1, coarse.cols-1)} {
				parent := coarse.blocks[r*coarse.cols+c]
				if v := (vector{2 * parent.x, 2 * parent.y}); v != b.vector {
					if d := g.distance(col, row, v); d < b.distance {
						b.vector, b.distance = v, d
					}
				}
			}
		}
	}
	return g
}

// unmatched is the distance of a vector that leads out of the level.
const unmatched = math.MaxInt32 / 2

func (g *grid) distance(col, row int, v vector) int32 {
	x, y := (col-1)*pitch, (row-1)*pitch
	u, w := x+int(v.x), y+int(v.y)
	if u < -border || w < -border || u+kernel.BlockSide > g.to.size.X+border || w+kernel.BlockSide > g.to.size.Y+border {
		return unmatched
	}
	return kernel.BlockDistance(g.from.pix[g.from.offset(x, y):], g.to.pix[g.to.offset(u, w):], g.from.stride)
}

// sweep visits the blocks forwards or backwards. Each tries its neighbours'
// vectors, all within the radius of the best, and then steps downhill.
func (g *grid) sweep(direction int, radius int32) {
	for n := range g.blocks {
		i := n
		if direction < 0 {
			i = len(g.blocks) - 1 - n
		}
		col, row, b := i%g.cols, i/g.cols, &g.blocks[i]
		around := [4]vector{
			g.blocks[i-min(col, 1)].vector, g.blocks[i+min(g.cols-1-col, 1)].vector,
			g.blocks[i-g.cols*min(row, 1)].vector, g.blocks[i+g.cols*min(g.rows-1-row, 1)].vector,
		}
		least := b.distance + strain(b.vector, &around)
		try := func(v vector) {
			if v == b.vector {
				return
			}
			if d := g.distance(col, row, v); d < least {
				if cost := d + strain(v, &around); cost < least {
					b.vector, b.distance, least = v, d, cost
				}
			}
		}
		for _, v := range around {
			try(v)
		}
		centre := b.vector
		for y := -radius; y <= radius; y++ {
			for x := -radius; x <= radius; x++ {
				try(vector{centre.x + x, centre.y + y})
			}
		}
		for moved := radius == 0; moved; moved = b.vector != centre {
			centre = b.vector
			try(vector{centre.x - 1, centre.y})
			try(vector{centre.x + 1, centre.y})
			try(vector{centre.x, centre.y - 1})
			try(vector{centre.x, centre.y + 1})
		}
	}
}

func strain(v vector, around *[4]vector) (sum int32) {
	for _, n := range around {
		sum += min(vector{v.x - n.x, v.y - n.y}.length(), tear)
	}
	return stiffness * sum
}

// refine finds the tip of the V through the distances beside each match.
func (g *grid) refine() {
	for i := range g.blocks {
		col, row, b := i%g.cols, i/g.cols, &g.blocks[i]
		tip := func(x, y int32) float32 {
			before, after := g.distance(col, row, vector{b.x - x, b.y - y}), g.distance(col, row, vector{b.x + x, b.y + y})
			if b.distance == 0 || min(before, after) < b.distance || max(before, after) == unmatched {
				return 0
			}
			return float32(before-after) / float32(2*(max(before, after)-b.distance)+stiffness)
		}
		b.fineX, b.fineY = float32(b.x)+tip(1, 0), float32(b.y)+tip(0, 1)
	}
}
