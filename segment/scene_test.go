package segment

import (
	"image"
	"image/color"
	"math/rand/v2"
	"testing"
)

var sceneColours = []color.NRGBA{
	{70, 110, 70, 255}, {210, 60, 50, 255}, {60, 80, 210, 255}, {230, 210, 70, 255},
	{240, 240, 240, 255}, {20, 20, 20, 255}, {200, 90, 200, 255}, {80, 210, 220, 255},
}

// scene paints a noisy picture whose true labels are given by labelAt.
func scene(w, h int, labelAt func(x, y int) uint8) (*image.NRGBA, *image.Gray) {
	img, truth := image.NewNRGBA(image.Rect(0, 0, w, h)), image.NewGray(image.Rect(0, 0, w, h))
	rng := rand.NewPCG(1, 2)
	for y := range h {
		for x := range w {
			label, noise := labelAt(x, y), rng.Uint64()
			c := sceneColours[int(label)%len(sceneColours)]
			img.SetNRGBA(x, y, color.NRGBA{c.R + uint8(noise&15), c.G + uint8(noise>>8&15), c.B + uint8(noise>>16&15), 255})
			truth.Pix[y*w+x] = label
		}
	}
	return img, truth
}

func inDisc(x, y, cx, cy, r int) bool { return (x-cx)*(x-cx)+(y-cy)*(y-cy) <= r*r }

// disc is a 200×150 scene with one object, which discBox surrounds.
func disc() (*image.NRGBA, *image.Gray) {
	return scene(200, 150, func(x, y int) uint8 {
		if inDisc(x, y, 100, 75, 40) {
			return 1
		}
		return 0
	})
}

func discBox() *image.Rectangle { return box(52, 28, 150, 124) }

func box(x0, y0, x1, y1 int) *image.Rectangle {
	return &image.Rectangle{image.Pt(x0, y0), image.Pt(x1, y1)}
}

func click(label uint8, x, y int) Stroke {
	return Stroke{Label: label, Radius: 3, Points: []image.Point{{x, y}}}
}

func mustSegment(tb testing.TB, img image.Image, m Marks, o Options) *Result {
	tb.Helper()
	r, err := Segment(tb.Context(), img, m, o)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func differing(a, b *image.Gray) (n int) {
	for i, v := range a.Pix {
		if v != b.Pix[i] {
			n++
		}
	}
	return n
}

func wantMask(t *testing.T, got, want *image.Gray, slack int) {
	t.Helper()
	if got.Rect != want.Rect {
		t.Fatalf("the mask is %v, want %v", got.Rect, want.Rect)
	}
	if n := differing(got, want); n > slack {
		t.Errorf("%d pixels are wrong, want at most %d", n, slack)
	}
}
