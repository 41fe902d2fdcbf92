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

// threePictures opens a folder, and gives its first picture a red block of the class "red".
func threePictures(t *testing.T) *user {
	dir := t.TempDir()
	for _, name := range []string{"a.png", "b.png", "c.png"} {
		writePNG(t, filepath.Join(dir, name), blocks())
	}
	u := launch(t, t.TempDir(), dir)
	u.press(bare(fyne.KeyN))
	u.enter("red")
	u.boxRed()
	return u
}

func TestAPictureWithNoObjectIsExported(t *testing.T) {
	u := threePictures(t)
	u.press(bare(fyne.KeyD), ctrl(fyne.KeyD))
	equal(t, "picture", u.work.Source.Name(), "c.png")
	_, pictures := readSet(t, u.exportSet("yolo"))
	equal(t, "pictures and their objects", fmt.Sprint(len(pictures), len(pictures[0].Objects)+len(pictures[1].Objects)), "2 1")
}

func TestAddingAClassLeavesOtherHistoriesAlone(t *testing.T) {
	u := threePictures(t)
	u.press(bare(fyne.KeyD), bare(fyne.KeyN))
	u.enter("blue")
	u.boxBlue()
	u.press(bare(fyne.KeyA), ctrl(fyne.KeyZ), ctrl(fyne.KeyZ))
	equal(t, "objects and classes after undo", fmt.Sprint(len(u.objects()), len(u.project().Classes)), "0 2")
}

func TestDeletingAClassThatOthersUseAsks(t *testing.T) {
	u := threePictures(t)
	u.press(bare(fyne.KeyD), bare(fyne.KeyN))
	u.enter("blue")
	u.boxBlue()
	u.press(bare(fyne.Key1))
	u.pick("Delete the class")
	u.answer("Delete the class “red”", "Cancel")
	equal(t, "classes", len(u.project().Classes), 2)
	u.pick("Delete the class")
	u.answer("Delete the class “red”", "Delete the class")
	u.press(bare(fyne.KeyA))
	equal(t, "objects and classes", fmt.Sprint(len(u.objects()), len(u.project().Classes)), "0 1")
}

func TestAnExportKeepsWhatWasMendedInIt(t *testing.T) {
	u := threePictures(t)
	label := filepath.Join(u.exportSet("labelme"), "a.json")
	must(t, os.WriteFile(label, []byte("mine"), 0o666))
	form := u.askDataSet()
	form.Classes.Rows[0].New = "brick"
	form.Classes.Button.OnTapped()
	u.answer("Classes of the export", "OK")
	u.answer("Export as a data set", "Export")
	equal(t, "the label", text(t, label), "mine")
	u.answer("Kept 1 changed file", "Replace after all")
	contains(t, text(t, label), "brick")
}

func TestAMaskThatWasChangedElsewhereIsKept(t *testing.T) {
	u := threePictures(t)
	u.press(ctrl(fyne.KeyS))
	mine := text(t, writePNG(t, u.work.Folder().List.Entries[0].Mask, image.NewGray(blocks().Rect)))
	u.boxBlue()
	u.press(ctrl(fyne.KeyS))
	u.answer("The mask had been changed", "OK")
	kept, _ := filepath.Glob(filepath.Join(u.work.Folder().List.Output, "changed", "a-*.png"))
	equal(t, "the copy", text(t, kept[0]), mine)
}

func TestScoringListsTheWorstPictureFirst(t *testing.T) {
	u := threePictures(t)
	u.press(bare(fyne.KeyD))
	u.boxRed()
	truth := u.exportSet("coco")
	u.boxBlue()
	u.work.Folder().Score(truth)
	u.settle()
	u.answer("worst first", "OK")
	equal(t, "the first picture", u.work.Folder().Order[0], 1)
}
