package matte

import (
	"context"
	"errors"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func nonZero(v uint8) bool { return v != 0 }

func cutOut(t testing.TB, photo *image.NRGBA, mask, soft *image.Gray) *image.NRGBA {
	t.Helper()
	out, err := Cutout(t.Context(), photo, mask, nonZero, soft)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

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
		out := cutOut(t, photo, mask, nil)
		for i := range mask.Pix {
			if c := out.NRGBAAt(i%80, i/80); c.A > 0 && (c.G > 45 || c.R < 185) {
				t.Fatalf("slack %v: pixel %d is %v, not the object's red", slack, i, c)
			}
		}
	}
}

func TestRecoversTheTrueAlpha(t *testing.T) {
	photo, mask, alpha := scene(0)
	out := cutOut(t, photo, mask, nil)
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
		out := cutOut(t, photo, mask, nil)
		for i, v := range mask.Pix {
			if out.Pix[4*i+3]>>7 != v {
				t.Fatalf("pixel %d of %v has alpha %d", i, mask, out.Pix[4*i+3])
			}
		}
	}
}

// painted is an object of varying colour on green, with the given true alpha.
func painted(size image.Point, truth func(x, y int) (alpha float64, c color.NRGBA)) (photo *image.NRGBA, alpha *image.Gray) {
	photo, alpha = image.NewNRGBA(image.Rectangle{Max: size}), image.NewGray(image.Rectangle{Max: size})
	for i := range alpha.Pix {
		a, c := truth(i%size.X, i/size.X)
		over := func(front uint8, back float64) uint8 { return uint8(a*float64(front) + (1-a)*back + 0.5) }
		copy(photo.Pix[4*i:], []uint8{over(c.R, 30), over(c.G, 180+float64(i%size.X*40/size.X)), over(c.B, 60), 255})
		alpha.Pix[i] = uint8(255*a + 0.5)
	}
	return photo, alpha
}

func mapped(plane *image.Gray, to func(uint8) uint8) *image.Gray {
	out := image.NewGray(plane.Rect)
	for i, v := range plane.Pix {
		out.Pix[i] = to(v)
	}
	return out
}

func overHalf(v uint8) uint8 { return v >> 7 }

func asTrimap(v uint8) uint8 {
	if v == Background || v == Foreground {
		return v
	}
	return Unknown
}

// worst returns the greatest error in alpha.
func worst(out *image.NRGBA, alpha *image.Gray) (gap uint8) {
	for i, want := range alpha.Pix {
		gap = max(gap, max(out.Pix[4*i+3], want)-min(out.Pix[4*i+3], want))
	}
	return gap
}

var red = color.NRGBA{220, 40, 50, 255}

func TestAThinPartOfAnotherColourStaysOpaque(t *testing.T) {
	photo, alpha := painted(image.Pt(120, 90), func(x, y int) (float64, color.NRGBA) {
		if x > 20 && x < 70 && y > 20 && y < 70 {
			return 1, red
		} else if x >= 70 && x < 115 && y/2 == 20 {
			return 1, color.NRGBA{20, 20, 90, 255}
		}
		return 0, red
	})
	if gap := worst(cutOut(t, photo, mapped(alpha, overHalf), nil), alpha); gap > 25 {
		t.Errorf("alpha is off by %d", gap)
	}
}

func TestGlassShowsWhereItIsMarkedSoft(t *testing.T) {
	photo, alpha := painted(image.Pt(120, 90), func(x, y int) (float64, color.NRGBA) {
		switch depth := min(x, y, 119-x, 89-y); {
		case depth < 10:
			return 0, red
		case depth < 25:
			return 1, red
		}
		return 0.3, red
	})
	mask, soft := mapped(alpha, func(v uint8) uint8 { return min(v, 1) }), mapped(alpha, func(v uint8) uint8 { return min(v%255, 1) * Soft })
	if got := cutOut(t, photo, mask, nil).NRGBAAt(60, 45); got.A != 255 {
		t.Errorf("unmarked, the pane is %v", got)
	}
	if got := cutOut(t, photo, mask, soft).NRGBAAt(60, 45); got.A < 55 || got.A > 100 || got.R < 190 || got.G > 70 {
		t.Errorf("marked, the pane is %v, not red at 0.3", got)
	}
}

// fringe is red on the left, and fades out to the right in strands.
func fringe(size image.Point) (*image.NRGBA, *image.Gray) {
	return painted(size, func(x, y int) (float64, color.NRGBA) {
		ramp := min(max(1.1-1.2*float64(x)/float64(size.X), 0), 1)
		return ramp + min(ramp, 1-ramp)*0.6*math.Sin(float64(y)), red
	})
}

func TestTrimapsOfAnySize(t *testing.T) {
	for _, size := range []image.Point{{60, 40}, {851, 751}} { // the second is solved at half its size
		photo, alpha := fringe(size)
		out, err := FromTrimap(t.Context(), photo, mapped(alpha, asTrimap))
		if gap := worst(out, alpha); err != nil || gap > 30 {
			t.Errorf("%v: alpha is off by %d; error %v", size, gap, err)
		}
		if c := out.NRGBAAt(size.X/2, size.Y/2); c.R < 205 || c.G > 55 {
			t.Errorf("%v: the strands are %v", size, c)
		}
	}
}

func TestAnyTrimapKeepsWhatItKnows(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		photo, trimap := fringe(image.Pt(1+rng.IntN(9), 1+rng.IntN(9)))
		values := [][]uint8{{Unknown}, {Unknown, Background}, {Unknown, Foreground}, {Background, Unknown, Foreground}}[rng.IntN(4)]
		trimap = mapped(trimap, func(uint8) uint8 { return values[rng.IntN(len(values))] })
		out, _ := FromTrimap(t.Context(), photo, trimap)
		for i, v := range trimap.Pix {
			if got := out.Pix[4*i:][:4]; v == Foreground && !slices.Equal(got, photo.Pix[4*i:][:4]) || v == Background && got[3] != 0 {
				t.Fatalf("pixel %d of %v is %v", i, trimap, got)
			}
		}
	}
}

func TestFlatten(t *testing.T) {
	img := &image.NRGBA{Pix: []byte{0, 0, 0, 0, 200, 100, 0, 51}}
	if Flatten(img, color.NRGBA{100, 200, 50, 255}); !slices.Equal(img.Pix, []byte{100, 200, 50, 255, 120, 180, 40, 255}) {
		t.Errorf("got %v", img.Pix)
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	photo, mask, _ := scene(0)
	if _, err := Cutout(ctx, photo, mask, nonZero, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func Benchmark24Megapixels(b *testing.B) {
	photo, alpha := fringe(image.Pt(6000, 4000))
	mask, trimap := mapped(alpha, overHalf), mapped(alpha, asTrimap)
	b.Run("mask", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			cutOut(b, photo, mask, nil)
		}
	})
	b.Run("trimap", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			_, _ = FromTrimap(b.Context(), photo, trimap)
		}
	})
}
