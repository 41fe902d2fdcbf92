package imagegraph

import (
	"fmt"
	"image"
	"image/draw"
	"slices"

	"github.com/kerf-cut/kerf/solver"
)

// Seeded returns the [Grid] of img as a graph in which pixel (x, y) is node
// y·width + x, and its terminal sets for [solver.CutSets]. Seeds has the
// picture's size. In it 0 is unmarked, and each other value that occurs makes a
// set, in rising order: with the values 1 to k, v marks part v−1.
func Seeded(img image.Image, seeds *image.Gray) (g *solver.Graph, sets [][]int, err error) {
	size := img.Bounds().Size()
	w, h := size.X, size.Y
	if seeds.Rect.Size() != size {
		return nil, nil, fmt.Errorf("the seeds are %d×%d, but the picture is %d×%d", seeds.Rect.Dx(), seeds.Rect.Dy(), w, h)
	}
	const forward = 4 // the last of Steps, which meet each edge once
	if h > 0 && w > solver.MaxEdges/forward/h {
		return nil, nil, fmt.Errorf("%d×%d is past the limit of %d pixels", w, h, solver.MaxEdges/forward)
	}
	sets = make([][]int, 255)
	for y := range h {
		for x, v := range seeds.Pix[y*seeds.Stride:][:w] {
			if v > 0 {
				sets[v-1] = append(sets[v-1], y*w+x)
			}
		}
	}
	if sets = slices.DeleteFunc(sets, func(set []int) bool { return set == nil }); len(sets) < 2 {
		return nil, nil, fmt.Errorf("a cut needs seeds of two or more values besides 0, not %d", len(sets))
	}

	pixels, ok := img.(*image.NRGBA)
	if !ok {
		pixels = image.NewNRGBA(image.Rectangle{Max: size})
		draw.Draw(pixels, pixels.Rect, img, img.Bounds().Min, draw.Src)
	}
	grid, steps := NewGrid(pixels), Steps()
	g = &solver.Graph{Nodes: w * h, Edges: make([]solver.Edge, 0, forward*w*h)}
	for v := range g.Nodes {
		weights := grid.Weights(v%w, v/w)
		for d := len(steps) - forward; d < len(steps); d++ {
			if weights[d] > 0 {
				g.Edges = append(g.Edges, solver.Edge{From: v, To: v + steps[d].Y*w + steps[d].X, Weight: float64(weights[d])})
			}
		}
	}
	return g, sets, nil
}
