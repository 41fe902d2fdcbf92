package rle

import (
	"image"
	"testing"

	"pgregory.net/rapid"
)

var field = image.Rect(-3, 2, 9, 8)

func randomAlpha(t *rapid.T, name string) *image.Alpha {
	img := image.NewAlpha(field)
	img.Pix = rapid.SliceOfN(rapid.SampledFrom([]uint8{0, 127, 128, 255}), len(img.Pix), len(img.Pix)).Draw(t, name)
	return img
}

func TestRegionAgreesWithPixels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		imgA, imgB := randomAlpha(t, "a"), randomAlpha(t, "b")
		a, b := FromAlpha(imgA), FromAlpha(imgB)
		union, both, only := a.Union(b), a.Intersect(b), a.Subtract(b)
		var area int
		var bounds image.Rectangle
		for y := field.Min.Y - 1; y <= field.Max.Y; y++ {
			for x := field.Min.X - 1; x <= field.Max.X; x++ {
				p, inA, inB := image.Pt(x, y), imgA.AlphaAt(x, y).A >= 128, imgB.AlphaAt(x, y).A >= 128
				if a.Contains(p) != inA || union.Contains(p) != (inA || inB) || both.Contains(p) != (inA && inB) || only.Contains(p) != (inA && !inB) {
					t.Fatalf("wrong at %v", p)
				}
				if inA {
					area, bounds = area+1, bounds.Union(image.Rect(x, y, x+1, y+1))
				}
			}
		}
		if a.Area() != area || a.Bounds() != bounds {
			t.Fatalf("area %d in %v, want %d in %v", a.Area(), a.Bounds(), area, bounds)
		}
		var back Mask
		text, _ := a.MarshalText()
		if err := back.UnmarshalText(text); err != nil || !back.Equal(a) || !FromAlpha(a.Alpha()).Equal(a) || !only.Union(both).Equal(a) {
			t.Fatalf("the mask does not come back: %v", err)
		}
	})
}
