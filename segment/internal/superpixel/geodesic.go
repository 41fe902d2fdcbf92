package superpixel

import "math"

// Far is the geodesic distance to where no path leads.
const Far = 1e6

// Geodesic lowers each distance to that of the cheapest path from any region,
// by Dijkstra's method. Paths do not pass through regions where wall is true.
func (g *Graph) Geodesic(distance, step []float32, wall func(int32) bool) {
	queue := make(heap, 0, 512)
	for i, d := range distance {
		if d < Far {
			queue.push(d, int32(i))
		}
	}
	for len(queue) > 0 {
		d, i := queue.pop()
		if d > distance[i] || wall(i) {
			continue
		}
		steps := step[g.Start[i]:g.Start[i+1]]
		for e, to := range g.Around(i) {
			if via := d + steps[e]; via < distance[to] {
				distance[to] = via
				queue.push(via, to)
			}
		}
	}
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
