package flow

import (
	"image"

	"github.com/kerf-cut/kerf/internal/kernel"
)

const (
	border       = 16 // pixels repeated round a level, so that blocks may overhang it
	coarsestSide = 40 // the longer side at which halving ends
)

// A level is the window at one resolution.
type level struct {
	pix    []byte
	stride int
	size   image.Point
}

func (l *level) offset(x, y int) int { return (y+border)*l.stride + 4*(x+border) }

// pyramid returns the levels from the finest, which has at most so many pixels,
// and how often the window was halved for that one.
func pyramid(picture *image.NRGBA, window image.Rectangle, pixels int) (levels []*level, shift int) {
	img := &image.NRGBA{
		Pix: picture.Pix[picture.PixOffset(window.Min.X, window.Min.Y):], Stride: picture.Stride,
		Rect: image.Rectangle{Max: window.Size()},
	}
	for ; img.Rect.Dx()*img.Rect.Dy() > pixels; shift++ {
		img = kernel.Halve(img)
	}
	levels = append(levels, bordered(img))
	for max(img.Rect.Dx(), img.Rect.Dy()) > coarsestSide {
		img = kernel.Halve(img)
		levels = append(levels, bordered(img))
	}
	return levels, shift
}

func bordered(img *image.NRGBA) *level {
	size := img.Rect.Size()
	l := &level{stride: 4 * (size.X + 2*border), size: size}
	l.pix = make([]byte, l.stride*(size.Y+2*border))
	for y := -border; y < size.Y+border; y++ {
		row := img.Pix[min(max(y, 0), size.Y-1)*img.Stride:][:4*size.X]
		copy(l.pix[l.offset(0, y):], row)
		for x := range border {
			*(*[4]byte)(l.pix[l.offset(-1-x, y):]) = [4]byte(row)
			*(*[4]byte)(l.pix[l.offset(size.X+x, y):]) = [4]byte(row[len(row)-4:])
		}
	}
	return l
}
