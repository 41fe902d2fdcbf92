package ui

import (
	"fmt"
	"image"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// twoLabels strokes the red block as class 1 and the blue one as class 2, in one cut.
func twoLabels(t testing.TB) *user {
	u := newUser(t)
	u.press(bare(fyne.KeyB))
	u.scribble(inRed)
	u.press(bare(fyne.Key2)) // the key after the last class adds one
	u.scribble(inBlue)
	u.wantClasses(1, 2)
	return u
}

func TestClassesWithOnlyStrokesShareOneCut(t *testing.T) {
	u := twoLabels(t)
	equal(t, "labels in the solve", len(u.work.Stages()[0].Labels), 3)
	u.press(bare(fyne.Key1))
	u.scribble(inRed.Add(image.Pt(0, -20)))
	equal(t, "objects", len(u.objects()), 2)
	test.Tap(u.sidebar.Classes.Row(0))
	u.scribble(inGrey)
	equal(t, "strokes of background", len(u.project().Background.Strokes) > 0, true)
}

func TestRenameAndRecolour(t *testing.T) {
	u := twoLabels(t)
	solved := u.work.Answer()
	test.Tap(u.sidebar.Classes.Row(1).Edit)
	for name, problem := range map[string]string{"  ": "needs a name", "object 2": "already"} {
		u.enter(name)
		contains(t, u.dialogs.Current().Problem.Text, problem)
	}
	u.press(ctrl(fyne.KeyO)) // no command runs under a prompt
	u.enter("tomate 🍅")
	equal(t, "name", u.sidebar.Objects.Line(0).Name, "tomate 🍅 #1")

	test.Tap(u.sidebar.Classes.Row(1).Edit)
	u.win.Canvas().FocusNext()
	u.enter("#102030")
	equal(t, "colour", u.easel.Scene.Labels.Get(1).Color, control.RGBA(0x102030ff))
	equal(t, "answer, which needs no new solve", u.work.Answer(), solved)
	u.press(ctrl(fyne.KeyZ), ctrl(fyne.KeyZ))
	equal(t, "name after undo", u.sidebar.Classes.Line(1).Name, "object")
}

func TestAHiddenClassComesBackWhenStroked(t *testing.T) {
	u := twoLabels(t)
	tinted := u.shown(blueBlock.Inset(8).Min)
	test.Tap(u.sidebar.Classes.Row(2).Eye)
	equal(t, "tinted while hidden", u.shown(blueBlock.Inset(8).Min) == tinted, false)
	u.drag(inBlue)
	equal(t, "colour", u.shown(blueBlock.Inset(8).Min), tinted)
}

func TestDeleteAClassAndUndo(t *testing.T) {
	u := twoLabels(t)
	u.pick("Delete the class")
	equal(t, "classes and objects", [2]int{len(u.project().Classes), len(u.objects())}, [2]int{1, 1})
	equal(t, "class in hand", u.options.Class, 1)
	u.press(ctrl(fyne.KeyZ))
	u.wantClasses(1, 2)
}

func TestADigitPicksTheNextClassAndWithShiftChangesOne(t *testing.T) {
	u := newUser(t)
	for _, name := range []string{"brick", "sky"} {
		u.press(bare(fyne.KeyN))
		u.enter(name)
	}
	equal(t, "class in the placeholder's place", u.project().Classes[0].Name, "brick")
	u.boxRed()
	u.press(bare(fyne.Key1))
	u.boxBlue()
	u.wantClasses(2, 1)
	u.hold(desktop.KeyShiftLeft, true)
	u.press(bare(fyne.Key2))
	u.wantClasses(2, 2)
}

func TestAClassIsFoundOrMadeByTyping(t *testing.T) {
	u := twoBoxes(t)
	u.win.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: fyne.KeyC})
	test.Type(u.win.Canvas().Focused(), "ctraffic light") // a real window sends the key's character too
	u.press(bare(fyne.KeyReturn))
	equal(t, "name", u.project().Classes[1].Name, "traffic light")
	u.wantClasses(1, 2)
	u.drag(inRed)
	u.press(bare(fyne.KeyC))
	u.enter("LIG")
	u.wantClasses(2, 2)
	u.press(ctrl(fyne.KeyZ), ctrl(fyne.KeyZ))
	equal(t, "classes after undo", len(u.project().Classes), 1)
}

func TestTheListScrollsToAFurtherClass(t *testing.T) {
	u := newUser(t)
	for i := range 300 {
		u.work.Doc.Commit(document.PutClass(annotation.Class{ID: 1000 + i, Name: fmt.Sprint("kind ", i)}))
	}
	u.press(bare(fyne.KeyC))
	u.enter("kind 299")
	u.boxRed()
	u.wantClasses(1299, 0)
	equal(t, "scrolled", u.sidebar.Classes.Scroll.Offset.Y > 0, true)
}
