// Package superpixel builds all that can be known of a picture's window before
// any stroke: its pyramid, a few thousand superpixels (regions, for short) with
// their features, and what their borders mean to a cut, a path and a random walk.
//
// Its tuned constants, like those of the evidence, were fitted together on
// half A of the sets in docs/benchmarks.md.
package superpixel

import (
	"image"
	"sync"

	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/segment/internal/diffuse"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

const (
	// The most pixels that are merged into regions; a larger window is halved
	// until it fits. An object fills much of its box, so a box needs fewer.
	workingPixels, workingPixelsBox = 480_000, 70_000
	// regionCount is the number aimed at: more gain little, and cost time in proportion.
	regionCount = 2500
	// minRegionArea keeps the regions of a small window from being single pixels.
	minRegionArea = 6
)

// A Graph is the region adjacency graph of a window, in units that do not
// depend on the picture's size: an average region has area 1. It does not
// change once built.
type Graph struct {
	Window, Box image.Rectangle // in the picture
	Levels      []Level         // the window, halved again and again
	Size        image.Point     // of the last level, which the regions are made of
	Fence       image.Rectangle // the box in the last level, rounded inwards
	Regions     *imagegraph.Regions

	Start, Neighbor []int32
	Area            []float32
	Rim             []int32   // the regions on the window's edge
	Weight          []float32 // by edge: the pairwise term, or what it costs to cut
	Step            []float32 // by edge: its length on a geodesic path

	// Codebooks quantise the regions' features: the first by appearance alone,
	// the second by place too.
	Codebooks [2]Codebook

	features []feature
	// Diffusion runs within surfaces and hardly across outlines: over the whole
	// window in wide, and over a tenth of it in local. Each is built on first use.
	wide, local func() *diffuse.Solver
}

// A Level is the window at one resolution, with its pixel graph.
type Level struct {
	Image *image.NRGBA
	Grid  *imagegraph.Grid
}

// New builds the graph of a window on the picture. No region crosses the box.
func New(picture *image.NRGBA, window, box image.Rectangle) *Graph {
	if box == picture.Rect {
		return NewSized(picture, window, box, workingPixels, regionCount)
	}
	return NewSized(picture, window, box, workingPixelsBox, regionCount)
}

// NewSized is New for about so many regions, made of at most so many pixels.
func NewSized(picture *image.NRGBA, window, box image.Rectangle, mostPixels, regions int) *Graph {
	g := &Graph{Window: window, Box: box}
	img := g.buildPyramid(picture, mostPixels)
	g.Regions = imagegraph.NewRegions(img, min(regions, numeric.Area(img.Rect)/minRegionArea), g.Fence)
	g.Start, g.Neighbor, g.Rim = g.Regions.Start, g.Regions.Neighbor, rimOf(g.Regions, g.Size)

	pixels := float32(g.Size.X * g.Size.Y)
	g.Area = make([]float32, len(g.Regions.Nodes))
	unit := pixels / float32(len(g.Area))
	for i, n := range g.Regions.Nodes {
		g.Area[i] = n.Area / unit
	}
	g.features = g.describe(g.Regions, max(numeric.Sqrt(pixels), float32(max(g.Size.X, g.Size.Y))/1.5))
	var wg sync.WaitGroup
	wg.Go(func() {
		g.Codebooks = [2]Codebook{newCodebook(g, 1, 0), newCodebook(g, 2, localPlace)}
	})
	g.weighBorders(g.Regions.Borders, numeric.Sqrt(unit))
	wg.Wait()
	return g
}

// Around returns a region's neighbours.
func (g *Graph) Around(i int32) []int32 { return g.Neighbor[g.Start[i]:g.Start[i+1]] }

// Blurred returns the mean of values over each region and its neighbours, by
// area, with the neighbours counting for the given share.
func (g *Graph) Blurred(values []float32, share float32) []float32 {
	means := make([]float32, len(values))
	for i, v := range values {
		var sum, weight float32
		for _, to := range g.Around(int32(i)) {
			sum, weight = sum+values[to]*g.Area[to], weight+g.Area[to]
		}
		means[i] = (v*g.Area[i] + share*sum) / (g.Area[i] + share*weight)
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
