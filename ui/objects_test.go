package ui

import (
	"image"
	"image/color"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/rle"
)

func twoBoxes(t testing.TB) *user {
	u := newUser(t)
	u.boxRed()
	u.boxBlue()
	return u
}

func (u *user) clickWith(m fyne.KeyModifier, p image.Point) {
	u.easel.MouseDown(&desktop.MouseEvent{PointEvent: u.at(p), Button: desktop.MouseButtonPrimary, Modifier: m})
	u.up()
}

func TestEachDragIsAnObjectAndAClickSelectsOne(t *testing.T) {
	u := twoBoxes(t)
	u.wantClasses(1, 1)
	equal(t, "selected", u.work.Object().ID, 2)
	before := u.project()
	u.drag(inRed)
	equal(t, "selected by a click", u.work.Object().ID, 1)
	u.press(bare(fyne.KeyEscape))
	equal(t, "selected after Escape", u.work.Object(), nil)
	u.press(bare(fyne.KeyUp))
	equal(t, "selected by the key", u.work.Object().ID, 2)
	test.Tap(u.sidebar.Objects.Row(0))
	equal(t, "selected in the list", u.work.Object().ID, 1)
	equal(t, "project, which selecting leaves alone", u.project(), before)

	u.drag(inRed, inGrey)
	equal(t, "objects after a drag that begins inside a box", len(u.objects()), 3)
}

func TestTheNextBoxMayBeginAtTheCornerOfTheLast(t *testing.T) {
	u := twoBoxes(t)
	u.drag(blueBox.Min, image.Pt(110, 5))
	equal(t, "objects", len(u.objects()), 3)
	u.press(ctrl(fyne.KeyZ))
	u.drag(inBlue)
	u.drag(blueBox.Min, image.Pt(110, 5))
	equal(t, "its corner, once it has been clicked", u.objects()[1].Box.Min, image.Pt(110, 5))
}

func TestAnEditLeavesOtherObjectsAlone(t *testing.T) {
	u := twoBoxes(t)
	blue := u.objects()[1]
	u.dragWith(desktop.MouseButtonSecondary, inRed) // not the selected one
	equal(t, "red has the pixel", u.objects()[0].Mask.Contains(inRed), false)
	u.sidebar.Settings.Smoothness.SetValue(2)
	u.settle()
	equal(t, "blue", u.objects()[1], blue)
}

func TestACtrlClickAddsWhatANeighbourHas(t *testing.T) {
	u := twoBoxes(t)
	u.clickWith(fyne.KeyModifierShortcutDefault, inRed)
	equal(t, "the selected object has it", u.work.Object().ID == 2 && u.work.Object().Mask.Contains(inRed), true)
}

func TestAStrokeOutsideTheBoxGrowsIt(t *testing.T) {
	u := newUser(t)
	u.boxRed()
	u.press(bare(fyne.KeyB))
	u.scribble(inBlue)
	equal(t, "objects", len(u.objects()), 1)
	equal(t, "the stroke is in the box", inBlue.In(u.work.Object().Frame()), true)
}

func TestMergeHideDeleteAndUndoThem(t *testing.T) {
	u := twoBoxes(t)
	start, both := u.project(), u.objects()[0].Mask.Union(u.objects()[1].Mask)
	u.clickWith(fyne.KeyModifierShift, inRed)
	u.press(bare(fyne.KeyM))
	equal(t, "one object with all pixels", len(u.objects()) == 1 && u.objects()[0].Mask.Equal(both), true)
	u.press(ctrl(fyne.KeyH))
	equal(t, "colour while hidden", u.shown(inRed), color.RGBA(blocks().NRGBAAt(inRed.X, inRed.Y)))
	u.press(bare(fyne.KeyDelete))
	equal(t, "objects", len(u.objects()), 0)
	u.press(ctrl(fyne.KeyZ), ctrl(fyne.KeyZ), ctrl(fyne.KeyZ))
	equal(t, "project after undo", u.project(), start)
}

func TestExactToolsSetJustWhatTheyCover(t *testing.T) {
	u := twoBoxes(t)
	want := u.work.Object().Mask
	check := func(what string) {
		t.Helper()
		equal(t, what, u.objects()[1].Mask.Equal(want), true)
	}
	pixel := func(p image.Point) rle.Mask {
		return rle.FromRect(image.Rectangle{p, p.Add(image.Pt(1, 1))})
	}
	u.press(bare(fyne.KeyX))
	u.hint.Size.SetValue(0)
	u.drag(inGrey)
	want = want.Union(pixel(inGrey))
	check("one pixel more")
	u.press(bare(fyne.KeyE))
	u.drag(inBlue)
	want = want.Subtract(pixel(inBlue))
	check("one pixel less")

	piece := image.Rect(150, 55, 170, 70)
	u.press(bare(fyne.KeyG))
	u.corners(piece)
	u.dragWith(desktop.MouseButtonSecondary, inGrey)
	want = want.Subtract(rle.FromRect(piece))
	check("a polygon cut out")
	u.press(bare(fyne.KeyF5))
	check("the same after a new solve")
}

func (u *user) corners(r image.Rectangle) {
	for _, p := range []image.Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}} {
		u.drag(p)
	}
}

func TestEachPolygonIsAnObject(t *testing.T) {
	u := newUser(t)
	u.press(bare(fyne.KeyG))
	u.corners(redBlock)
	u.drag(inGrey)
	u.press(ctrl(fyne.KeyZ), bare(fyne.KeyReturn))
	u.corners(blueBlock)
	u.drag(blueBlock.Min)
	u.corners(redBox)
	u.press(bare(fyne.KeyEscape), bare(fyne.KeyReturn))
	equal(t, "objects", len(u.objects()), 2)
	for i, want := range []image.Rectangle{redBlock, blueBlock} {
		equal(t, "its pixels", u.objects()[i].Mask.Equal(rle.FromRect(want)), true)
	}
}

func TestTheInspectorShowsTheSelectedObjectsSolve(t *testing.T) {
	u := twoBoxes(t)
	u.press(ctrl(fyne.KeyS))
	u.answer("Save the project", "Save")
	u = launch(t, t.TempDir(), u.path("blocks.kerf"))
	u.press(bare(fyne.KeyI))
	contains(t, u.hint.Text.Value, "Select an object")
	for _, p := range [][2]image.Point{{inRed, inBlue}, {inBlue, inRed}} {
		u.drag(p[0])
		last := u.work.Stages()[len(u.work.Stages())-1]
		equal(t, "p of the object on itself and on the other", last.At(p[0].X, p[0].Y)[1] > 0.9 && last.At(p[1].X, p[1].Y)[1] < 0.1, true)
	}
	equal(t, "dirty", u.work.Doc.Dirty(), false)
}
