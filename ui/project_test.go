package ui

import (
	"bytes"
	"image"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/autosave"
	"github.com/kerf-cut/kerf/internal/work/job"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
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
	equal(t, "same mask", bytes.Equal(again.mask().Pix, u.mask().Pix), true)
	equal(t, "most recent file", again.app.Preferences().StringList(prefRecent)[0], u.path("blocks.kerf"))
}

func TestAPictureOpensWithTheProjectBesideIt(t *testing.T) {
	u := savedUser(t)
	launch(t, t.TempDir(), u.path("blocks.png")).wantClasses(1, 0)
	namesake := launch(t, t.TempDir(), writePNG(t, u.path("blocks.tif"), blocks()))
	equal(t, "marks on another picture of that name", namesake.work.HasWork(), false)
}

func TestAProjectBesideThePictureThatWontOpenIsReportedAndKept(t *testing.T) {
	for _, content := range []string{`{"version": 2, "picture": {"pa`, `{"version": 99}`} {
		u := newUser(t)
		must(t, os.WriteFile(u.path("blocks.kerf"), []byte(content), 0o666))
		u.visit(u.path("blocks.png"))
		u.answer("blocks.png was opened, but", "OK")
		u.boxRed()
		u.press(ctrl(fyne.KeyS))
		u.answer("Save the project", "Save")
		u.answer("Replace the file?", "Replace")
		u.answer("The project was not saved", "OK")
		equal(t, "the file", text(t, u.path("blocks.kerf")), content)
	}
}

func TestAVersion1ProjectGivesTheMaskOfItsMarks(t *testing.T) {
	u := newUser(t)
	must(t, os.WriteFile(u.path("old.kerf"), []byte(`{"version": 1, "picture": {"path": "blocks.png", "width": 240, "height": 160},
		"labels": [{"id": 1, "name": "spare", "color": "#111111"}, {"id": 3, "name": "dog", "color": "#e69f00"}, {"id": 4, "name": "dog", "color": "#56b4e9"}],
		"box": [20, 20, 220, 140], "object": 3, "strokes": [{"label": 4, "radius": 3, "points": [[170, 84], [180, 84]]}]}`), 0o666))
	marks := segment.Marks{Box: new(image.Rect(20, 20, 220, 140)), Object: 3, Strokes: []segment.Stroke{{Label: 4, Radius: 3, Points: []image.Point{{170, 84}, {180, 84}}}}}
	want, err := segment.Segment(t.Context(), blocks(), marks, segment.Options{})
	must(t, err)
	for range 2 { // as it was, and as it is saved again
		u = launch(t, t.TempDir(), u.path("old.kerf"))
		equal(t, "title", u.win.Title(), "old.kerf - Kerf")
		equal(t, "same mask", bytes.Equal(u.mask().Pix, want.Mask.Pix), true)
		equal(t, "classes and objects", [2]int{len(u.project().Classes), len(u.objects())}, [2]int{2, 2})
		equal(t, "colour", u.sidebar.Objects.Line(1).Color, control.RGBA(0x56b4e9ff))
		u.press(ctrl(fyne.KeyS))
	}
}

func TestAStoredMaskStandsUntilItIsCutAgain(t *testing.T) {
	u := savedUser(t)
	p := u.project().Clone()
	drifted := rle.FromRect(redBlock.Inset(9))
	o := p.Edit(0)
	o.Mask, o.Claim = drifted, drifted
	must(t, p.Save(u.path("blocks.kerf")))
	item, err := job.Job{Project: u.path("blocks.kerf")}.Run(t.Context(), nil)
	must(t, err)
	equal(t, "area on the command line", annotation.Areas(item.Mask)[1], drifted.Area())

	u = launch(t, t.TempDir(), u.path("blocks.kerf"))
	u.boxBlue()
	equal(t, "area in the window", u.objects()[0].Mask.Area(), drifted.Area())
	u.press(ctrl(fyne.KeyA), bare(fyne.KeyF5))
	equal(t, "bounds after a new solve", u.objects()[0].Mask.Bounds(), redBlock)
}

