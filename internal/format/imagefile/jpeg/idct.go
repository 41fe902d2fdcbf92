package jpeg

import (
	"encoding/binary"
	"math"
)

// block holds 8×8 coefficients, row by row.
type block [64]int16

// zigzag gives the place in a block of each coefficient, in the file's order.
var zigzag = func() (order [64]uint8) {
	k := 0
	for diagonal := range 15 {
		for i := max(diagonal-7, 0); i <= min(diagonal, 7); i, k = i+1, k+1 {
			row, column := i, diagonal-i
			if diagonal%2 == 0 {
				row, column = column, row
			}
			order[k] = uint8(8*row + column)
		}
	}
	return order
}()

// fraction is the number of bits after the point. Integers give the same pixels
// on every processor.
const fraction = 16

// prescale folds into a quantisation table the factors that the transform of
// Arai, Agui and Nakajima leaves out.
func prescale(quant *[64]uint16) *[64]int64 {
	factors := [8]float64{1, 1.3870398453, 1.3065629649, 1.1758756024, 1, 0.7856949584, 0.5411961001, 0.2758993793}
	var scale [64]int64
	for i, q := range quant {
		scale[i] = int64(math.Round(float64(q) * factors[i/8] * factors[i%8] * (1 << fraction)))
	}
	return &scale
}

// The transform's multipliers, with cₖ = cos(kπ/16), in units of 2⁻¹⁶.
const (
	twoC4      = 92682
	twoC2      = 121095
	twoC2Minus = 70936  // 2(c₂ − c₆)
	twoC2Plus  = 171254 // 2(c₂ + c₆)
)

// even and odd are the two halves of the one-dimensional transform: its outputs i
// and 7−i are their sum and their difference. Apart, each is small enough to inline.
func even(x0, x2, x4, x6 int64) (e0, e1, e2, e3 int64) {
	sum := x2 + x6
	turn := (x2-x6)*twoC4>>fraction - sum
	return x0 + x4 + sum, x0 - x4 + turn, x0 - x4 - turn, x0 + x4 - sum
}

// odd takes the sums and differences of inputs 1 and 7, and of 5 and 3.
func odd(sum17, less17, sum53, less53 int64) (o0, o1, o2, o3 int64) {
	shared := (less53 + less17) * twoC2
	o0 = sum17 + sum53
	o1 = (shared-less53*twoC2Plus)>>fraction - o0
	o2 = (sum17-sum53)*twoC4>>fraction - o1
	return o0, o1, o2, (shared-less17*twoC2Minus)>>fraction - o2
}

// idct writes a block's 8×8 samples to dst.
func idct(dst []byte, stride int, b *block, scale *[64]int64) {
	const shift = fraction + 3
	var t [64]int64
	for i := range 8 {
		x0 := int64(b[i]) * scale[i]
		if b[i+8]|b[i+16]|b[i+24]|b[i+32]|b[i+40]|b[i+48]|b[i+56] == 0 {
			t[i], t[i+8], t[i+16], t[i+24], t[i+32], t[i+40], t[i+48], t[i+56] = x0, x0, x0, x0, x0, x0, x0, x0
			continue
		}
		x1, x3 := int64(b[i+8])*scale[i+8], int64(b[i+24])*scale[i+24]
		x5, x7 := int64(b[i+40])*scale[i+40], int64(b[i+56])*scale[i+56]
		o0, o1, o2, o3 := odd(x1+x7, x1-x7, x5+x3, x5-x3)
		e0, e1, e2, e3 := even(x0, int64(b[i+16])*scale[i+16], int64(b[i+32])*scale[i+32], int64(b[i+48])*scale[i+48])
		t[i], t[i+8], t[i+16], t[i+24] = e0+o0, e1+o1, e2+o2, e3+o3
		t[i+56], t[i+48], t[i+40], t[i+32] = e0-o0, e1-o1, e2-o2, e3-o3
	}
	for y := range 8 {
		x, out := (*[8]int64)(t[8*y:]), (*[8]byte)(dst[y*stride:])
		x0 := x[0] + 128<<shift + 1<<(shift-1)
		if x[1]|x[2]|x[3]|x[4]|x[5]|x[6]|x[7] == 0 {
			binary.LittleEndian.PutUint64(out[:], uint64(clip[x0>>shift&1023])*0x0101010101010101)
			continue
		}
		o0, o1, o2, o3 := odd(x[1]+x[7], x[1]-x[7], x[5]+x[3], x[5]-x[3])
		e0, e1, e2, e3 := even(x0, x[2], x[4], x[6])
		out[0], out[7] = clip[(e0+o0)>>shift&1023], clip[(e0-o0)>>shift&1023]
		out[1], out[6] = clip[(e1+o1)>>shift&1023], clip[(e1-o1)>>shift&1023]
		out[2], out[5] = clip[(e2+o2)>>shift&1023], clip[(e2-o2)>>shift&1023]
		out[3], out[4] = clip[(e3+o3)>>shift&1023], clip[(e3-o3)>>shift&1023]
	}
}
