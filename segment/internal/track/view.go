package track

import (
	"context"
	"image"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
)

// For a window round one object.
const (
	viewPixels  = 110_000
	viewRegions = 2000
	viewTokens  = 480
)

// A region's look is its colour and texture, and the colour round it.
var lookMetric = superpixel.Metric{Light: 0.5, Texture: 6}

const (
	lookContext = 0.8 // the weight of the colour round it
	gridSide    = 0.6 // of the grid, relative to the pixels that the regions are made of
)

// A view is a group's window on one frame.
type view struct {
	*seeds.Seeds
	picture   *image.NRGBA
	looks     points
	embedding *model.Tokens // or nil
	tokens    points

	// A square grid is stretched over the window, as in a model.Odds.
	side   int
	region []int32   // by cell
	cells  []float32 // by region: how many it has
}

func (c Tracker) look(ctx context.Context, frame Frame, g group) (*view, error) {
	v, breadth := &view{picture: frame.Picture}, g.breadth(frame.Picture.Rect)
	var encoding sync.WaitGroup
	var err error
	if c.Embedder != nil {
		encoding.Go(func() {
			v.embedding, err = c.Embedder.Embed(ctx, v.picture, g.window, int(viewTokens*numeric.Sqrt(breadth)))
			if err == nil {
				v.tokens = tokenPoints(v.embedding)
			}
		})
	}
	labels := []uint8{0}
	for _, o := range g.objects {
		labels = append(labels, o.Label)
	}
	graph := superpixel.NewSized(v.picture, g.window, g.window, int(viewPixels*breadth), int(viewRegions*numeric.Sqrt(breadth)))
	v.Seeds = seeds.New(graph, labels, frame.Transparent)
	v.describe()
	v.layGrid()
	encoding.Wait()
	return v, err
}

func (v *view) describe() {
	const own, colours = 5, 3
	all := v.Points(lookMetric)
	v.looks = points{Dims: own + colours, Features: make([]float32, len(all)*(own+colours))}
	scale := float32(int(1) << v.Shift())
	for i, r := range v.Regions.Nodes {
		copy(v.looks.row(i), all[i][:own])
		v.looks.X = append(v.looks.X, float32(v.Window.Min.X)+(r.X+0.5)*scale)
		v.looks.Y = append(v.looks.Y, float32(v.Window.Min.Y)+(r.Y+0.5)*scale)
	}
	plane := make([]float32, len(all))
	for d := range colours {
		for i := range plane {
			plane[i] = all[i][d]
		}
		for i, mean := range v.Blurred(v.Blurred(plane, 1), 1) {
			v.looks.row(i)[own+d] = lookContext * mean
		}
	}
}

func (v *view) layGrid() {
	v.side = max(2, int(gridSide*numeric.Sqrt(float32(v.Size.X*v.Size.Y))))
	v.region, v.cells = make([]int32, v.side*v.side), make([]float32, len(v.Area))
	for cell := range v.region {
		x, y := v.centre(cell)
		v.region[cell] = v.At(int(x)-v.Window.Min.X, int(y)-v.Window.Min.Y, 0)
		v.cells[v.region[cell]]++
	}
}

// centre returns a cell's place in the picture.
func (v *view) centre(cell int) (x, y float32) {
	side := float32(v.side)
	return float32(v.Window.Min.X) + (float32(cell%v.side)+0.5)*float32(v.Window.Dx())/side,
		float32(v.Window.Min.Y) + (float32(cell/v.side)+0.5)*float32(v.Window.Dy())/side
}

// means returns the mean of a plane of the grid over each region.
func (v *view) means(plane []float32) []float32 {
	means := make([]float32, len(v.Area))
	for cell, region := range v.region {
		means[region] += plane[cell]
	}
	for i, count := range v.cells {
		if count > 0 {
			means[i] /= count
			continue
		}
		col := int((v.looks.X[i] - float32(v.Window.Min.X)) * float32(v.side) / float32(v.Window.Dx()))
		row := int((v.looks.Y[i] - float32(v.Window.Min.Y)) * float32(v.side) / float32(v.Window.Dy()))
		means[i] = plane[min(row, v.side-1)*v.side+min(col, v.side-1)]
	}
	return means
}

// pixels returns a region's area in the picture.
func (v *view) pixels(region int) float32 {
	return v.Regions.Nodes[region].Area * float32(int(1)<<(2*v.Shift()))
}

// smoothed returns values after the edge-aware filter.
func (v *view) smoothed(values []float32) []float32 {
	values = slices.Clone(values)
	v.Smooth(values)
	return values
}
