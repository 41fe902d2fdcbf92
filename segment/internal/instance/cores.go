package instance

import (
	"cmp"
	"context"
	"image"
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/rle"
)

const (
	blockSide = 128 // of the parts in which the cut among cores is solved
	coreShare = 0.7 // of its peak's depth, from which a pixel is pinned to a core
	basinPull = 0.1 // towards the core that a pixel's depth rises to
	// nearPull makes a core one of a pixel's terminals: no neighbours can draw it to any other.
	nearPull = 8
	// A core rises above the pass to a higher one by this depth, and by this share of its own.
	leastRise, riseShare = 0.1, 0.25
)

// An Object is on the grid of a [Map].
type Object struct {
	Mask rle.Mask
	// Class is that of most of its pixels. Sure is the mean probability of their classes, and Peak their greatest depth.
	Class      int
	Sure, Peak float64
}

// A core is a peak of depth, with the basin of pixels that rise to it.
type core struct {
	parent int32
	peak   uint8
	area   int32
}

type cores []core

func (c cores) root(i int32) int32 {
	for ; c[i].parent != i; i = c[i].parent {
		c[i].parent = c[c[i].parent].parent
	}
	return i
}

// Objects divides the classes into objects. Those of a class that is stuff are its connected pieces.
// A basin of less than the least area joins its neighbour.
func (m *Map) Objects(ctx context.Context, stuff []bool, least int) ([]Object, error) {
	basin, all := m.basins(stuff, int32(least))
	var blocks []image.Rectangle
	for y := 0; y < m.Size.Y; y += blockSide {
		for x := 0; x < m.Size.X; x += blockSide {
			blocks = append(blocks, image.Rect(x, y, x+blockSide, y+blockSide).Intersect(image.Rectangle{Max: m.Size}))
		}
	}
	moves, errs := make([][][2]int32, len(blocks)), make([]error, len(blocks))
	parallel.For(len(blocks), 1, func(i, _ int) { moves[i], errs[i] = m.divide(ctx, blocks[i], basin, all, stuff) })
	for _, move := range slices.Concat(moves...) {
		basin[move[0]] = move[1]
	}
	return m.gather(basin, all), cmp.Or(errs...)
}

// together reports whether two pixels may be of one object. Where the classifier wavers between two classes of
// things, they may.
func (m *Map) together(i, j int, stuff []bool) bool {
	a, b := m.class[i], m.class[j]
	return a != 0 && b != 0 && (a == b || !stuff[a] && !stuff[b])
}

// basins floods the pixels from the deepest down, and returns the core of each, or 0. A peak that hardly rises
// above the pass to a higher one is no core.
func (m *Map) basins(stuff []bool, least int32) ([]int32, cores) {
	var starts [257]int
	for i, class := range m.class {
		if class != 0 {
			starts[256-int(m.depth[i])]++
		}
	}
	for level := range 256 {
		starts[level+1] += starts[level]
	}
	order := make([]int32, starts[256])
	for i, class := range m.class {
		if level := 255 - m.depth[i]; class != 0 {
			order[starts[level]], starts[level] = int32(i), starts[level]+1
		}
	}
	basin, all := make([]int32, len(m.class)), cores{{}}
	for _, i := range order {
		at, own, highest := image.Pt(int(i)%m.Size.X, int(i)/m.Size.X), int32(0), -1
		for n := range 9 {
			to := at.Add(image.Pt(n%3-1, n/3-1))
			j := to.Y*m.Size.X + to.X
			if !to.In(image.Rectangle{Max: m.Size}) || basin[j] == 0 || !m.together(int(i), j, stuff) {
				continue
			}
			other := all.root(basin[j])
			if own != 0 && other != own {
				high, low := own, other
				if all[low].peak > all[high].peak {
					high, low = low, high
				}
				if peak := float32(all[low].peak); stuff[m.class[i]] || peak-float32(m.depth[i]) < 255*leastRise+riseShare*peak || all[low].area < least/4 {
					all[low].parent, all[high].area = high, all[high].area+all[low].area
					own, other = high, high
				}
			}
			if int(m.depth[j]) > highest {
				own, highest = other, int(m.depth[j])
			}
		}
		if own == 0 {
			own, all = int32(len(all)), append(all, core{int32(len(all)), m.depth[i], 0})
		}
		basin[i] = own
		all[own].area++
	}
	for _, i := range order {
		basin[i] = all.root(basin[i])
	}
	return basin, all
}

