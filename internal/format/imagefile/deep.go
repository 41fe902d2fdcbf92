package imagefile

import (
	"encoding/binary"
	"image"
	"sync"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// deep is a picture with 16 bits a sample, grey (one channel) or RGBA (four).
type deep struct {
	pix           []byte
	stride        int
	size          image.Point
	channels      int
	premultiplied bool
}

func (d deep) at(x, y int) (r, g, b, a uint16) {
	p := d.pix[y*d.stride+2*d.channels*x:]
	r = binary.BigEndian.Uint16(p)
	if d.channels == 1 {
		return r, r, r, 0xffff
	}
	g, b, a = binary.BigEndian.Uint16(p[2:]), binary.BigEndian.Uint16(p[4:]), binary.BigEndian.Uint16(p[6:])
	if d.premultiplied && a != 0 && a != 0xffff {
		plain := func(v uint16) uint16 { return uint16(uint32(min(v, a)) * 0xffff / uint32(a)) }
		return plain(r), plain(g), plain(b), a
	}
	return r, g, b, a
}

// levels returns the samples that become black and white. Cameras and
// microscopes often fill only the low bits: where the top bit is never set,
// these are the darkest and the brightest sample.
func (d deep) levels() (black, white uint16) {
	var mu sync.Mutex
	black = 0xffff
	parallel.For(d.size.Y, bandRows, func(lo, hi int) {
		darkest, brightest := uint16(0xffff), uint16(0)
		for y := lo; y < hi; y++ {
			for x := range d.size.X {
				if r, g, b, a := d.at(x, y); a != 0 {
					darkest, brightest = min(darkest, r, g, b), max(brightest, r, g, b)
				}
			}
		}
		mu.Lock()
		defer mu.Unlock()
		black, white = min(black, darkest), max(white, brightest)
	})
	if white >= 1<<15 || white <= black {
		return 0, 0xffff
	}
	return black, white
}

func (d deep) rows() rowFunc {
	black, white := d.levels()
	span := int(white - black)
	table := new([1 << 16]uint8)
	for i := range span + 1 {
		table[int(black)+i] = uint8((255*i + span/2) / span)
	}
	return func(dst []byte, y int) {
		for x := range d.size.X {
			r, g, b, a := d.at(x, y)
			put(dst, x, table[r], table[g], table[b], uint8(a>>8))
		}
		clearHidden(dst)
	}
}
