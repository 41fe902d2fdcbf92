package overlay

import (
	"bytes"
	"image"
	"image/color"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/internal/rle"
)

func square(id, x, y, side int, c color.NRGBA) Shape {
	return Shape{ID: id, Mask: rle.FromRect(image.Rect(x, y, x+side, y+side)), Color: c}
}

func sheetFrame(s *Sheet) *image.RGBA {
	size := s.values.Rect.Size()
	return frame(size.X, size.Y, Scene{Photo: NewPyramid(plain(size.X, size.Y, grey)), Sheet: s, Style: Style{Opacity: 0.5}}, Viewport{Zoom: 1})
}

func TestAnUpdatedSheetLooksLikeANewOne(t *testing.T) {
	r, size := rand.New(rand.NewPCG(1, 2)), image.Pt(80, 80)
	sheet := NewSheet(size)
	var shapes []Shape
	for id := range 200 {
		if len(shapes) > 8 {
			at := r.IntN(len(shapes))
			shapes = slices.Delete(shapes, at, at+1)
			shapes[0].Selected = !shapes[0].Selected
		}
		shapes = append(shapes, square(id, r.IntN(70), r.IntN(70), 5+r.IntN(25), color.NRGBA{uint8(100 * r.IntN(3)), 0, 0, 255}))
		sheet.Update(shapes)
		fresh := NewSheet(size)
		if fresh.Update(shapes); !bytes.Equal(sheetFrame(sheet).Pix, sheetFrame(fresh).Pix) {
			t.Fatalf("they differ after shape %d", id)
		}
	}
}

func TestAThousandTouchingShapesKeepTheirOutlines(t *testing.T) {
	var shapes []Shape
	for i := range 1024 {
		shapes = append(shapes, square(i, i%32*10, i/32*10, 10, red))
	}
	sheet := NewSheet(image.Pt(320, 320))
	sheet.Update(shapes)
	img := sheetFrame(sheet)
	for _, s := range shapes {
		if corner := s.Mask.Bounds().Min; corner.X > 0 {
			expect(t, img, corner.X, corner.Y+5, lightRed, 1)
			expect(t, img, corner.X+5, corner.Y+5, color.NRGBA{150, 50, 50, 255}, 1)
		}
	}
	shapes[40].Selected = true
	if dirty := sheet.Update(shapes); dirty != shapes[40].Mask.Bounds() {
		t.Errorf("one shape's change repainted %v", dirty)
	}
}
