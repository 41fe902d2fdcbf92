package main

import (
	"image"
	"image/color"
	"math"
)

// drawIcon draws a disc cut three ways, its parts drawn apart by the width of
// the cut, on a rounded tile.
func drawIcon(size int) *image.NRGBA {
	parts := [...][2]vec{ // the first labels' colours, from light to dark
		{{255, 196, 64}, {230, 135, 0}},
		{{140, 212, 255}, {58, 156, 224}},
		{{44, 208, 158}, {0, 150, 110}},
	}
	icon := image.NewNRGBA(image.Rect(0, 0, size, size))
	pixel := 2 / float64(size)
	cover := func(distance float64) float64 { return clamp(0.5 - distance/pixel) }
	for y := range size {
		for x := range size {
			p := vec{(float64(x)+0.5)*pixel - 1, (float64(y)+0.5)*pixel - 1, 0}
			c := mix(vec{62, 52, 150}, vec{24, 20, 66}, (p.y+1)/2)
			_, toShadow := slice(p.sub(vec{0, 0.04, 0}))
			c = c.times(1 - 0.4*step(0.06, -0.04, toShadow))
			part, toPart := slice(p)
			c = mix(c, mix(parts[part][0], parts[part][1], clamp(0.5+0.6*p.y+0.25*p.x)), cover(toPart))
			tile := vec{max(math.Abs(p.x)-0.52, 0), max(math.Abs(p.y)-0.52, 0), 0}.length() - 0.4
			icon.SetNRGBA(x, y, color.NRGBA{uint8(c.x), uint8(c.y), uint8(c.z), uint8(255 * cover(tile))})
		}
	}
	return icon
}

// slice returns which third of the disc p is in, and the signed distance to it.
func slice(p vec) (part int, distance float64) {
	const radius, kerf, swirl, third = 0.66, 0.085, 1.25, 2 * math.Pi / 3
	r := p.length()
	angle := math.Mod(math.Atan2(p.y, p.x)-swirl*r+5.4*math.Pi, 2*math.Pi)
	toCut := r * math.Sin(math.Abs(math.Remainder(angle, third))) / math.Hypot(1, swirl*r)
	return int(angle/third) % 3, carve(r-radius, toCut-kerf/2, 0.05)
}
