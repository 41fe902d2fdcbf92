package ui

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"golang.org/x/image/draw"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// BenchmarkStrokeToOverlay times from a stroke's last point and release to the
// composed frame of its result, on a 640×480 photo in a 1280×800 window. No
// solve is begun during the stroke, so the whole solve is in the time. The
// upload of the frame to the screen is not.
func BenchmarkStrokeToOverlay(b *testing.B) {
	photo, sample := image.NewNRGBA(image.Rect(0, 0, 640, 480)), assets.Sample()
	draw.CatmullRom.Scale(photo, photo.Rect, sample, image.Rect(53, 0, 907, 640), draw.Src, nil)
	path := writePNG(b, filepath.Join(b.TempDir(), "photo.png"), photo)

	for name, prepare := range map[string]func(*user){
		"box": func(u *user) { u.drag(image.Pt(148, 26), image.Pt(568, 308)) },
		"strokes": func(u *user) {
			u.dragWith(desktop.MouseButtonSecondary, image.Pt(40, 60), image.Pt(40, 440), image.Pt(600, 440))
		},
	} {
		b.Run(name, func(b *testing.B) {
			u := launch(b, b.TempDir(), path)
			prepare(u)
			u.press(bare(fyne.KeyB))
			u.easel.OnDraft = func(document.Change) {}
			size := u.easel.Size()
			for i := 0; b.Loop(); i++ { // each stroke is new to the picture
				u.drag(image.Pt(300+i%40, 200+i/40%40), image.Pt(360, 220), image.Pt(420, 200))
				u.easel.Draw(int(size.Width), int(size.Height))

				b.StopTimer()
				equal(b, "object found", slices.Contains(u.mask().Pix, 1), true)
				u.press(ctrl(fyne.KeyZ))
				b.StartTimer()
			}
		})
	}
}

// BenchmarkPreview times from a move of the pointer to the mask that a click would give, as it crosses the sample in steps of 8 pixels.
func BenchmarkPreview(b *testing.B) {
	for _, level := range []string{"Quick", "Model"} {
		b.Run(level, func(b *testing.B) {
			if _, err := segment.OpenModel(""); err != nil && level == "Model" {
				b.Skip(err)
			}
			u, step := launch(b, b.TempDir(), ""), 0
			if level == "Model" {
				u.press(bare(fyne.KeyL))
			}
			for b.Loop() {
				step++
				u.move(0, image.Pt(100+8*(step%100), 340+step/100%40))
				u.settle()
			}
			equal(b, "a mask is shown", u.work.Preview.Object != nil, true)
		})
	}
}

// crowd returns a COCO data set whose pictures all have the sample's pixels, and so many boxes each.
func crowd(b *testing.B, pictures, objects int) string {
	dir := b.TempDir()
	first := writePNG(b, filepath.Join(dir, "0.png"), assets.Sample())
	var images, annotations []string
	for i := range pictures {
		if i > 0 {
			must(b, os.Link(first, filepath.Join(dir, fmt.Sprint(i, ".png"))))
		}
		images = append(images, fmt.Sprintf(`{"id": %d, "file_name": "%d.png", "width": 960, "height": 640}`, i, i))
		for j := range objects {
			annotations = append(annotations, fmt.Sprintf(`{"id": %d, "image_id": %d, "category_id": 1, "bbox": [%d, %d, 56, 70]}`,
				1+len(annotations), i, (j+8)%20*47, (j/20+3)%10*62))
		}
	}
	path := filepath.Join(dir, "all.json")
	must(b, os.WriteFile(path, fmt.Appendf(nil, `{"categories": [{"id": 1, "name": "thing"}], "images": [%s], "annotations": [%s]}`,
		strings.Join(images, ","), strings.Join(annotations, ",")), 0o666))
	return path
}

// BenchmarkEditAmongObjects times from a right click on one object to the composed
// frame of its settled mask. It should not depend on how many others there are.
func BenchmarkEditAmongObjects(b *testing.B) {
	for _, objects := range []int{1, 200, 2000} {
		b.Run(fmt.Sprint(objects), func(b *testing.B) {
			u := launch(b, b.TempDir(), crowd(b, 1, 1))
			for id := 2; id <= objects; id++ { // in rows that keep clear of the first
				box := image.Rect(0, 0, 12, 10).Add(image.Pt(id%80*12, 300+id/80*12))
				u.work.Doc.Commit(document.NewObject(id, 1).Then(document.Paint(id, rle.FromRect(box))))
			}
			u.work.Select(1)
			u.settle()
			size, box := u.easel.Size(), u.work.Object().Box
			for i := 0; b.Loop(); i++ {
				u.dragWith(desktop.MouseButtonSecondary, box.Min.Add(image.Pt(10+i%30, 30)))
				u.easel.Draw(int(size.Width), int(size.Height))

				b.StopTimer()
				u.press(ctrl(fyne.KeyZ))
				b.StartTimer()
			}
		})
	}
}

// BenchmarkStepAmongPictures times saving a picture's work and opening the next.
func BenchmarkStepAmongPictures(b *testing.B) {
	for _, pictures := range []int{2, 10_000} {
		b.Run(fmt.Sprint(pictures), func(b *testing.B) {
			u := launch(b, b.TempDir(), crowd(b, pictures, 5))
			for i := 0; b.Loop(); i++ {
				u.press(bare(fyne.KeyDown), ctrl(fyne.KeyH), bare([]fyne.KeyName{fyne.KeyD, fyne.KeyA}[i%2]))
			}
		})
	}
}
