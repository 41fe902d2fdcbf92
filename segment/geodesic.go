package segment

import "math"

// far is the distance to where no path leads.
const far = 1e6

// spread lowers each distance to that of the cheapest path from any region,
// by Dijkstra's method. Paths do not pass through regions where wall is true.
func (t *terrain) spread(distance, toll []float32, wall func(int32) bool) {
	queue := make(heap, 0, 512)
	for i, d := range distance {
		if d < far {
			queue.push(d, int32(i))
		}
	}
	for len(queue) > 0 {
		d, i := queue.pop()
		if d > distance[i] || wall(i) {
			continue
		}
		tolls := toll[t.start[i]:t.start[i+1]]
		for e, to := range t.around(i) {
			if via := d + tolls[e]; via < distance[to] {
				distance[to] = via
				queue.push(via, to)
			}
		}
	}
}

// spreadFromMarks is spread with paths that also start at a column's marks, and
// stop at the regions pinned to another.
func (s *solve) spreadFromMarks(distance []float32, column int) {
	for _, i := range s.seeds[column] {
		distance[i] = 0
	}
	s.spread(distance, s.toll, func(i int32) bool { return s.pinned[i] >= 0 && int(s.pinned[i]) != column })
}

// jumps returns the cost of starting a path at each region, by how unlike the
// paths' sources it is. A surface that lies behind something else is thus reached.
func jumps(unlike []float32, least, perUnlike float32) []float32 {
	const tooUnlike = 100
	cost := filled(len(unlike), far)
	for i, u := range unlike {
		if u < tooUnlike {
			cost[i] = least + perUnlike*u
		}
	}
	return cost
}

// A heap is a priority queue of regions, each packed under the bits of its
// distance. It is several times faster than container/heap.
type heap []uint64

func (h *heap) push(distance float32, region int32) {
	key := uint64(math.Float32bits(distance))<<32 | uint64(region)
	s := append(*h, key)
	i := len(s) - 1
	for ; i > 0 && s[(i-1)/2] > key; i = (i - 1) / 2 {
		s[i] = s[(i-1)/2]
	}
	s[i] = key
	*h = s
}

func (h *heap) pop() (distance float32, region int32) {
	s := *h
	n := len(s) - 1
	top, key := s[0], s[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if s[child+1] < s[child] {
			child++
		}
		if s[child] >= key {
			break
		}
		s[i], i = s[child], child
	}
	s[i] = key
	*h = s[:n]
	return math.Float32frombits(uint32(top >> 32)), int32(top)
}
