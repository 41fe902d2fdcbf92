package ui

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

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
	equal(t, "marks", u.work.HasWork(), false)
	equal(t, "label", u.sidebar.Classes.Line(1).Name, "brick")
	equal(t, "summary", u.sidebar.Pictures.Summary.Value, "1 of 3 done")
	equal(t, "saved label", loadMask(t, u.output("1.png")).Mask.GrayAt(inRed.X, inRed.Y).Y, 1)

	u.press(bare(fyne.KeyD)) // past a picture without marks
	u.drag(inBlue)
	test.Tap(u.sidebar.Pictures.Row(0))
	u.settle()
	u.wantClasses(1, 0)
	equal(t, "summary", u.sidebar.Pictures.Summary.Value, "2 of 3 done")

	u.press(ctrl(fyne.KeyZ))
	equal(t, "objects after an undo on coming back", len(u.objects()), 0)
	u.press(ctrl(fyne.KeyY))

	set, pictures := readSet(t, u.exportSet("yolo"))
	equal(t, "pictures", len(pictures), 2)
	equal(t, "class", set.Classes.Get(pictures[1].Objects[0].Class).Name, "brick")

	again := launch(t, t.TempDir(), u.dir)
	equal(t, "picture to go on with", again.win.Title(), "2.png - Kerf")
	equal(t, "label", again.sidebar.Classes.Line(1).Name, "brick")
}

func TestOneClassTableServesAFolderOfVersion1(t *testing.T) {
	u := folderUser(t)
	must(t, os.Mkdir(u.output(""), 0o777))
	saved := image.NewGray(pictureBounds) // not what a solve would give
	fill(saved, redBlock.Inset(9), 1)
	for name, class := range map[string]string{"1": "dog", "2": "cat"} {
		writePNG(t, u.output(name+".png"), saved)
		must(t, os.WriteFile(u.output(name+".png.kerf"), fmt.Appendf(nil, `{"version": 1, "picture": {"path": "../%s.png", "width": 240, "height": 160},
			"labels": [{"id": 1, "name": %q, "color": "#e69f00"}], "box": [20, 28, 108, 124], "object": 1}`, name, class), 0o666))
	}
	u = launch(t, t.TempDir(), u.dir)
	u.press(bare(fyne.Key2), bare(fyne.KeyF2))
	u.enter("kitten")
	u.press(bare(fyne.KeyA))
	u.wantClasses(2, 0)
	equal(t, "classes", fmt.Sprint(u.project().Classes[0].Name, " ", u.project().Classes[1].Name, " ", len(u.project().Classes)), "dog kitten 2")
	equal(t, "the mask that was saved", u.objects()[0].Mask.Bounds(), redBlock.Inset(9))
}

func TestAClearedPictureIsNoLongerDone(t *testing.T) {
	u := folderUser(t)
	u.boxRed()
	u.press(ctrl(fyne.KeyS), bare(fyne.KeyDelete), bare(fyne.KeyD))
	equal(t, "summary", u.sidebar.Pictures.Summary.Value, "0 of 3 done")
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
	u.answer("was not saved", "Stay here")
	equal(t, "title", u.win.Title(), "*1.png - Kerf")
}

func TestNoPictureOfTheFolderIsOverwritten(t *testing.T) {
	u := folderUser(t)
	u.boxRed()
	u.press(ctrl(fyne.KeyM))
	u.enter(u.path("10.png"))
	contains(t, u.dialogs.Current().Problem.Text, "10.png")
}
