package segment

import (
	"image"

	"github.com/kerf-cut/kerf/imagegraph"
)

const (
	// The most pixels that are merged into regions; a larger window is halved
	// until it fits. An object fills much of its box, so a box needs fewer.
	workingPixels    = 480_000
	workingPixelsBox = 130_000
	// minRegionArea keeps the regions of a small window from being single pixels.
	minRegionArea = 6
	// minMargin is the least background, in pixels, kept around a box.
	minMargin = 4
)

// A view is the part of a picture that a solve looks at, with all that can be
// known of it before any stroke.
type view struct {
	window, box image.Rectangle // in the picture
	levels      []level         // the window, halved again and again
	fence       image.Rectangle // the box in the last level, rounded inwards
	regions     *imagegraph.Regions
	*terrain
}

type level struct {
	img  *image.NRGBA
	grid *imagegraph.Grid
}

// windowFor returns the box with a margin of background, and any object marks beyond.
func windowFor(box image.Rectangle, marked []run, bounds image.Rectangle) image.Rectangle {
	margin := max(minMargin, int(boxMargin*float32(box.Dx()+box.Dy())/2))
	window := box.Inset(-margin).Intersect(bounds)
	for _, r := range marked {
		if r.value != 0 {
			window = window.Union(r.bounds())
		}
	}
	return window
}

func newView(picture *image.NRGBA, window, box image.Rectangle) *view {
	v := &view{window: window, box: box}
	img := &image.NRGBA{
		Pix:    picture.Pix[picture.PixOffset(window.Min.X, window.Min.Y):],
		Stride: picture.Stride,
		Rect:   image.Rectangle{Max: window.Size()},
	}
	v.levels = []level{{img, imagegraph.NewGrid(img)}}
	limit := workingPixels
	if box != picture.Rect {
		limit = workingPixelsBox
	}
	for area(img.Rect) > limit {
		img = imagegraph.Halve(img)
		v.levels = append(v.levels, level{img, imagegraph.NewGrid(img)})
	}

	cell := 1 << v.shift()
	inner := box.Sub(window.Min)
	v.fence = image.Rectangle{Min: inner.Min.Add(image.Pt(cell-1, cell-1)).Div(cell), Max: inner.Max.Div(cell)}
	if box.Max.X == window.Max.X {
		v.fence.Max.X = img.Rect.Max.X
	}
	if box.Max.Y == window.Max.Y {
		v.fence.Max.Y = img.Rect.Max.Y
	}
	v.regions = imagegraph.NewRegions(img, min(regionCount, area(img.Rect)/minRegionArea), v.fence)
	v.terrain = newTerrain(v.regions, img.Rect.Size())
	return v
}

// shift is the number of times that the window was halved to make the regions.
func (v *view) shift() int { return len(v.levels) - 1 }

// regionAt returns the region of a pixel of the given level.
func (v *view) regionAt(x, y, level int) int32 {
	up := v.shift() - level
	return v.regions.Of[y>>up*v.size.X+x>>up]
}

func area(r image.Rectangle) int { return r.Dx() * r.Dy() }