// divide solves the cut among the cores in a block, and returns the pixels that leave their basins, with their cores.
// A pixel's terminals are its basin's core and those of the basins beside it. Cores that are far apart share a column.
func (m *Map) divide(ctx context.Context, block image.Rectangle, basin []int32, all cores, stuff []bool) (moves [][2]int32, err error) {
	bounds := image.Rectangle{Max: m.Size}
	place := func(p image.Point) int { return p.Y*m.Size.X + p.X }
	near, around := map[int32][]int32{}, block.Inset(-1).Intersect(bounds)
	for y := around.Min.Y; y < around.Max.Y; y++ {
		for x := around.Min.X; x < around.Max.X; x++ {
			i := y*m.Size.X + x
			for _, step := range steps[:2] {
				if to := image.Pt(x, y).Add(step); basin[i] != 0 && to.In(around) {
					if a, b := basin[i], basin[place(to)]; a != b && m.together(i, place(to), stuff) && !slices.Contains(near[a], b) {
						near[a], near[b] = append(near[a], b), append(near[b], a)
					}
				}
			}
		}
	}
	columns, k := colour(near)
	err = gridCut{
		Rectangle: block, k: k,
		column: func(p image.Point) (int, bool) {
			if k == 0 || !p.In(bounds) || basin[place(p)] == 0 {
				return -1, false
			}
			own := basin[place(p)]
			return columns[own] - 1, columns[own] > 0 && float32(m.depth[place(p)]) < coreShare*float32(all[own].peak)
		},
		pull: func(p image.Point, pulls []float32) {
			own := basin[place(p)]
			for _, other := range near[own] {
				pulls[columns[other]-1] = nearPull
			}
			pulls[columns[own]-1] = nearPull + basinPull
		},
		weight: func(p, q image.Point) float32 { return 0.1 + float32(min(m.depth[place(p)], m.depth[place(q)]))/255 },
	}.solve(ctx, func(p image.Point, column int) {
		for _, other := range near[basin[place(p)]] {
			if columns[other]-1 == column {
				moves = append(moves, [2]int32{int32(place(p)), other})
			}
		}
	})
	return moves, err
}

// colour gives each core a column, from 1, that none within two steps of it has.
func colour(near map[int32][]int32) (columns map[int32]int, k int) {
	columns = map[int32]int{}
	for _, c := range slices.Sorted(maps.Keys(near)) {
		taken := map[int]bool{0: true}
		for _, other := range near[c] {
			taken[columns[other]] = true
			for _, far := range near[other] {
				taken[columns[far]] = true
			}
		}
		for taken[columns[c]] {
			columns[c]++
		}
		k = max(k, columns[c])
	}
	return columns, k
}

// gather returns the object of each core, in reading order.
func (m *Map) gather(basin []int32, all cores) (objects []Object) {
	runs := map[int32][]rle.Run{}
	var order []int32
	for y := range m.Size.Y {
		row := basin[y*m.Size.X:][:m.Size.X]
		for x := 0; x < len(row); {
			from, own := x, row[x]
			for x < len(row) && row[x] == own {
				x++
			}
			if own == 0 {
				continue
			} else if runs[own] == nil {
				order = append(order, own)
			}
			runs[own] = append(runs[own], rle.Run{Y: int32(y), X0: int32(from), X1: int32(x)})
		}
	}
	for _, own := range order {
		o, votes := Object{Mask: rle.New(runs[own]), Peak: float64(all[own].peak) / 255}, []float32{}
		for _, r := range o.Mask.Runs() {
			for i := int(r.Y)*m.Size.X + int(r.X0); i < int(r.Y)*m.Size.X+int(r.X1); i++ {
				votes = append(votes, make([]float32, max(int(m.class[i])+1-len(votes), 0))...)
				votes[m.class[i]] += float32(m.sure[i])
			}
		}
		o.Class = argmax(votes)
		o.Sure = float64(votes[o.Class]) / 255 / float64(o.Mask.Area())
		objects = append(objects, o)
	}
	return objects
}
