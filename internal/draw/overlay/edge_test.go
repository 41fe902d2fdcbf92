package overlay

import (
	"image"
	"image/color"
	"math/rand/v2"
	"testing"
)

func TestCountOthersAgainstALoop(t *testing.T) {
	const stride = 11
	r := rand.New(rand.NewPCG(3, 3))
	values := []uint8{0, 1, 127, 128, 255}
	around := make([]uint8, 5*stride)
	for range 1000 {
		own, want := values[r.IntN(len(values))], 0
		for i := range around {
			if around[i] = values[r.IntN(len(values))]; around[i] != own && i%stride < 5 {
				want++
			}
		}
		if got := countOthers(around, stride, own); got != want {
			t.Fatalf("%d of %v differ from %d, not %d", want, around, own, got)
		}
	}
}

// Wherever a lone pixel falls among the runs and bands, just its reach is shaded.
func TestEdgeIsFoundAtEveryOffset(t *testing.T) {
	for at := range 60 {
		s := squareScene(Outline)
		clear(s.Mask.Pix)
		s.Mask.SetGray(at, at, color.Gray{Y: 1})
		img, near := frame(60, 60, s, Viewport{Zoom: 1}), image.Rect(at, at, at+1, at+1).Inset(-reach)
		for i := range 60 * 60 {
			if p := image.Pt(i%60, i/60); p.In(near) == (img.RGBAAt(p.X, p.Y) == color.RGBA(grey)) {
				t.Fatalf("with the label at %d, %v is %v", at, p, img.RGBAAt(p.X, p.Y))
			}
		}
	}
}

func TestFieldIsExactOnRegionsAndWhenEnlarged(t *testing.T) {
	for _, c := range []struct {
		zoom   float64
		region int // its width in picture pixels
	}{{0.3, 20}, {1, 1}, {1.7, 1}, {2, 1}, {5.5, 1}} {
		g := newGrid(image.Pt(37, 3), image.Pt(500, 500), Viewport{X: 0.4, Zoom: c.zoom})
		at := func(x, y int) tint { return tint{add: pixel(x/c.region%2 + y)} }
		b := &band{bottom: 3, width: 37, pix: make([]pixel, 3*37)}
		drawField(b, g, at)
		for i, got := range b.pix {
			if want := at(g.xs[i%37], g.ys[i/37]).add; got != want {
				t.Fatalf("zoom %g: pixel %d is %d, want %d", c.zoom, i, got, want)
			}
		}
	}
}

func TestOverGreyTakesTheLuma(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 1000 {
		p := pixel(r.Uint32()) | opaque
		want := (77*(p&0xff) + 150*(p>>8&0xff) + 29*(p>>16&0xff)) >> 8
		if got := untinted.overGrey(p); got != want*0x010101|opaque {
			t.Fatalf("%08x gives %08x, want a luma of %02x", p, got, want)
		}
	}
}
