package ui

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/segment"
)

func loadMask(t testing.TB, path string) *annotation.Item {
	t.Helper()
	mask, err := format.Load(path, format.ReadOptions{})
	must(t, err)
	return mask
}

func fill(mask *image.Gray, area image.Rectangle, value uint8) {
	draw.Draw(mask, area, image.NewUniform(color.Gray{value}), image.Point{}, draw.Src)
}

func TestEveryFormatIsOfferedAndWritten(t *testing.T) {
	u := twoLabels(t)
	for i, each := range format.All() {
		form := u.askExport(format.Default)
		form.Formats.SetSelectedIndex(i)
		path := form.Target.Path()
		equal(t, "ending", filepath.Ext(path), each.Ext())
		u.answer("Export", "Export")
		if u.dialogs.Current() != nil {
			u.answer("was written, but", "OK")
		}
		_, err := os.Stat(path)
		must(t, err)
	}
	equal(t, "mask", bytes.Equal(loadMask(t, u.path("blocks-mask.png")).Mask.Pix, u.mask().Pix), true)
}

func TestEscapeClosesTheDialogFromTheFormatList(t *testing.T) {
	u := twoLabels(t)
	u.askExport(format.Default).Formats.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
	equal(t, "prompt", u.promptTitle(), "")
}

func TestACutoutCanBeCropped(t *testing.T) {
	u := newUser(t)
	u.boxRed()
	u.askExport("cutout").Crop.SetChecked(true)
	u.enter("cut")
	cut, err := imagefile.Load(u.path("cut.png"))
	must(t, err)
	equal(t, "fits in the box", cut.Rect.In(redBox.Sub(redBox.Min)), true)
}

func TestExportWaitsForTheNewestMarks(t *testing.T) {
	u := newUser(t)
	u.down(desktop.MouseButtonPrimary, inBlue)
	u.easel.MouseUp(nil)
	u.askExport(format.Default) // before any result has come
	u.enter("mask")
	equal(t, "label", loadMask(t, u.path("mask.png")).Mask.GrayAt(inBlue.X, inBlue.Y+8).Y, 1)
}

func TestExportSparesOtherFiles(t *testing.T) {
	u := twoLabels(t)
	must(t, os.WriteFile(u.path("old.png"), []byte("old"), 0o666))
	u.press(ctrl(fyne.KeyM))
	for _, name := range []string{"blocks.png", "mask.jpg", ""} {
		u.enter(name)
		equal(t, "refused "+name, u.dialogs.Current().Problem.Visible(), true)
	}
	u.enter("old.png")
	u.answer("Replace the file?", "Back")
	old, _ := os.ReadFile(u.path("old.png"))
	equal(t, "content", string(old), "old")
	u.enter("old.png")
	u.answer("Replace the file?", "Replace")
	equal(t, "labels", len(loadMask(t, u.path("old.png")).Labels), 3)
}

func TestALossIsReported(t *testing.T) {
	u := newUser(t)
	ring := image.NewGray(pictureBounds)
	fill(ring, redBlock, 1)
	fill(ring, redBlock.Inset(20), 255)
	u.work.Files.LoadMask(writePNG(t, u.path("ring.png"), ring), false)
	u.settle()
	u.askExport("yolo")
	u.enter("ring")
	u.answer("ring.txt was written, but", "OK")
}

func TestLoadCorrectAndSnapAMask(t *testing.T) {
	u := newUser(t)
	u.boxRed()
	rough := image.NewGray(pictureBounds)
	fill(rough, redBlock.Inset(2), 7)
	fill(rough, image.Rect(0, 0, 240, 4), segment.Ignore)
	u.press(ctrl(fyne.KeyL))
	u.browseTo(writePNG(t, u.path("rough.png"), rough))
	u.press(ctrl(fyne.KeyM))
	u.enter("same")
	equal(t, "untouched mask", slices.Equal(loadMask(t, u.path("same.png")).Mask.Pix, rough.Pix), true)

	u.scribble(inBlue)
	u.wantClasses(7, 7)
	rim := func() uint8 { return u.mask().GrayAt(redBlock.Min.X, inRed.Y).Y }
	equal(t, "rim far from the stroke", rim(), 0)
	u.press(ctrl(fyne.KeyZ), bare(fyne.KeyS))
	equal(t, "rim after snapping", rim(), 7)
	u.press(ctrl(fyne.KeyZ), ctrl(fyne.KeyZ))
	u.wantClasses(1, 0)
}

func TestALabelmeFileOpensWithItsPicture(t *testing.T) {
	u := twoLabels(t)
	u.askExport("labelme")
	u.answer("Export", "Export")
	again := launch(t, t.TempDir(), u.path("blocks.json"))
	equal(t, "picture", again.project().Picture, u.path("blocks.png"))
	again.wantClasses(1, 2)

	dropped := newUser(t)
	dropped.visit(u.path("blocks.json"))
	equal(t, "a data set, though it was dropped on its picture", dropped.work.IsDataSet(), false)
	dropped.wantClasses(1, 2)
}

func TestLoadAGrabCutMask(t *testing.T) {
	u := newUser(t)
	mask := image.NewGray(pictureBounds)
	fill(mask, redBlock, 3)
	fill(mask, blueBlock, 2)
	u.pick("Load OpenCV GrabCut mask…")
	u.browseTo(writePNG(t, u.path("grabcut.png"), mask))
	u.wantClasses(1, 0)

	u.pick("Load mask…")
	u.browseTo(writePNG(t, u.path("small.png"), image.NewGray(image.Rect(0, 0, 9, 9))))
	u.answer("Cannot load the mask", "OK")
	u.wantClasses(1, 0)
}

func TestLoadScribbles(t *testing.T) {
	u := newUser(t)
	scribbles := image.NewGray(pictureBounds)
	fill(scribbles, image.Rect(20, 138, 220, 142), 1)
	fill(scribbles, redBlock.Inset(28), 2)
	fill(scribbles, blueBlock.Inset(28), 4)
	u.pick("Load scribbles…")
	u.browseTo(writePNG(t, u.path("scribbles.png"), scribbles))
	u.wantClasses(1, 3)
	equal(t, "listed", u.sidebar.Classes.Line(2).ID, 3)
}
