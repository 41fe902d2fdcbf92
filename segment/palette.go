package segment

import (
	"math/rand/v2"

	"github.com/kerf-cut/kerf/internal/kernel"
)

// A palette estimates each label's share among the regions that look like a
// given one. It sorts the regions into cells several times, around other
// random centres, and averages over the cells that a region falls in. Cells
// are small where colours are common, and a refit is two sparse products.
type palette struct {
	gather, scatter kernel.Mesh // regions to cells, and back
	own             []float32   // a region's part in its own estimate
}

func newPalette(t *terrain, seed uint64, place float32) palette {
	const sortings, mostCells = 4, 128
	n := len(t.area)
	points := t.points(metric{paletteLight, paletteTexture, place})
	cloud, rng := kernel.NewCloud(points), rand.NewPCG(seed, 0)
	cells := max(2, min(mostCells, n/8))

	p := palette{own: make([]float32, n)}
	p.gather = kernel.Mesh{Start: make([]int32, sortings*cells+1), Neighbor: make([]int32, sortings*n), Weight: make([]float32, sortings*n)}
	p.scatter = kernel.Mesh{Start: make([]int32, n+1), Neighbor: make([]int32, sortings*n), Weight: make([]float32, sortings*n)}
	centres, cellArea := make([]kernel.Point, cells), make([]float32, sortings*cells)
	for s := range sortings {
		for c := range centres {
			centres[c] = points[rng.Uint64()%uint64(n)]
		}
		cell, _ := cloud.Nearest(centres)
		for i, c := range cell {
			c += int32(s * cells)
			p.scatter.Neighbor[i*sortings+s] = c
			p.gather.Start[c+1]++
			cellArea[c] += t.area[i]
		}
	}
	for c := range cellArea {
		p.gather.Start[c+1] += p.gather.Start[c]
	}
	next := append([]int32(nil), p.gather.Start...)
	for e, c := range p.scatter.Neighbor {
		i := e / sortings
		p.scatter.Start[i+1] = int32(e + 1)
		p.scatter.Weight[e] = 1 / (sortings * cellArea[c])
		p.own[i] += t.area[i] * p.scatter.Weight[e]
		p.gather.Neighbor[next[c]], p.gather.Weight[next[c]] = int32(i), t.area[i]
		next[c]++
	}
	return p
}
