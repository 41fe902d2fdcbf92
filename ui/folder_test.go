package ui

import (
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/folder"
)

func folderUser(t *testing.T) *user {
	dir := t.TempDir()
	for _, name := range []string{"1.png", "2.png", "10.png"} {
		writePNG(t, filepath.Join(dir, name), blocks())
	}
	u := launch(t, t.TempDir(), dir)
	u.dir = dir
	return u
}

func (u *user) output(name string) string { return u.path(filepath.Join(folder.OutputName, name)) }

func TestWorkingThroughAFolder(t *testing.T) {
	u := folderUser(t)
	u.press(bare(fyne.KeyF2))
	u.enter("brick")
	u.boxRed()
	u.press(bare(fyne.KeyD))
	equal(t, "title", u.win.Title(), "2.png - Kerf")
	equal(t, "marks", u.work.HasMarks(), false)
	equal(t, "label", u.row(1).Name.Value, "brick")
	equal(t, "summary", u.sidebar.Files.Summary.Value, "1 of 3 done")
	equal(t, "saved label", loadMask(t, u.output("1.png")).Mask.GrayAt(inRed.X, inRed.Y).Y, 1)

	u.press(bare(fyne.KeyD)) // past a picture without marks
	u.drag(inBlue)
	u.sidebar.Files.List.Select(0)
	u.settle()
	u.wantLabels(1, 0)
	equal(t, "summary", u.sidebar.Files.Summary.Value, "2 of 3 done")

	u.pick("Export folder as COCO…")
	u.answer("2 pictures", "Save")
	mask, err := format.Load(u.path("annotations.json"), format.ReadOptions{Picture: u.path("10.png")})
	must(t, err)
	equal(t, "class", mask.Labels.Get(mask.Mask.GrayAt(inBlue.X, inBlue.Y).Y).Category(), "brick")

	again := launch(t, t.TempDir(), u.dir)
	equal(t, "picture to go on with", again.win.Title(), "2.png - Kerf")
	equal(t, "label", again.row(1).Name.Value, "brick")
}

func TestAClearedPictureIsNoLongerDone(t *testing.T) {
	u := folderUser(t)
	u.boxRed()
	u.press(ctrl(fyne.KeyS), bare(fyne.KeyDelete), bare(fyne.KeyD))
	equal(t, "summary", u.sidebar.Files.Summary.Value, "0 of 3 done")
	_, err := os.Stat(u.output("1.png"))
	equal(t, "mask removed", os.IsNotExist(err), true)
}

func TestADamagedPictureCanBeSkipped(t *testing.T) {
	u := folderUser(t)
	must(t, os.WriteFile(u.path("2.png"), nil, 0o666))
	u.press(bare(fyne.KeyD))
	u.answer("Cannot open 2.png", "Skip this picture")
	equal(t, "title", u.win.Title(), "10.png - Kerf")
}

func TestAFolderThatCannotBeWritten(t *testing.T) {
	u := folderUser(t)
	must(t, os.WriteFile(u.path(folder.OutputName), nil, 0o666))
	u.boxRed()
	u.press(bare(fyne.KeyD))
	u.answer("were not saved", "Stay here")
	equal(t, "title", u.win.Title(), "*1.png - Kerf")
}

func TestNoPictureOfTheFolderIsOverwritten(t *testing.T) {
	u := folderUser(t)
	u.boxRed()
	u.press(ctrl(fyne.KeyM))
	u.enter(u.path("10.png"))
	contains(t, u.dialogs.Current().Problem.Text, "10.png")
}
