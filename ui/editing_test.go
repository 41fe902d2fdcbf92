package ui

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/internal/work/folder"
)

func userOf(t *testing.T, img image.Image) *user {
	return launch(t, t.TempDir(), writePNG(t, filepath.Join(t.TempDir(), "picture.png"), img))
}

func TestMendingAnObjectTakesNothingFromAnother(t *testing.T) {
	img, rider := blocks(), image.Rect(96, 60, 124, 100)
	draw.Draw(img, rider, image.NewUniform(color.NRGBA{0xc0, 0x30, 0x20, 255}), image.Point{}, draw.Src)
	u := userOf(t, img)
	u.drag(rider.Min, rider.Max)
	u.press(bare(fyne.KeyEscape))
	u.drag(redBox.Min, image.Pt(130, redBox.Max.Y))
	before := u.objects()[0].Mask
	u.press(bare(fyne.KeyB))
	u.drag(image.Pt(80, 80), image.Pt(86, 80))
	equal(t, "the neighbour stands", !before.Empty() && u.objects()[0].Mask.Equal(before), true)
	u.drag(image.Pt(110, 80))
	equal(t, "marked pixels are taken", u.objects()[1].Mask.Contains(image.Pt(110, 80)), true)
}

func TestEachClickOnAFreeThingMakesAnObjectAsShown(t *testing.T) {
	dish := testenv.NewDish(1, image.Pt(240, 100), 44, 14, 0)
	u := userOf(t, dish.Image)
	for i, disc := range dish.Discs {
		middle := middleOf(disc)
		u.move(0, middle)
		u.settle()
		contains(t, u.easel.Aim().Hint, "New")
		shown := u.work.Preview.Object.Mask
		u.drag(middle)
		equal(t, "objects", len(u.objects()), i+1)
		equal(t, "the click gives what was shown", u.objects()[i].Mask.Equal(shown), true)
		equal(t, fmt.Sprint("an IoU of ", disc.IoU(shown), " will do"), disc.IoU(shown) > 0.7, true)
	}
	u.move(0, dish.Discs[0].Bounds().Min.Add(image.Pt(14, 14)))
	contains(t, u.easel.Aim().Hint, "Select")
}

func TestTheEraserErasesWhatIsSoft(t *testing.T) {
	u := newUser(t)
	u.boxRed()
	u.press(bare(fyne.KeyY))
	u.scribble(inRed)
	u.press(bare(fyne.KeyE))
	u.scribble(inRed)
	u.press(bare(fyne.KeyR))
	u.pick("Cut-out on black")
	equal(t, "erased", u.shown(inRed), color.RGBA{A: 255})
}

func TestALassoCutsAndALineSplits(t *testing.T) {
	u := newUser(t)
	u.press(bare(fyne.KeyF7))
	u.drag(image.Pt(20, 30), image.Pt(64, 20), image.Pt(108, 30), image.Pt(110, 122), image.Pt(20, 122))
	u.wantClasses(1, 0)
	whole := u.objects()[0].Mask
	u.press(bare(fyne.KeyF9))
	u.drag(image.Pt(10, 60), image.Pt(120, 60))
	equal(t, "objects", len(u.objects()), 2)
	equal(t, "no pixel is lost", u.objects()[0].Mask.Union(u.objects()[1].Mask).Equal(whole), true)
}

func TestVerticesAndAttributesAreSavedWithNoOtherChange(t *testing.T) {
	u := cocoUser(t)
	u.drag(inRed)
	u.press(bare(fyne.KeyF8))
	u.drag(image.Pt(100, 114), image.Pt(110, 124))
	u.drag(image.Pt(30, 76), image.Pt(20, 76))
	u.dragWith(desktop.MouseButtonSecondary, image.Pt(100, 38))
	form := u.askAttributes()
	form.Texts["note"].SetText("1")
	form.Ticks["occluded"].SetChecked(true)
	u.answer("Attributes", "Apply")
	u.pick("Save into the data set’s own files…")
	u.answer("Change the data set", "Write")
	written := strings.Join(strings.Fields(text(t, u.path("all.json"))), "")
	for _, want := range []string{"30.25,38,110.25,124.25,30,114", "20.25,76.25", `"note":"1"`, `"occluded":true`} {
		contains(t, written, want)
	}
}

