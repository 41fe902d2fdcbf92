package kernel

import (
	"encoding/binary"
	"image"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// Halve returns the picture at half the size, rounded up. Each pixel is the
// mean of four.
func Halve(src *image.NRGBA) *image.NRGBA {
	w, h := src.Rect.Dx(), src.Rect.Dy()
	dst := image.NewNRGBA(image.Rect(0, 0, (w+1)/2, (h+1)/2))
	parallel.For(dst.Rect.Dy(), 32, func(lo, hi int) {
		for y := lo; y < hi; y++ {
			upper, lower := src.Pix[2*y*src.Stride:][:4*w], src.Pix[min(2*y+1, h-1)*src.Stride:][:4*w]
			out := dst.Pix[y*dst.Stride:][:dst.Stride]
			le := binary.LittleEndian
			for x := 0; x+8 <= len(upper); x += 8 {
				le.PutUint32(out[x/2:], meanOfFour(le.Uint64(upper[x:]), le.Uint64(lower[x:])))
			}
			if w%2 == 1 {
				const twice = 1<<32 + 1
				a, b := uint64(le.Uint32(upper[4*w-4:])), uint64(le.Uint32(lower[4*w-4:]))
				le.PutUint32(out[len(out)-4:], meanOfFour(a*twice, b*twice))
			}
		}
	})
	return dst
}

// meanOfFour averages the two pixels in a and the two in b, two channels at a time.
func meanOfFour(a, b uint64) uint32 {
	const alternate = 0x00ff00ff00ff00ff
	even, odd := a&alternate+b&alternate, a>>8&alternate+b>>8&alternate
	even, odd = (even+even>>32+0x20002)>>2, (odd+odd>>32+0x20002)>>2
	return uint32(even&0xff00ff | odd&0xff00ff<<8)
}
