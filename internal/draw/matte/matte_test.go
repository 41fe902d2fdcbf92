package matte

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"
)

func nonZero(v uint8) bool { return v != 0 }

// scene is a red disc with a blurred edge on a green screen. The mask is grown
// by slack pixels, as a careless one would be.
func scene(slack float64) (photo *image.NRGBA, mask *image.Gray, alpha []float64) {
	r := image.Rect(0, 0, 80, 60)
	photo, mask = image.NewNRGBA(r), image.NewGray(r)
	for i := range mask.Pix {
		depth := 20 - math.Hypot(float64(i%80)-40, float64(i/80)-30)
		a := min(max(0.5+depth/3, 0), 1)
		alpha = append(alpha, a)
		photo.SetNRGBA(i%80, i/80, color.NRGBA{uint8(200*a + 10*(1-a)), uint8(30*a + 220*(1-a)), 40, 255})
		if depth+slack > 0 {
			mask.Pix[i] = 1
		}
	}
	return photo, mask, alpha
}

func TestNoRimOfTheOldBackground(t *testing.T) {
	for _, slack := range []float64{-1, 0, 1} {
		photo, mask, _ := scene(slack)
		out := Cutout(photo, mask, nonZero)
		for i := range mask.Pix {
			if c := out.NRGBAAt(i%80, i/80); c.A > 0 && (c.G > 45 || c.R < 185) {
				t.Fatalf("slack %v: pixel %d is %v, not the object's red", slack, i, c)
			}
		}
	}
}

func TestRecoversTheTrueAlpha(t *testing.T) {
	photo, mask, alpha := scene(0)
	out := Cutout(photo, mask, nonZero)
	for i, want := range alpha {
		if got := float64(out.Pix[4*i+3]) / 255; math.Abs(got-want) > haze+0.01 {
			t.Fatalf("pixel %d has alpha %.2f, want %.2f", i, got, want)
		}
	}
	if got, want := Bounds(out), image.Rect(19, 9, 62, 52); got != want {
		t.Errorf("bounds %v, want %v", got, want)
	}
}

func TestAlphaGivesBackAnyMask(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		r := image.Rect(0, 0, 1+rng.IntN(20), 1+rng.IntN(20))
		photo, mask, share := image.NewNRGBA(r), image.NewGray(r), rng.Float64()*1.2-0.1
		for i := range mask.Pix {
			copy(photo.Pix[4*i:], []uint8{uint8(rng.Int()), uint8(rng.Int()), uint8(rng.Int()), 255})
			if rng.Float64() < share {
				mask.Pix[i] = 1
			}
		}
		out := Cutout(photo, mask, nonZero)
		for i, v := range mask.Pix {
			if out.Pix[4*i+3]>>7 != v {
				t.Fatalf("pixel %d of %v has alpha %d", i, mask, out.Pix[4*i+3])
			}
		}
	}
}