func TestLocksOutlinesAndAttributesSurviveAProjectFile(t *testing.T) {
	u := savedUser(t)
	u.press(bare(fyne.KeyF8))
	corner := u.work.Shapes.Outline(u.work.Object()).Polygons[0][0]
	u.drag(image.Pt(int(corner.X), int(corner.Y)), image.Pt(10, 10))
	u.askAttributes().Ticks["occluded"].SetChecked(true)
	u.answer("Attributes", "Apply")
	u.pick("Locked")
	u.press(ctrl(fyne.KeyS))
	describe := func(o *project.Object) string { return fmt.Sprint(o.Locked, o.Attributes, o.Outline, o.Mask) }
	again := launch(t, t.TempDir(), u.path("blocks.kerf"))
	equal(t, "the object", describe(again.objects()[0]), describe(u.objects()[0]))
	equal(t, "its new corner", again.objects()[0].Mask.Intersect(rle.FromRect(image.Rect(10, 10, 20, 20))).Empty(), false)
}

func TestPicturesAreFoundByNameStateAndClass(t *testing.T) {
	dir, class := t.TempDir(), 1
	for _, name := range []string{"Cat 1.png", "cat 2.png", "dog.png"} {
		writePNG(t, filepath.Join(dir, name), blocks())
	}
	u := launch(t, t.TempDir(), dir)
	u.boxRed()
	u.press(bare(fyne.KeyD), ctrl(fyne.KeyD))
	for by, want := range map[folder.Filter][]int{
		{Text: "CAT"}: {0, 1}, {State: folder.New}: {2}, {State: folder.Empty}: {1}, {State: folder.ToReview}: {0},
		{Class: &class}: {0}, {Text: "2", State: folder.Done}: {1},
	} {
		u.work.Folder().SetFilter(by)
		u.settle()
		equal(t, fmt.Sprint(by, u.work.Folder().Order), slices.Equal(u.work.Folder().Order, want), true)
	}
}

func TestClassesAreImportedMovedAndMerged(t *testing.T) {
	u := newUser(t)
	must(t, os.WriteFile(u.path("classes.txt"), []byte("cat\r\ndog\r\ncow\r\n"), 0o666))
	u.pick("Import a list of classes…")
	u.browseTo(u.path("classes.txt"))
	u.press(bare(fyne.Key3))
	u.boxRed()
	u.pick("Move the class up")
	u.pick("Merge the class into…")
	u.enter("dog")
	var names []string
	for _, c := range u.project().Classes {
		names = append(names, c.Name)
	}
	equal(t, "classes", fmt.Sprint(names), "[cat dog]")
	equal(t, "the object's", u.project().Classes.Get(u.objects()[0].Class).Name, "dog")
}

func TestSnapSaysWhenItCannot(t *testing.T) {
	u := newUser(t)
	u.boxRed()
	u.press(bare(fyne.KeyS))
	contains(t, test.RenderObjectToMarkup(u.status.Content), "Snap is for masks")
}

func TestTheCutoutViewExportsACutout(t *testing.T) {
	u := newUser(t)
	u.boxRed()
	u.pick("Cut-out")
	u.press(ctrl(fyne.KeyE))
	u.answer("Export", "Export")
	img, err := imagefile.Load(u.path("blocks-cutout.png"))
	must(t, err)
	equal(t, "alpha on the object and off it", [2]uint8{img.NRGBAAt(inRed.X, inRed.Y).A, img.NRGBAAt(inBlue.X, inBlue.Y).A}, [2]uint8{255, 0})
}

func TestTheWindowsSizeAndPictureAreRemembered(t *testing.T) {
	u := newUser(t)
	u.quit()
	u.settle()
	equal(t, "size", startingSize(u.app.Preferences()), fyne.NewSize(1280, 800))
	equal(t, "title", launchWith(t, u.app, u.stateDir, "").win.Title(), "blocks.png - Kerf")
}
