package superpixel

import (
	"image"

	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// buildPyramid sets the levels, the size and the fence, and returns the last level.
func (g *Graph) buildPyramid(picture *image.NRGBA, limit int) *image.NRGBA {
	window, box := g.Window, g.Box
	img := &image.NRGBA{
		Pix:    picture.Pix[picture.PixOffset(window.Min.X, window.Min.Y):],
		Stride: picture.Stride,
		Rect:   image.Rectangle{Max: window.Size()},
	}
	g.Levels = []Level{{img, imagegraph.NewGrid(img)}}
	for numeric.Area(img.Rect) > limit {
		img = imagegraph.Halve(img)
		g.Levels = append(g.Levels, Level{img, imagegraph.NewGrid(img)})
	}
	g.Size = img.Rect.Size()

	cell := 1 << g.Shift()
	inner := box.Sub(window.Min)
	g.Fence = image.Rectangle{Min: inner.Min.Add(image.Pt(cell-1, cell-1)).Div(cell), Max: inner.Max.Div(cell)}
	if box.Max.X == window.Max.X {
		g.Fence.Max.X = g.Size.X
	}
	if box.Max.Y == window.Max.Y {
		g.Fence.Max.Y = g.Size.Y
	}
	return img
}

// Shift is the number of times that the window was halved to make the regions.
func (g *Graph) Shift() int { return len(g.Levels) - 1 }

// At returns the region of a pixel of the given level.
func (g *Graph) At(x, y, level int) int32 {
	up := g.Shift() - level
	return g.Regions.Of[y>>up*g.Size.X+x>>up]
}

// ColourAt returns the RGB of a pixel of the given level.
func (g *Graph) ColourAt(x, y, level int) [3]float32 {
	img := g.Levels[level].Image
	rgb := img.Pix[y*img.Stride+4*x:][:3]
	return [3]float32{float32(rgb[0]), float32(rgb[1]), float32(rgb[2])}
}

// Pixels returns those of the chosen regions, in the picture's coordinates.
func (g *Graph) Pixels(chosen func(region int32) bool) rle.Mask {
	var runs []rle.Run
	shift, corner := g.Shift(), g.Window.Min
	for y := range g.Window.Dy() {
		row := g.Regions.Of[y>>shift*g.Size.X:][:g.Size.X]
		for x := 0; x < len(row); x++ {
			from := x
			for x < len(row) && chosen(row[x]) {
				x++
			}
			if x > from {
				runs = append(runs, rle.Run{Y: int32(corner.Y + y), X0: int32(corner.X + from<<shift), X1: int32(min(corner.X+x<<shift, g.Window.Max.X))})
			}
		}
	}
	return rle.New(runs)
}
