package matte

import "github.com/kerf-cut/kerf/internal/parallel"

// stencil is a row of the matting Laplacian: the weights of the 5×5 pixels around one.
type stencil [25]float32

const (
	centre = 12 // of a stencil
	// epsilon, in squared levels, keeps α from following noise in a window of one colour.
	epsilon float32 = 0.1
)

// laplacian returns the rows of the unknown pixels. It is small for an α that is a
// linear function of the colour in each 3×3 window (Levin, Lischinski and Weiss, 2008).
func (p *problem) laplacian() []stencil {
	rows := make([]stencil, len(p.unknown))
	// A window adds to the rows above and below it, so bands that touch take turns.
	for turn := range 2 {
		parallel.For(p.h, bandRows, func(lo, hi int) {
			for y := max(lo, 1); y < min(hi, p.h-1) && lo/bandRows%2 == turn; y++ {
				above, here, below := p.slot[(y-1)*p.w:][:p.w], p.slot[y*p.w:][:p.w], p.slot[(y+1)*p.w:][:p.w]
				for x := 1; x < p.w-1; x++ {
					if above[x-1]|above[x]|above[x+1]|here[x-1]|here[x]|here[x+1]|below[x-1]|below[x]|below[x+1] != 0 {
						p.addWindow(rows, (y-1)*p.w+x-1)
					}
				}
			}
		})
	}
	return rows
}

// addWindow adds the 3×3 window with the given first pixel.
func (p *problem) addWindow(rows []stencil, corner int) {
	var c [9]colour
	var mean colour
	for k := range c {
		c[k] = colourAt(p.photo, corner+k/3*p.w+k%3)
		mean = mean.plus(1.0/9, c[k])
	}
	rr, rg, rb, gg, gb, bb := epsilon, float32(0), float32(0), epsilon, float32(0), epsilon
	for k := range c {
		d := c[k].minus(mean)
		c[k] = d
		rr, rg, rb, gg, gb, bb = rr+d.r*d.r, rg+d.r*d.g, rb+d.r*d.b, gg+d.g*d.g, gb+d.g*d.b, bb+d.b*d.b
	}
	// Whiten the colours by the Cholesky factor of their scatter.
	l00 := 1 / sqrt(rr)
	l10, l20 := rg*l00, rb*l00
	l11 := 1 / sqrt(max(gg-l10*l10, epsilon))
	l21 := (gb - l20*l10) * l11
	l22 := 1 / sqrt(max(bb-l20*l20-l21*l21, epsilon))
	for k, d := range c {
		d.r *= l00
		d.g = (d.g - l10*d.r) * l11
		d.b = (d.b - l20*d.r - l21*d.g) * l22
		c[k] = d
	}
	for k, d := range c {
		s := p.slot[corner+k/3*p.w+k%3]
		if s == 0 {
			continue
		}
		row := &rows[s-1]
		row[centre]++
		for dy := range 3 {
			to, from := row[centre-k/3*5-k%3+5*dy:][:3], c[3*dy:][:3]
			to[0] -= 1.0/9 + d.dot(from[0])
			to[1] -= 1.0/9 + d.dot(from[1])
			to[2] -= 1.0/9 + d.dot(from[2])
		}
	}
}
