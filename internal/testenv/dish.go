package testenv

import (
	"image"
	"image/color"
	"math/rand/v2"

	"github.com/kerf-cut/kerf/internal/rle"
)

// A Dish is a picture of discs in rows, with the truth.
type Dish struct {
	Image *image.NRGBA
	Discs []rle.Mask
	Kinds []int // by disc: 0 for a red one, and 1 for a blue one
}

// NewDish draws a disc near the middle of each square of a grid. Discs touch if the pitch is under twice their radius.
// Every so manyth is blue, unless that is 0.
func NewDish(seed uint64, size image.Point, pitch, radius, blueEvery int) Dish {
	d, random := Dish{Image: image.NewNRGBA(image.Rectangle{Max: size})}, rand.New(rand.NewPCG(seed, 1))
	paint := func(x, y int, c color.NRGBA, light float64) {
		shade := func(v uint8) uint8 { return uint8(float64(v)*light) + uint8(random.IntN(16)) }
		d.Image.SetNRGBA(x, y, color.NRGBA{shade(c.R), shade(c.G), shade(c.B), 255})
	}
	for i := range size.X * size.Y {
		paint(i%size.X, i/size.X, color.NRGBA{R: 70, G: 90, B: 70}, 1)
	}
	for y := radius + 4; y+radius+4 < size.Y; y += pitch {
		for x := radius + 4; x+radius+4 < size.X; x += pitch {
			kind, play := 0, max(min(pitch-2*radius-2, 6), 1)
			if blueEvery > 0 && len(d.Discs)%blueEvery == blueEvery-1 {
				kind = 1
			}
			centre := image.Pt(x+random.IntN(play)-play/2, y+random.IntN(play)-play/2)
			disc := rle.FromRect(image.Rectangle{centre, centre.Add(image.Pt(1, 1))}).Grow(radius).Clip(image.Rect(x-pitch/2, y-pitch/2, x-pitch/2+pitch, y-pitch/2+pitch))
			for _, r := range disc.Runs() {
				for at := r.Bounds().Min; at.X < int(r.X1); at.X++ {
					off := at.Sub(centre)
					paint(at.X, at.Y, []color.NRGBA{{R: 230, G: 90, B: 60}, {R: 80, G: 110, B: 235}}[kind], 1-0.35*float64(off.X*off.X+off.Y*off.Y)/float64(radius*radius))
				}
			}
			d.Discs, d.Kinds = append(d.Discs, disc), append(d.Kinds, kind)
		}
	}
	return d
}
