package ui

import (
	"context"
	"image"
	"image/color"
	"image/draw"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/work/job"
	"github.com/kerf-cut/kerf/ui/internal/system"
)

// A board is a clipboard of the test's own.
type board struct{ data []byte }

func (b *board) Copy(_ context.Context, png []byte) error {
	b.data = png
	return nil
}

func (b *board) Paste(context.Context) ([]byte, error) {
	if b.data == nil {
		return nil, system.ErrNoPicture
	}
	return b.data, nil
}

func TestACopiedCutoutCanBePasted(t *testing.T) {
	u := savedUser(t)
	u.press(ctrl(fyne.KeyV))
	equal(t, "title after pasting nothing", u.win.Title(), "blocks.kerf - Kerf")
	u.press(ctrl(fyne.KeyC), ctrl(fyne.KeyV))
	contains(t, u.win.Title(), "pasted-")
	size := u.project().Size
	equal(t, "cropped to the object", size.X >= redBlock.Dx() && size.X < redBox.Dx(), true)
	equal(t, "exports go elsewhere", strings.HasPrefix(u.work.Files.ExportDir(), u.stateDir), false)
}

func TestTheSoftBrushShowsInTheCutoutAndOnTheCommandLine(t *testing.T) {
	photo, veil := blocks(), image.Pt(102, 76)
	draw.Draw(photo, image.Rect(96, 60, 108, 92), image.NewUniform(color.NRGBA{0xb0, 0x58, 0x58, 255}), image.Point{}, draw.Src) // half red
	u := launch(t, t.TempDir(), writePNG(t, filepath.Join(t.TempDir(), "veil.png"), photo))
	u.press(bare(fyne.KeyG))
	u.corners(redBlock)
	u.press(bare(fyne.KeyReturn), bare(fyne.KeyY))
	u.hint.Size.SetValue(5)
	u.drag(image.Pt(102, 66), image.Pt(102, 86))
	u.press(bare(fyne.KeyR))
	u.pick("Cut-out on black")
	equal(t, "around it", u.shown(inGrey), color.RGBA{A: 255})
	onBlack := u.shown(veil).R
	equal(t, "the veil half shows", onBlack > 60 && onBlack < 150, true)
	u.pick("Cut-out on white")
	equal(t, "around it", u.shown(inGrey), color.RGBA{255, 255, 255, 255})

	u.askExport(format.Cutout).Background.SetText("#00ff00")
	u.enter("green")
	green, err := imagefile.Load(u.path("green.png"))
	must(t, err)
	equal(t, "the plain colour", green.NRGBAAt(inGrey.X, inGrey.Y), color.NRGBA{G: 255, A: 255})

	u.press(ctrl(fyne.KeyS))
	u.enter("veil")
	item, err := job.Job{Project: u.path("veil.kerf")}.Run(t.Context(), nil)
	must(t, err)
	_, err = format.Write(t.Context(), u.path("cli.png"), format.Cutout, *item, format.Options{})
	must(t, err)
	cut, err := imagefile.Load(u.path("cli.png"))
	must(t, err)
	alpha := cut.NRGBAAt(veil.X, veil.Y).A
	equal(t, "the veil is half clear", alpha > 80 && alpha < 180, true)
}

func TestAChannelIsShownRecordedAndUndone(t *testing.T) {
	u := newUser(t)
	red := u.shown(inRed)
	u.pick("Channels, range and slices…")
	u.enter("9")
	u.answer("The picture cannot be shown that way", "OK")
	u.pick("Channels, range and slices…")
	u.enter("1")
	got := u.shown(inRed)
	equal(t, "grey", got.R == got.B && got.R > 0xc0, true)
	u.press(ctrl(fyne.KeyS))
	u.answer("Save the project", "Save")
	equal(t, "when it is opened again", launch(t, t.TempDir(), u.path("blocks.kerf")).shown(inRed), got)
	u.press(ctrl(fyne.KeyZ))
	equal(t, "after undo", u.shown(inRed), red)
}
