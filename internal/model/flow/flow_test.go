package flow

import (
	"image"
	"image/color"
	"math"
	"testing"
)

// texture is smooth, repeats nowhere, and can be read between pixels.
func texture(x, y, light float64) color.NRGBA {
	wave := func(a, b float64) uint8 {
		return uint8(light + 30*math.Sin(x/a+3*math.Sin(y/(3*b))) + 30*math.Sin(y/b+2*math.Cos(x/(4*a))))
	}
	return color.NRGBA{wave(3, 7), wave(11, 5), wave(17, 23), 255}
}

func render(at func(x, y float64) color.NRGBA) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, 240, 180))
	for i := range 240 * 180 {
		img.SetNRGBA(i%240, i/240, at(float64(i%240), float64(i/240)))
	}
	return img
}

func TestAShiftIsFoundToAFractionOfAPixel(t *testing.T) {
	from := render(func(x, y float64) color.NRGBA { return texture(x, y, 120) })
	for _, c := range []struct {
		dx, dy, light float64
		pixels        int
	}{{0, 0, 120, 1e5}, {0.4, -2.5, 120, 1e5}, {-21, 13, 120, 1e5}, {7, 3, 120, 1e4}, {5, -4, 165, 1e5}} {
		to := render(func(x, y float64) color.NRGBA { return texture(x-c.dx, y-c.dy, c.light) })
		field := Between(from, to, image.Rect(10, 6, 230, 175), c.pixels)
		var miss, trust float64
		for i := range 100 {
			m := field.At(float32(70+i%10*10), float32(50+i/10*8))
			miss, trust = miss+math.Hypot(float64(m.DX)-c.dx, float64(m.DY)-c.dy)/100, trust+float64(m.Trust)/100
		}
		if miss > 0.5*float64(int(1)<<field.shift) || trust < 0.7 {
			t.Errorf("%+v: the mean miss is %.2f, with trust %.2f", c, miss, trust)
		}
	}
}

func TestWhatGetsCoveredIsNotTrusted(t *testing.T) {
	square := func(left float64) *image.NRGBA {
		return render(func(x, y float64) color.NRGBA {
			if x >= left && x < left+60 && y >= 60 && y < 120 {
				return texture(y, x-left, 190)
			}
			return texture(x, y, 70)
		})
	}
	from := square(60)
	field := Between(from, square(80), from.Rect, 1e5)
	if object, ground := field.At(63, 90), field.At(56, 90); object.DX != 20 || ground.DX != 0 {
		t.Errorf("beside the outline, the object moves by %g and the ground by %g", object.DX, ground.DX)
	}
	var trust float32
	for y := range 40 {
		trust += field.At(130, float32(70+y)).Trust / 40
	}
	if trust > 0.3 {
		t.Errorf("the ground that the object covers has trust %.2f", trust)
	}
}
