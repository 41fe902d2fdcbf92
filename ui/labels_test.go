package ui

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/panel"
)

// twoObjects marks the red block as label 1 and the blue one as label 2.
func twoObjects(t testing.TB) *user {
	u := newUser(t)
	u.press(bare(fyne.KeyB))
	u.scribble(inRed)
	u.press(bare(fyne.KeyN))
	u.scribble(inBlue)
	u.wantLabels(1, 2)
	return u
}

func (u *user) row(i int) *panel.LabelRow { return u.sidebar.Labels.Rows.Objects[i].(*panel.LabelRow) }

func TestRowsShowAreasAndPickLabels(t *testing.T) {
	u := twoObjects(t)
	contains(t, u.row(1).Area.Value, "12.0%") // 64×72 of 240×160
	test.Tap(u.row(0))
	equal(t, "label", u.hand.Label, 0)
}

func TestRenameAndRecolour(t *testing.T) {
	u := twoObjects(t)
	solved := u.work.Outcome
	test.Tap(u.row(1).Edit)
	u.enter("  ")
	contains(t, u.dialogs.Current().Problem.Text, "needs a name")
	u.press(ctrl(fyne.KeyO)) // no command runs under a prompt
	u.enter("tomate 🍅")
	equal(t, "name", u.row(1).Name.Value, "tomate 🍅")

	test.Tap(u.row(1).Edit)
	u.win.Canvas().FocusNext()
	u.enter("#102030")
	equal(t, "colour", u.easel.Scene.Labels.Get(1).Color, control.RGBA(0x102030ff))
	equal(t, "outcome, which needs no new solve", u.work.Outcome, solved)
	u.press(ctrl(fyne.KeyZ), ctrl(fyne.KeyZ))
	equal(t, "name after undo", u.row(1).Name.Value, "object")
}

func TestAHiddenLabelComesBackWhenPainted(t *testing.T) {
	u := twoObjects(t)
	tinted := u.shown(blueBlock.Inset(8).Min)
	test.Tap(u.row(2).Eye)
	equal(t, "tinted while hidden", u.shown(blueBlock.Inset(8).Min) == tinted, false)
	u.drag(inBlue)
	equal(t, "colour", u.shown(blueBlock.Inset(8).Min), tinted)
}

func TestDeleteALabelAndUndo(t *testing.T) {
	u := twoObjects(t)
	u.pick("Delete the label")
	equal(t, "rows", len(u.sidebar.Labels.Rows.Objects), 2)
	equal(t, "area", u.work.Outcome.Areas[2], 0)
	equal(t, "label in hand", u.hand.Label, 1)
	u.press(ctrl(fyne.KeyZ))
	u.wantLabels(1, 2)
}

func TestABoxCutsOutTheChosenLabel(t *testing.T) {
	u := newUser(t)
	u.press(bare(fyne.KeyN), bare(fyne.KeyR))
	u.boxRed()
	u.wantLabels(2, 0)
}

func TestLabelsStopAtTheLimit(t *testing.T) {
	u := newUser(t)
	for range segment.MaxLabels + 3 {
		u.press(bare(fyne.KeyN))
	}
	equal(t, "labels", len(u.work.Doc.Current().Labels), segment.MaxLabels)
	if u.sidebar.Labels.Scroll.Offset.Y == 0 {
		t.Error("the list did not scroll to the new label")
	}
}
