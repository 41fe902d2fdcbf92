package segment

import (
	"image"
	"sync"

	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/segment/internal/diffuse"
)

// A terrain is the region graph in units that do not depend on the picture's
// size: an average region has area 1.
type terrain struct {
	size            image.Point // in pixels
	start, neighbor []int32
	area            []float32
	looks           []look
	rim             []int32 // the regions on the window's edge
	palettes        [2]palette

	bond []float32 // by edge: what it costs to cut
	toll []float32 // by edge: what it costs a path to cross

	// Heat flows within surfaces and hardly across outlines: over the whole
	// window in heat, and over a tenth of it in pool. Each is built on first use.
	heat, pool func() *diffuse.Solver
}

func newTerrain(r *imagegraph.Regions, size image.Point) *terrain {
	t := &terrain{size: size, start: r.Start, neighbor: r.Neighbor, area: make([]float32, len(r.Nodes)), rim: rimOf(r, size)}
	pixels := float32(size.X * size.Y)
	unit := pixels / float32(len(r.Nodes))
	for i, n := range r.Nodes {
		t.area[i] = n.Area / unit
	}
	t.looks = t.describe(r, max(sqrt(pixels), float32(max(size.X, size.Y))/1.5))
	var wg sync.WaitGroup
	wg.Go(func() {
		t.palettes = [2]palette{newPalette(t, 1, 0), newPalette(t, 2, localPlace)}
	})
	t.weighBorders(r.Borders, sqrt(unit))
	wg.Wait()
	return t
}

func (t *terrain) around(i int32) []int32 { return t.neighbor[t.start[i]:t.start[i+1]] }

// blurred returns the mean of values over each region and its neighbours, by
// area, with the neighbours counting for the given share.
func (t *terrain) blurred(values []float32, share float32) []float32 {
	means := make([]float32, len(values))
	for i, v := range values {
		var sum, weight float32
		for _, to := range t.around(int32(i)) {
			sum, weight = sum+values[to]*t.area[to], weight+t.area[to]
		}
		means[i] = (v*t.area[i] + share*sum) / (t.area[i] + share*weight)
	}
	return means
}

func rimOf(r *imagegraph.Regions, size image.Point) []int32 {
	var rim []int32
	seen := make([]bool, len(r.Nodes))
	visit := func(x, y int) {
		if i := r.Of[y*size.X+x]; !seen[i] {
			seen[i], rim = true, append(rim, i)
		}
	}
	for x := range size.X {
		visit(x, 0)
		visit(x, size.Y-1)
	}
	for y := range size.Y {
		visit(0, y)
		visit(size.X-1, y)
	}
	return rim
}
