package segment

import "math/bits"

// spareNone is a share of the largest piece that no piece has.
const spareNone = 2

// islands finds the pieces of a label that hold none of its marks.
type islands struct {
	*solve
	adrift []uint32 // by region: a bit for each column in which it was found on an island
	column []uint8
	seen   []bool
	queue  []int32
}

func newIslands(s *solve) *islands {
	n := len(s.area)
	return &islands{s, make([]uint32, n), make([]uint8, n), make([]bool, n), make([]int32, 0, n)}
}

// find looks at the likeliest labels. A piece with no marks is spared if it
// has the given share of the area of its label's largest piece. A hole, which
// is a piece of background, is spared unless it is small.
func (f *islands) find(p []float32, spare float32) {
	type piece struct {
		regions []int32
		area    float32
		marked  bool
	}
	for i := range f.column {
		f.column[i] = likeliest(p[i*f.k:][:f.k])
	}
	clear(f.seen)
	var pieces []piece
	var largest [MaxLabels]float32
	queue := f.queue[:0]
	for first, column := range f.column {
		if f.seen[first] {
			continue
		}
		var pc piece
		from := len(queue)
		f.seen[first], queue = true, append(queue, int32(first))
		for at := from; at < len(queue); at++ {
			i := queue[at]
			pc.area += f.area[i]
			pc.marked = pc.marked || f.pinned[i] >= 0
			for _, to := range f.around(i) {
				if !f.seen[to] && f.column[to] == column {
					f.seen[to], queue = true, append(queue, to)
				}
			}
		}
		pc.regions = queue[from:]
		pieces, largest[column] = append(pieces, pc), max(largest[column], pc.area)
	}
	for _, pc := range pieces {
		column := f.column[pc.regions[0]]
		limit := spare * largest[column]
		if column == 0 {
			limit = holeArea
		}
		if !pc.marked && pc.area < limit {
			for _, i := range pc.regions {
				f.adrift[i] |= 1 << column
			}
		}
	}
}

// penalise lowers the scores of all islands found so far.
func (f *islands) penalise(score []float32, penalty float32) {
	for i, columns := range f.adrift {
		for ; columns != 0; columns &= columns - 1 {
			score[i*f.k+bits.TrailingZeros32(columns)] -= penalty
		}
	}
}
