package solver

import (
	"math/bits"
	"slices"
	"sync/atomic"
)

const (
	// batchSize is the most nodes updated in one call of the kernels, whose
	// scratch then stays in the L1 cache.
	batchSize = 256
	// blockSize is the number of consecutive nodes that one core takes at a time.
	blockSize = 4096
)

// A task is one core's piece of a pass: batches of nodes to update in turn. No
// edge lies within a batch.
type task struct {
	batches [][]int32
	drawn   atomic.Int64 // the passes at this β for which a worker has taken it
}

// A phase is tasks with no edge between them, which may run together.
type phase []*task

// plan divides a pass into phases. Where edges join nodes of nearby numbers, as
// in pictures and meshes, a task is a block of nodes, so that the cores share
// little memory. Elsewhere it is part of one colour class.
func plan(p *Problem) (phases []phase) {
	colour := colours(p.Start, p.Neighbor)
	if blockColour := colourBlocks(p); blockColour != nil {
		for _, blocks := range classes(blockColour, 0) {
			var tasks phase
			for _, b := range blocks {
				t, lo := new(task), int(b)*blockSize
				for _, nodes := range classes(colour[lo:min(len(colour), lo+blockSize)], lo) {
					t.batches = slices.AppendSeq(t.batches, slices.Chunk(nodes, batchSize))
				}
				tasks = append(tasks, t)
			}
			phases = append(phases, tasks)
		}
		return phases
	}
	for _, class := range classes(colour, 0) {
		var tasks phase
		for nodes := range slices.Chunk(class, 2*batchSize) {
			tasks = append(tasks, &task{batches: slices.Collect(slices.Chunk(nodes, batchSize))})
		}
		phases = append(phases, tasks)
	}
	return phases
}

// colourBlocks colours the graph of the blocks, or returns nil if they touch so
// many others that few could run together.
func colourBlocks(p *Problem) []int32 {
	blocks := (p.nodes() + blockSize - 1) / blockSize
	start, seenFrom := make([]int32, 1, blocks+1), make([]int, blocks)
	var neighbor []int32
	for b := range blocks {
		seenFrom[b] = b + 1
		for _, to := range p.Neighbor[p.Start[b*blockSize]:p.Start[min(p.nodes(), (b+1)*blockSize)]] {
			if other := uint32(to) / blockSize; seenFrom[other] != b+1 {
				seenFrom[other], neighbor = b+1, append(neighbor, int32(other))
			}
		}
		if len(neighbor) > (b+1)*max(2, blocks/4) {
			return nil
		}
		start = append(start, int32(len(neighbor)))
	}
	return colours(start, neighbor)
}

// colours gives each node the first colour, from 1, that no neighbour has.
func colours(start, neighbor []int32) []int32 {
	colour := make([]int32, len(start)-1)
	var takenBy []int // by colour from 64 on: the last node that found it taken
	for i := range colour {
		around := neighbor[start[i]:start[i+1]]
		taken := uint64(1)
		for _, to := range around {
			taken |= 1 << uint32(colour[to])
		}
		c := bits.TrailingZeros64(^taken)
		if c == 64 {
			for _, to := range around {
				if colour[to] >= 64 {
					takenBy[colour[to]-64] = i
				}
			}
			for c-64 < len(takenBy) && takenBy[c-64] == i {
				c++
			}
			if c-64 == len(takenBy) {
				takenBy = append(takenBy, i)
			}
		}
		colour[i] = int32(c)
	}
	return colour
}

// classes lists the nodes of each colour, numbering them from first.
func classes(colour []int32, first int) [][]int32 {
	if len(colour) == 0 {
		return nil
	}
	count := make([]int, slices.Max(colour)+1)
	for _, c := range colour {
		count[c]++
	}
	lists, room := make([][]int32, len(count)), make([]int32, len(colour))
	for c, n := range count {
		lists[c], room = room[:0:n], room[n:]
	}
	for i, c := range colour {
		lists[c] = append(lists[c], int32(first+i))
	}
	return lists[1:]
}
