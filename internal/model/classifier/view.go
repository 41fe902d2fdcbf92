package classifier

import (
	"context"
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/model"
)

const (
	mostZoom = 2
	// A tile, with its margin, has at most so many cells and tokens along a side.
	tileCells, tilePatches = 768, 46
	tileMargin             = 1.0 / 12 // of its side
	keptViews              = 4
)

// A view is a window on a picture, and the grids on which it is seen.
type view struct {
	window        image.Rectangle
	size, patches image.Point
	mirrored      bool // for the tokens; the responses are the same in a mirror
}

// A Tile is a part of a picture's grid, which is seen with a margin.
type Tile struct {
	Rect  image.Rectangle
	view  view
	inset image.Point // of Rect in the view
}

// Tiles divides the grid of a picture.
func (z Zoom) Tiles(size image.Point) (tiles []Tile) {
	z = z.on(size) // which has no Side
	cells, side := z.Grid(size), int(min(tileCells, tilePatches*z.Pixels/z.Patches))
	spans := func(length int) (parts [][2]int, margin int) {
		if length <= side {
			return [][2]int{{0, length}}, 0
		}
		margin = int(tileMargin * float64(side))
		n := (length-1)/max(side-2*margin, 1) + 1
		for i := range n {
			parts = append(parts, [2]int{length * i / n, length * (i + 1) / n})
		}
		return parts, margin
	}
	across, dx := spans(cells.X)
	down, dy := spans(cells.Y)
	for _, y := range down {
		for _, x := range across {
			seen := image.Rect(x[0]-dx, y[0]-dy, x[1]+dx, y[1]+dy).Intersect(image.Rectangle{Max: cells})
			t := Tile{Rect: image.Rect(x[0], y[0], x[1], y[1]), view: view{window: Scaled(seen, cells, size), size: seen.Size()}}
			if t.inset = t.Rect.Min.Sub(seen.Min); z.Patches > 0 {
				t.view.patches = scaled(t.view.window.Size(), z.Patches)
			}
			tiles = append(tiles, t)
		}
	}
	return tiles
}

// Scaled returns the cells of a grid of one size that lie under a rectangle on a grid of another.
func Scaled(r image.Rectangle, from, to image.Point) image.Rectangle {
	x, y := float64(to.X)/float64(from.X), float64(to.Y)/float64(from.Y)
	return image.Rect(r.Min.X*to.X/from.X, r.Min.Y*to.Y/from.Y, int(math.Ceil(float64(r.Max.X)*x-1e-6)), int(math.Ceil(float64(r.Max.Y)*y-1e-6)))
}

// A sight is what a view shows.
type sight struct {
	view
	responses *pyramid
	tokens    grid
}

func (p *Picture) see(ctx context.Context, v view) (s sight, err error) {
	if s.view = v; v.patches != (image.Point{}) {
		s.tokens = grid{Point: v.patches, depth: tokenChannels}
		s.tokens.v, err = p.Tokens.Get(v, keptViews, func() ([]float32, error) {
			return p.Describer.Tokens(ctx, p.Pixels, v.window, v.patches, v.mirrored)
		})
	}
	if err == nil {
		s.responses = newPyramid(model.Stretch(p.Pixels, v.window, v.size.X, v.size.Y), v.size)
	}
	return s, err
}

// onTokens returns the place of a cell's centre on the grid of tokens.
func (v view) onTokens(cell image.Point) (x, y float32) {
	return (float32(cell.X) + 0.5) * float32(v.patches.X) / float32(v.size.X), (float32(cell.Y) + 0.5) * float32(v.patches.Y) / float32(v.size.Y)
}
