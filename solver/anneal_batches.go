package solver

import "math/bits"

// batchSize is the most nodes updated in one call of the kernels: enough to
// hide the cost of handing out work, and few enough to stay in the L1 cache.
const batchSize = 256

// A batch is a set of nodes of one colour, so no two share an edge.
type batch struct {
	nodes []int32
	after int // the batches of earlier colours, which must finish first
}

// batches colours the nodes greedily and lists them colour by colour.
func batches(p *Problem) []batch {
	colour := make([]int32, p.nodes())
	var count []int
	var takenBy []int32
	for i := range colour {
		neighbours := p.Neighbor[p.Start[i]:p.Start[i+1]]
		// Colours count from 1, since later nodes still hold 0.
		taken := uint64(1)
		for _, to := range neighbours {
			taken |= 1 << uint32(colour[to])
		}
		c := bits.TrailingZeros64(^taken)
		if c == 64 {
			for _, to := range neighbours {
				takenBy[colour[to]] = int32(i)
			}
			for c < len(takenBy) && takenBy[c] == int32(i) {
				c++
			}
		}
		for len(count) <= c {
			count, takenBy = append(count, 0), append(takenBy, -1)
		}
		colour[i] = int32(c)
		count[c]++
	}

	order := make([]int32, len(colour))
	var all []batch
	at := 0
	for c, n := range count {
		after := len(all)
		for lo := 0; lo < n; lo += batchSize {
			all = append(all, batch{order[at+lo : at+min(n, lo+batchSize)], after})
		}
		count[c] = at
		at += n
	}
	for i, c := range colour {
		order[count[c]] = int32(i)
		count[c]++
	}
	return all
}
