package ui

import (
	"bytes"
	"image"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/cli"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/autosave"
)

// savedUser has boxed the red block and saved that as blocks.kerf.
func savedUser(t *testing.T) *user {
	u := newUser(t)
	u.boxRed()
	equal(t, "title", u.win.Title(), "*blocks.png - Kerf")
	u.press(ctrl(fyne.KeyS))
	u.answer("Save the project", "Save")
	equal(t, "title", u.win.Title(), "blocks.kerf - Kerf")
	return u
}

func TestASavedProjectGivesTheSameMask(t *testing.T) {
	u := savedUser(t)
	again := launch(t, t.TempDir(), u.path("blocks.kerf"))
	equal(t, "same mask", bytes.Equal(again.work.Result().Mask.Pix, u.work.Result().Mask.Pix), true)
	equal(t, "most recent file", again.app.Preferences().StringList(prefRecent)[0], u.path("blocks.kerf"))
}

func TestAPictureOpensWithTheProjectBesideIt(t *testing.T) {
	u := savedUser(t)
	launch(t, t.TempDir(), u.path("blocks.png")).wantLabels(1, 0)
	namesake := launch(t, t.TempDir(), writePNG(t, u.path("blocks.tif"), blocks()))
	equal(t, "marks on another picture of that name", namesake.work.HasMarks(), false)
}

func TestTheCommandLineGivesTheWindowsMask(t *testing.T) {
	u := newUser(t)
	u.press(bare(fyne.KeyN), bare(fyne.KeyR))
	u.boxRed()
	u.dragWith(desktop.MouseButtonSecondary, image.Pt(-5, 60), image.Pt(50, 55))
	u.sidebar.Smoothness.SetValue(0.75)
	u.press(ctrl(fyne.KeyS))
	u.enter("work")
	u.wantLabels(2, 0)
	defer func(args []string) { os.Args = args }(os.Args)
	os.Args = []string{"kerf-cli", "segment", u.path("work.kerf"), "-o", u.path("cli.png")}
	equal(t, "exit code", cli.Main(), 0)
	equal(t, "same mask", bytes.Equal(loadMask(t, u.path("cli.png")).Mask.Pix, u.work.Result().Mask.Pix), true)
}

func TestUnsavedWorkIsNotDroppedUnasked(t *testing.T) {
	u := savedUser(t)
	other := writePNG(t, u.path("другая #1 100%.png"), blocks())
	u.drag(inBlue)
	u.visit(other)
	u.press(bare(fyne.KeyEscape))
	equal(t, "title after Cancel", u.win.Title(), "*blocks.kerf - Kerf")

	u.visit(other)
	u.answer("Save your work?", "Save")
	equal(t, "picture", u.work.Doc.Current().Picture, other)
	p, err := project.Load(u.path("blocks.kerf"))
	must(t, err)
	equal(t, "saved strokes", len(p.Marks.Strokes), 1)

	u.boxRed()
	closed := false
	u.win.SetOnClosed(func() { closed = true })
	u.press(ctrl(fyne.KeyQ))
	equal(t, "closed before the answer", closed, false)
	u.answer("Save your work?", "Don’t save")
	equal(t, "closed", closed, true)
	must(t, u.work.ShutDown())
	equal(t, "leftover", autosave.Find(u.work.AutosaveDir()), nil)
}

func TestAFailedSaveSaysWhyAndKeepsTheWork(t *testing.T) {
	u := newUser(t)
	u.boxRed()
	u.visit(u.path("blocks.png"))
	u.answer("Save your work?", "Save")
	u.enter(filepath.Join("no such folder", "work"))
	u.answer("The project was not saved", "OK")
	equal(t, "title", u.win.Title(), "*blocks.png - Kerf")
	u.wantLabels(1, 0)
}

func TestAFileThatWontOpenLeavesTheWork(t *testing.T) {
	u := savedUser(t)
	for name, content := range map[string]string{"empty.png": "", "text.jpg": "hello", "later.kerf": `{"kerf": 99, "version": 99}`} {
		must(t, os.WriteFile(u.path(name), []byte(content), 0o666))
		u.visit(u.path(name))
		u.answer("Cannot open "+name, "Close")
		u.wantLabels(1, 0)
	}
}

func TestAMovedPictureCanBeFound(t *testing.T) {
	u := savedUser(t)
	must(t, os.Rename(u.path("blocks.png"), u.path("moved.png")))
	again := launch(t, t.TempDir(), u.path("blocks.kerf"))
	again.answer("The picture has moved", "Find the picture…")
	again.browseTo(u.path("moved.png"))
	again.wantLabels(1, 0)
	equal(t, "title", again.win.Title(), "*blocks.kerf - Kerf")
}

func TestAChangedPictureIsUsedOnlyIfItFits(t *testing.T) {
	u := savedUser(t)
	retouched := blocks()
	retouched.Pix[0]++
	writePNG(t, u.path("blocks.png"), retouched)
	u.visit(u.path("blocks.kerf"))
	u.answer("The picture has changed", "Use it anyway")
	u.wantLabels(1, 0)
	must(t, u.work.Doc.Current().CheckPicture())

	writePNG(t, u.path("blocks.png"), image.NewGray(image.Rect(0, 0, 9, 9)))
	again := launch(t, t.TempDir(), u.path("blocks.kerf"))
	again.answer("The picture has changed", "Use it anyway")
	again.answer("The picture has another size", "Cancel")
	equal(t, "has a picture", again.work.HasPicture(), false)
}

func TestRecovery(t *testing.T) {
	u := savedUser(t)
	u.drag(inBlue)
	must(t, u.work.Keeper.Flush())
	equal(t, "prompt while the first window lives", launch(t, u.stateDir, u.path("blocks.png")).promptTitle(), "")
	must(t, u.work.ShutDown()) // as after a signal

	later := launch(t, u.stateDir, u.path("blocks.png"))
	later.answer("Recover", "Later")
	equal(t, "title", later.win.Title(), "blocks.kerf - Kerf")
	equal(t, "strokes", len(later.marks().Strokes), 0)

	recovered := launch(t, u.stateDir, "")
	recovered.answer("Recover", "Recover")
	equal(t, "title", recovered.win.Title(), "*blocks.kerf - Kerf")
	equal(t, "strokes", len(recovered.marks().Strokes), 1)
	must(t, recovered.work.ShutDown())

	last := launch(t, u.stateDir, u.path("blocks.png"))
	last.answer("Recover", "Discard")
	equal(t, "prompt after the only copy is discarded", last.promptTitle(), "")
}
