package segment

import (
	"context"
	"crypto/sha256"
	"image"
	"image/draw"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/recent"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
)

// Picture is an image that keeps its graphs, and what the networks saw of it,
// from one solve to the next. It is safe for concurrent use.
type Picture struct {
	img         *image.NRGBA // with its corner at the origin
	transparent rle.Mask

	graphs    recent.Cache[framing, *superpixel.Graph]
	encodings recent.Cache[viewing, model.Encoding]
	looks     recent.Cache[hearing, look]
}

type framing struct{ window, box image.Rectangle }

type viewing struct {
	window  image.Rectangle
	network model.Network
}

type hearing struct {
	story   [sha256.Size]byte
	network model.Network
}

// Enough to go back and forth between a few objects, and few enough for a large
// photo's graphs, of tens of megabytes each. An encoding takes under two, or 16 for a whole picture.
const keptGraphs, keptEncodings, keptLooks = 4, 16, 2 * mostTurns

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
	if p.transparent = transparentRuns(p.img); !p.transparent.Empty() {
		p.img = toNRGBA(p.img)
		for _, r := range p.transparent.Runs() {
			for x := r.X0; x < r.X1; x++ {
				// A colour that objects seldom have, so that it misleads no colour model.
				copy(p.img.Pix[p.img.PixOffset(int(x), int(r.Y)):], []uint8{255, 0, 255})
			}
		}
	}
	return p
}

// Image returns the pixels that are solved on, with their corner at the origin. They must not be changed.
func (p *Picture) Image() *image.NRGBA { return p.img }

func toNRGBA(img image.Image) *image.NRGBA {
	dst := image.NewNRGBA(image.Rectangle{Max: img.Bounds().Size()})
	if ycc, ok := img.(*image.YCbCr); ok { // opaque, and fast only towards RGBA
		draw.Draw((*image.RGBA)(dst), dst.Rect, ycc, ycc.Rect.Min, draw.Src)
	} else {
		draw.Draw(dst, dst.Rect, img, img.Bounds().Min, draw.Src)
	}
	return dst
}

func transparentRuns(img *image.NRGBA) rle.Mask {
	var runs []rle.Run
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
			runs = append(runs, rle.Run{Y: int32(y), X0: int32(from / 4), X1: int32(i / 4)})
		}
	}
	return rle.New(runs)
}

// graph returns the superpixels of a window on the picture.
func (p *Picture) graph(window, box image.Rectangle) *superpixel.Graph {
	g, _ := p.graphs.Get(framing{window, box}, keptGraphs, func() (*superpixel.Graph, error) {
		return superpixel.New(p.img, window, box), nil
	})
	return g
}

func (p *Picture) encode(ctx context.Context, n model.Network, window image.Rectangle) (model.Encoding, error) {
	return p.encodings.Get(viewing{window, n}, keptEncodings, func() (model.Encoding, error) { return n.Encode(ctx, p.img, window) })
}
