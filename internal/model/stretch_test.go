package model

import (
	"image"
	"image/draw"
	"math"
	"testing"

	xdraw "golang.org/x/image/draw"

	"github.com/kerf-cut/kerf/assets"
)

func TestStretchMatchesAnotherTriangleFilter(t *testing.T) {
	whole := assets.Sample()
	img := whole.SubImage(whole.Rect.Inset(5)).(*image.NRGBA)
	for _, window := range []image.Rectangle{img.Rect, img.Rect.Inset(101), image.Rect(300, 200, 301, 201), image.Rect(290, 9, 313, 400)} {
		for _, size := range []image.Point{{64, 64}, {98, 14}, {3, 1}} {
			want := image.NewRGBA64(image.Rectangle{Max: size})
			xdraw.BiLinear.Scale(want, want.Rect, img, window, draw.Src, nil)
			for i, v := range Stretch(img, window, size.X, size.Y) {
				c := want.RGBA64At(i%size.X, i/size.X%size.Y)
				if want := float32([]uint16{c.R, c.G, c.B}[i/(size.X*size.Y)]) / 0xffff; math.Abs(float64(v-want)) > 2.0/255 {
					t.Fatalf("%v to %v: value %d is %v, want %v", window, size, i, v, want)
				}
			}
		}
	}
}

func BenchmarkStretch24Megapixels(b *testing.B) {
	img := image.NewNRGBA(image.Rect(0, 0, 6000, 4000))
	for i := range img.Pix {
		img.Pix[i] = byte(i)
	}
	for b.Loop() {
		Stretch(img, img.Rect, 64, 64)
	}
}
