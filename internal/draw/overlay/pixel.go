package overlay

import (
	"encoding/binary"
	"image/color"
)

// A pixel is premultiplied RGBA with red in the low byte. Arithmetic spreads it
// over the 16-bit lanes of a uint64, so that one multiplication serves all four
// channels.
type pixel uint32

const (
	opaque pixel = 0xff000000
	black        = opaque
	white  pixel = 0xffffffff

	full  = 256 // the weight that stands for 1
	lanes = 0x00ff00ff00ff00ff
)

func load(pix []uint8) pixel { return pixel(binary.LittleEndian.Uint32(pix)) }

func solid(c color.NRGBA) pixel {
	return pixel(c.R) | pixel(c.G)<<8 | pixel(c.B)<<16 | opaque
}

func premultiplied(c color.NRGBA) pixel {
	return solid(c).scale(uint32(c.A)+uint32(c.A)>>7)&^opaque | pixel(c.A)<<24
}

func (p pixel) alpha() uint32 { return uint32(p >> 24) }

func (p pixel) spread() uint64 { return (uint64(p) | uint64(p)<<24) & lanes }

// gather undoes spread, and ignores the high byte of each lane.
func gather(v uint64) pixel {
	v &= lanes
	return pixel(v | v>>24)
}

// scale multiplies p by weight/full.
func (p pixel) scale(weight uint32) pixel { return gather(p.spread() * uint64(weight) >> 8) }

// lerp goes from a towards b, both spread, by weight/full.
func lerp(a, b, weight uint64) uint64 { return (a<<8 + (b-a)*weight) >> 8 & lanes }

// A tint keeps a share of the pixel under it and adds a colour.
type tint struct {
	keep uint32 // 0 to full
	add  pixel
}

var (
	untinted = tint{keep: full}
	erased   = tint{}
)

// wash returns the tint that lays the opaque colour c on with the given opacity.
func wash(c pixel, opacity float64) tint {
	return washBy(c, weight(opacity))
}

// washBy rounds the alpha up and the colours down: opaque pixels stay opaque,
// and no channel overflows into the next.
func washBy(c pixel, weight uint32) tint {
	keep := full - weight
	return tint{keep: keep, add: c.scale(weight)&^opaque | pixel(255-255*keep>>8)<<24}
}

// weight turns a share of 1 into a share of full. NaN counts as 0.
func weight(share float64) uint32 {
	if share > 0 {
		return uint32(min(share, 1)*full + 0.5)
	}
	return 0
}

func (t tint) over(p pixel) pixel { return p.scale(t.keep) + t.add }

// overGrey is over, on the luma of p.
func (t tint) overGrey(p pixel) pixel {
	// The product's top lane is 77 R + 29 B + 150 G; spread's order is R, B, G, A.
	luma := uint32(p.spread() * (77<<48 | 29<<32 | 150<<16) >> 56)
	return pixel(luma*t.keep>>8*0x010101|p.alpha()*t.keep>>8<<24) + t.add
}

func (t tint) overAll(pixels []pixel) {
	for i, p := range pixels {
		pixels[i] = t.over(p)
	}
}
