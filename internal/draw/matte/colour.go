package matte

// colour is RGB, from 0 to 255. A struct stays in registers, where an array would not.
type colour struct{ r, g, b float32 }

func colourAt(pix []byte, i int) colour {
	p := pix[4*i:][:3]
	return colour{float32(p[0]), float32(p[1]), float32(p[2])}
}

// plus returns c + k·d.
func (c colour) plus(k float32, d colour) colour {
	return colour{c.r + k*d.r, c.g + k*d.g, c.b + k*d.b}
}

func (c colour) minus(d colour) colour { return colour{c.r - d.r, c.g - d.g, c.b - d.b} }

func (c colour) times(k float32) colour { return colour{k * c.r, k * c.g, k * c.b} }

func (c colour) dot(d colour) float32 { return c.r*d.r + c.g*d.g + c.b*d.b }

func (c colour) put(p []byte) { p[0], p[1], p[2] = toByte(c.r), toByte(c.g), toByte(c.b) }

func toByte(v float32) uint8 { return uint8(clamp(v+0.5, 0, 255)) }

// clamp is quicker than min and max, which mind NaN and the sign of zero.
func clamp(v, lo, hi float32) float32 {
	if !(v > lo) {
		return lo
	} else if v > hi {
		return hi
	}
	return v
}

// mix is a pixel taken apart: seen = alpha·front + (1−alpha)·back.
type mix struct {
	front, back colour
	alpha       float32
}

// share returns the least-squares alpha of a colour between front and back, pulled
// towards prior with the given weight, and the squared misfit that remains.
func share(seen, front, back colour, prior, weight float32) (alpha, misfit float32) {
	axis, offset := front.minus(back), seen.minus(back)
	alpha = clamp((axis.dot(offset)+weight*prior)/(axis.dot(axis)+weight), 0, 1)
	rest := offset.plus(-alpha, axis)
	return alpha, rest.dot(rest)
}
