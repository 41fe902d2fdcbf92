package overlay

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

var (
	grey     = color.NRGBA{100, 100, 100, 255}
	red      = color.NRGBA{200, 0, 0, 255}
	lightRed = color.NRGBA{215, 74, 74, 255} // as its outline is drawn, to show on a dark photo
	backdrop = color.NRGBA{1, 2, 3, 255}
)

func plain(w, h int, c color.NRGBA) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, w, h))
	for i := 0; i < len(img.Pix); i += 4 {
		copy(img.Pix[i:], []uint8{c.R, c.G, c.B, c.A})
	}
	return img
}

func speckled(r *rand.Rand, w, h int) *image.NRGBA {
	img := plain(w, h, grey)
	for i := range img.Pix {
		if i%4 != 3 {
			img.Pix[i] = uint8(r.Uint32())
		}
	}
	return img
}

// squareScene is a grey photo of 60×60 with a red label over its middle third.
func squareScene(view View) Scene {
	mask := image.NewGray(image.Rect(0, 0, 60, 60))
	draw.Draw(mask, image.Rect(20, 20, 40, 40), image.NewUniform(color.Gray{Y: 1}), image.Point{}, draw.Src)
	return Scene{
		Photo: NewPyramid(plain(60, 60, grey)), Mask: mask, Backdrop: backdrop,
		Labels: label.Set{{ID: 1, Color: red}}, Style: Style{View: view, Opacity: 0.5},
	}
}

func frame(w, h int, s Scene, v Viewport) *image.RGBA {
	dst := image.NewRGBA(image.Rect(0, 0, w, h))
	Compose(dst, s, v)
	return dst
}

func expect(t *testing.T, img *image.RGBA, x, y int, want color.NRGBA, within float64) {
	t.Helper()
	got := img.RGBAAt(x, y)
	off := func(a, b uint8) float64 { return math.Abs(float64(a) - float64(b)) }
	if max(off(got.R, want.R), off(got.G, want.G), off(got.B, want.B)) > within || got.A != want.A {
		t.Fatalf("(%d, %d) is %v, want %v", x, y, got, want)
	}
}

func TestViewsOfAMask(t *testing.T) {
	tinted, black, chequer := color.NRGBA{150, 50, 50, 255}, color.NRGBA{A: 255}, color.NRGBA{0xf4, 0xf4, 0xf4, 255}
	for name, c := range map[string]struct {
		view                  View
		outside, edge, inside color.NRGBA
	}{
		"overlay":               {Overlay, grey, lightRed, tinted},
		"outline":               {Outline, grey, lightRed, grey},
		"cutout":                {Cutout, chequer, grey, grey},
		"mask":                  {Mask, black, red, red},
		"photo":                 {Photo, grey, grey, grey},
		"blend with no stage":   {Blend, grey, lightRed, tinted},
		"unsure with no result": {Unsure, grey, lightRed, tinted},
	} {
		t.Run(name, func(t *testing.T) {
			for _, zoom := range []float64{0.5, 1, 3} {
				img := frame(200, 200, squareScene(c.view), Viewport{Zoom: zoom})
				expect(t, img, 2, 2, c.outside, 0)
				expect(t, img, int(20*zoom), int(30*zoom), c.edge, 0)
				expect(t, img, int(30*zoom), int(30*zoom), c.inside, 0)
				expect(t, img, int(60*zoom), 0, backdrop, 0)
			}
		})
	}
}

func TestHiddenLabelLeavesNoTrace(t *testing.T) {
	s := squareScene(Overlay)
	s.Labels[0].Hidden = true
	for _, zoom := range []float64{0.4, 1} {
		if v := (Viewport{Zoom: zoom}); !bytes.Equal(frame(60, 60, s, v).Pix, frame(60, 60, squareScene(Photo), v).Pix) {
			t.Errorf("at zoom %g the frame is not the bare photo", zoom)
		}
	}
}

func TestMarksAndErasers(t *testing.T) {
	s := squareScene(Overlay)
	s.Marks = []Marks{{Color: red, Against: rle.Split(s.Mask)[1], Strokes: []segment.Stroke{
		{Label: 1, Radius: 5, Points: []image.Point{{5, 50}, {55, 50}}},
		{Erase: true, Radius: 9, Points: []image.Point{{45, 50}}},
	}}}
	s.Mask = nil
	for _, zoom := range []float64{0.5, 1, 2.5} {
		img := frame(200, 200, s, Viewport{X: 6, Y: -4, Zoom: zoom})
		at := func(x, y float64, want color.NRGBA, within float64) {
			expect(t, img, int((x-6)*zoom), int((y+4)*zoom), want, within)
		}
		at(15, 50, red, 10)
		at(45, 50, grey, 0)
		at(30, 30, label.Default(0).Color, 10)
	}
}