func TestUnsavedWorkIsNotDroppedUnasked(t *testing.T) {
	u := savedUser(t)
	other := writePNG(t, u.path("другая #1 100%.png"), blocks())
	u.drag(redBox.Min.Add(image.Pt(6, 6)))
	u.visit(other)
	u.press(bare(fyne.KeyEscape))
	equal(t, "title after Cancel", u.win.Title(), "*blocks.kerf - Kerf")

	u.visit(other)
	u.answer("Save your work?", "Save")
	equal(t, "picture", u.work.Doc.Current().Picture, other)
	p, err := project.Load(u.path("blocks.kerf"))
	must(t, err)
	equal(t, "saved strokes", len(p.Objects[0].Strokes), 1)

	u.boxRed()
	closed := false
	u.win.SetOnClosed(func() { closed = true })
	u.press(ctrl(fyne.KeyQ))
	equal(t, "closed before the answer", closed, false)
	u.answer("Save your work?", "Don’t save")
	equal(t, "closed", closed, true)
	must(t, u.work.ShutDown())
	equal(t, "leftover", autosave.Find(u.work.Open.AutosaveDir()), nil)
}

func TestAFailedSaveSaysWhyAndKeepsTheWork(t *testing.T) {
	u := newUser(t)
	u.boxRed()
	u.visit(u.path("blocks.png"))
	u.answer("Save your work?", "Save")
	u.enter(filepath.Join("no such folder", "work"))
	u.answer("The project was not saved", "OK")
	equal(t, "title", u.win.Title(), "*blocks.png - Kerf")
	u.wantClasses(1, 0)
}

func TestAFileThatWontOpenLeavesTheWork(t *testing.T) {
	u := savedUser(t)
	for name, content := range map[string]string{"empty.png": "", "text.jpg": "hello", "later.kerf": `{"kerf": 99, "version": 99}`} {
		must(t, os.WriteFile(u.path(name), []byte(content), 0o666))
		u.visit(u.path(name))
		u.answer("Cannot open "+name, "Close")
		u.wantClasses(1, 0)
	}
}

func TestAMovedPictureCanBeFound(t *testing.T) {
	u := savedUser(t)
	must(t, os.Rename(u.path("blocks.png"), u.path("moved.png")))
	again := launch(t, t.TempDir(), u.path("blocks.kerf"))
	again.answer("The picture has moved", "Find the picture…")
	again.browseTo(u.path("moved.png"))
	again.wantClasses(1, 0)
	equal(t, "title", again.win.Title(), "*blocks.kerf - Kerf")
}

func TestAChangedPictureIsUsedOnlyIfItFits(t *testing.T) {
	u := savedUser(t)
	retouched := blocks()
	retouched.Pix[0]++
	writePNG(t, u.path("blocks.png"), retouched)
	u.visit(u.path("blocks.kerf"))
	u.answer("The picture has changed", "Use it anyway")
	u.wantClasses(1, 0)
	must(t, u.work.Doc.Current().CheckPicture())

	writePNG(t, u.path("blocks.png"), image.NewGray(image.Rect(0, 0, 9, 9)))
	again := launch(t, t.TempDir(), u.path("blocks.kerf"))
	again.answer("The picture has changed", "Use it anyway")
	again.answer("The picture has another size", "Cancel")
	equal(t, "has a picture", again.work.HasPicture(), false)
}

func TestRecovery(t *testing.T) {
	u := savedUser(t)
	u.drag(redBox.Min.Add(image.Pt(6, 6)))
	must(t, u.work.Keeper.Flush())
	equal(t, "prompt while the first window lives", launch(t, u.stateDir, u.path("blocks.png")).promptTitle(), "")
	must(t, u.work.ShutDown()) // as after a signal

	later := launch(t, u.stateDir, u.path("blocks.png"))
	later.answer("Recover", "Later")
	equal(t, "title", later.win.Title(), "blocks.kerf - Kerf")
	equal(t, "strokes", len(later.objects()[0].Strokes), 0)

	recovered := launch(t, u.stateDir, "")
	recovered.answer("Recover", "Recover")
	equal(t, "title", recovered.win.Title(), "*blocks.kerf - Kerf")
	equal(t, "strokes", len(recovered.objects()[0].Strokes), 1)
	must(t, recovered.work.ShutDown())

	last := launch(t, u.stateDir, u.path("blocks.png"))
	last.answer("Recover", "Discard")
	equal(t, "prompt after the only copy is discarded", last.promptTitle(), "")
}
