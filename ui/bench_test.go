package ui

import (
	"image"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"golang.org/x/image/draw"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/work/document"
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
			for b.Loop() {
				u.drag(image.Pt(300, 200), image.Pt(360, 220), image.Pt(420, 200))
				u.easel.Draw(int(size.Width), int(size.Height))

				b.StopTimer()
				equal(b, "object found", slices.Contains(u.easel.Scene.Mask.Pix, 1), true)
				u.press(ctrl(fyne.KeyZ))
				b.StartTimer()
			}
		})
	}
}