func TestEnlargedPixelsAreCrisp(t *testing.T) {
	photo := speckled(rand.New(rand.NewPCG(1, 1)), 9, 7)
	img := frame(60, 50, Scene{Photo: NewPyramid(photo), Backdrop: backdrop}, Viewport{X: -1, Y: 2, Zoom: 5})
	for y := range 50 {
		for x := range 60 {
			want := backdrop
			if p := image.Pt(x/5-1, y/5+2); p.In(photo.Rect) {
				want = photo.NRGBAAt(p.X, p.Y)
			}
			expect(t, img, x, y, want, 0)
		}
	}
}

func TestReducedPhotoIsSmoothAndInPlace(t *testing.T) {
	// Red and green are ramps. Blue is stripes, which point samples would turn into moiré.
	photo := plain(256, 256, grey)
	for y := range 256 {
		for x := range 256 {
			photo.SetNRGBA(x, y, color.NRGBA{uint8(x), uint8(y), uint8(x % 2 * 200), 255})
		}
	}
	for _, zoom := range []float64{0.5, 0.37, 0.11} {
		img := frame(20, 20, Scene{Photo: NewPyramid(photo)}, Viewport{X: 30, Y: 10, Zoom: zoom})
		for i := range 20 {
			at := (float64(i) + 0.5) / zoom
			expect(t, img, i, i, color.NRGBA{uint8(30 + at), uint8(10 + at), 100, 255}, 2)
		}
	}
}

func TestReducedMaskHasSmoothEdges(t *testing.T) {
	img := frame(15, 15, squareScene(Mask), Viewport{X: 2, Zoom: 0.25})
	expect(t, img, 4, 7, color.NRGBA{100, 0, 0, 255}, 0) // half covered
}

func TestColourUnderAlphaZeroNeverShows(t *testing.T) {
	for _, zoom := range []float64{0.3, 1} {
		img := frame(9, 9, Scene{Photo: NewPyramid(plain(40, 40, color.NRGBA{R: 255}))}, Viewport{Zoom: zoom})
		expect(t, img, 0, 0, color.NRGBA{0xf4, 0xf4, 0xf4, 255}, 0)
		expect(t, img, 8, 0, color.NRGBA{0xcc, 0xcc, 0xcc, 255}, 0)
	}
}

func TestTintAgainstFloatingPoint(t *testing.T) {
	for w := range uint32(full + 1) {
		for under := range pixel(256) {
			for _, ink := range []pixel{0, 77, 255} {
				got := washBy(ink*0x010101|opaque, w).over(under*0x010101 | opaque)
				want := (float64(ink)*float64(w) + float64(under)*float64(full-w)) / full
				if got != got&0xff*0x010101|opaque || math.Abs(float64(got&0xff)-want) >= 2 {
					t.Fatalf("%d over %d by %d is %08x, want %.1f", ink, under, w, got, want)
				}
			}
		}
	}
}

// Whatever the sizes and the viewport, Compose fills its frame and nothing else.
func TestAnyViewportFillsTheFrame(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	zooms := []float64{0, -1, math.NaN(), math.Inf(1), 1e-9, 0.01, 0.3, 0.5, 0.99, 1, 1.01, 7, 1e9}
	for range 1000 {
		photo := speckled(r, 1+r.IntN(50), 1+r.IntN(50))
		mask := image.NewGray(photo.Rect.Inset(r.IntN(8) / 7)) // now and then of another size
		copy(mask.Pix, photo.Pix)
		s := Scene{
			Photo: NewPyramid(photo), Mask: mask, Backdrop: backdrop,
			Style: Style{View: View(r.IntN(int(Unsure) + 1)), Opacity: 2*r.Float64() - 0.5},
			Marks: []Marks{{For: rle.Split(mask)[1], Strokes: []segment.Stroke{{Radius: 2, Points: []image.Point{{-9, 3}, {70, 20}}}}}},
		}
		v := Viewport{X: r.NormFloat64() * 20, Y: r.NormFloat64() * 20, Zoom: zooms[r.IntN(len(zooms))]}
		whole, part := image.NewRGBA(image.Rect(0, 0, 55, 55)), image.Rect(3, 2, 3+r.IntN(50), 2+r.IntN(50))
		Compose(whole.SubImage(part).(*image.RGBA), s, v)
		for i := range 55 * 55 {
			if p, a := image.Pt(i%55, i/55), whole.Pix[4*i+3]; p.In(part) && a != 255 || !p.In(part) && a != 0 {
				t.Fatalf("%+v, %+v: %v in %v has alpha %d", s.Style, v, p, part, a)
			}
		}
	}
}
