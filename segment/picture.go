package segment

import (
	"image"
	"image/draw"
	"slices"
	"sort"
	"sync"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
)

// keptGraphs is enough to go back and forth between a few objects, and few
// enough for the graphs of a large photo, of tens of megabytes each.
const keptGraphs = 4

// Picture is an image that keeps its graphs from one solve to the next. It is
// safe for concurrent use.
type Picture struct {
	img         *image.NRGBA // with its corner at the origin
	transparent []bitmap.Run

	mu     sync.Mutex
	graphs []keptGraph // the least recently used first
}

type keptGraph struct {
	window, box image.Rectangle
	build       func() *superpixel.Graph
}

// NewPicture prepares img for solving. It shares the pixels of an
// *image.NRGBA or an opaque *image.RGBA, which must then stay as they are.
// Wholly transparent pixels are background, whatever colour they hide.
func NewPicture(img image.Image) *Picture {
	bounds := image.Rectangle{Max: img.Bounds().Size()}
	p := new(Picture)
	switch img := img.(type) {
	case *image.NRGBA:
		p.img = &image.NRGBA{Pix: img.Pix, Stride: img.Stride, Rect: bounds}
	case *image.RGBA:
		if img.Opaque() {
			p.img = &image.NRGBA{Pix: img.Pix, Stride: img.Stride, Rect: bounds}
		}
	}
	if p.img == nil {
		p.img = toNRGBA(img)
	}
	if p.transparent = transparentRuns(p.img); len(p.transparent) > 0 {
		p.img = toNRGBA(p.img)
		for _, r := range p.transparent {
			for x := r.X0; x < r.X1; x++ {
				// A colour that objects seldom have, so that it misleads no colour model.
				copy(p.img.Pix[p.img.PixOffset(int(x), int(r.Y)):], []uint8{255, 0, 255})
			}
		}
	}
	return p
}

func toNRGBA(img image.Image) *image.NRGBA {
	dst := image.NewNRGBA(image.Rectangle{Max: img.Bounds().Size()})
	if ycc, ok := img.(*image.YCbCr); ok { // opaque, and fast only towards RGBA
		draw.Draw((*image.RGBA)(dst), dst.Rect, ycc, ycc.Rect.Min, draw.Src)
	} else {
		draw.Draw(dst, dst.Rect, img, img.Bounds().Min, draw.Src)
	}
	return dst
}

func transparentRuns(img *image.NRGBA) []bitmap.Run {
	var runs []bitmap.Run
	w := img.Rect.Dx()
	for y := range img.Rect.Dy() {
		row := img.Pix[y*img.Stride:][:4*w]
		for i := 3; i < len(row); i += 4 {
			if row[i] != 0 {
				continue
			}
			from := i
			for i < len(row) && row[i] == 0 {
				i += 4
			}
			runs = append(runs, bitmap.Run{Y: int32(y), X0: int32(from / 4), X1: int32(i / 4), Value: 0})
		}
	}
	return runs
}

// transparentRows returns the transparent runs in the rows of a window.
func (p *Picture) transparentRows(window image.Rectangle) []bitmap.Run {
	from := func(y int) int {
		return sort.Search(len(p.transparent), func(i int) bool { return int(p.transparent[i].Y) >= y })
	}
	return p.transparent[from(window.Min.Y):from(window.Max.Y)]
}

// graph returns the superpixels of a window on the picture, from a recent solve
// if one had the same window and box. Different graphs are built side by side.
func (p *Picture) graph(window, box image.Rectangle) *superpixel.Graph {
	p.mu.Lock()
	wanted := keptGraph{window, box, sync.OnceValue(func() *superpixel.Graph { return superpixel.New(p.img, window, box) })}
	if i := slices.IndexFunc(p.graphs, func(g keptGraph) bool { return g.window == window && g.box == box }); i >= 0 {
		wanted = p.graphs[i]
		p.graphs = slices.Delete(p.graphs, i, i+1)
	} else if len(p.graphs) == keptGraphs {
		p.graphs = slices.Delete(p.graphs, 0, 1)
	}
	p.graphs = append(p.graphs, wanted)
	p.mu.Unlock()
	return wanted.build()
}
