package superpixel

import (
	"math/rand/v2"

	"github.com/kerf-cut/kerf/internal/kernel"
)

const (
	codebookLight, codebookTexture = 0.19, 6.3 // the metric of both codebooks
	localPlace                     = 23        // and the weight of place in the second
)

// A Codebook estimates each label's share among the regions that look like a
// given one. It sorts the regions into cells several times, around other
// random centres, and averages over the cells that a region falls in. Cells
// are small where colours are common, and a refit is two sparse products.
type Codebook struct {
	Gather, Scatter kernel.Mesh // regions to cells, and back
	Own             []float32   // a region's part in its own estimate
}

func newCodebook(g *Graph, seed uint64, place float32) Codebook {
	const sortings, mostCells = 4, 128
	n := len(g.Area)
	points := g.Points(Metric{codebookLight, codebookTexture, place})
	cloud, rng := kernel.NewCloud(points), rand.NewPCG(seed, 0)
	cells := max(2, min(mostCells, n/8))

	b := Codebook{Own: make([]float32, n)}
	b.Gather = kernel.Mesh{Start: make([]int32, sortings*cells+1), Neighbor: make([]int32, sortings*n), Weight: make([]float32, sortings*n)}
	b.Scatter = kernel.Mesh{Start: make([]int32, n+1), Neighbor: make([]int32, sortings*n), Weight: make([]float32, sortings*n)}
	centres, cellArea := make([]kernel.Point, cells), make([]float32, sortings*cells)
	for s := range sortings {
		for c := range centres {
			centres[c] = points[rng.Uint64()%uint64(n)]
		}
		cell, _ := cloud.Nearest(centres)
		for i, c := range cell {
			c += int32(s * cells)
			b.Scatter.Neighbor[i*sortings+s] = c
			b.Gather.Start[c+1]++
			cellArea[c] += g.Area[i]
		}
	}
	for c := range cellArea {
		b.Gather.Start[c+1] += b.Gather.Start[c]
	}
	next := append([]int32(nil), b.Gather.Start...)
	for e, c := range b.Scatter.Neighbor {
		i := e / sortings
		b.Scatter.Start[i+1] = int32(e + 1)
		b.Scatter.Weight[e] = 1 / (sortings * cellArea[c])
		b.Own[i] += g.Area[i] * b.Scatter.Weight[e]
		b.Gather.Neighbor[next[c]], b.Gather.Weight[next[c]] = int32(i), g.Area[i]
		next[c]++
	}
	return b
}
