package ui

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/testenv"
)

func middleOf(m rle.Mask) image.Point { return m.Bounds().Min.Add(m.Bounds().Max).Div(2) }

// dishes opens a folder of pictures that have twelve discs each.
func dishes(t *testing.T, n int) (*user, testenv.Dish) {
	dir := t.TempDir()
	var d testenv.Dish
	for i := n - 1; i >= 0; i-- {
		d = testenv.NewDish(uint64(i), image.Pt(130, 100), 32, 8, 0)
		writePNG(t, filepath.Join(dir, fmt.Sprint(i, ".png")), d.Image)
	}
	u := launch(t, t.TempDir(), dir)
	u.pick("Suggest in a folder’s new pictures")
	for _, i := range []int{0, 6} {
		u.drag(d.Discs[i].Bounds().Inset(-3).Min, d.Discs[i].Bounds().Inset(-3).Max)
	}
	u.press(bare(fyne.KeyF3))
	return u, d
}

func TestSuggestionsAreAnsweredAndTheAnswersUndone(t *testing.T) {
	u, d := dishes(t, 1)
	first, shown := u.objects()[0].Mask, func() int { return len(u.work.Learner.Shown()) }
	equal(t, "suggestions", shown(), 10)
	equal(t, "exported objects", len(u.project().Annotations(nil).Objects), 2)

	u.drag(middleOf(d.Discs[3]))
	equal(t, "the click accepts", u.objects()[2].Mask.IoU(d.Discs[3]) > 0.7, true)
	u.dragWith(desktop.MouseButtonSecondary, middleOf(d.Discs[9]))
	equal(t, "the right click rejects", u.project().Rejected.Contains(middleOf(d.Discs[9])), true)
	u.press(keyUndo, keyUndo)
	equal(t, "suggestions after undoing", shown(), 10)

	u.press(bare(fyne.KeyReturn))
	equal(t, "objects", len(u.objects()), 12)
	equal(t, "the first object stands", u.objects()[0].Mask.Equal(first), true)
}

func TestAFolderIsLabelledFromItsFirstPicture(t *testing.T) {
	u, _ := dishes(t, 4)
	u.press(bare(fyne.KeyReturn), bare(fyne.KeyF6))
	equal(t, "another picture opens", u.work.Folder().Entry > 0, true)
	equal(t, "with suggestions", len(u.work.Learner.Shown()), 12)
	contains(t, u.learning.bar.Record.Value, "10 of 10 accepted unchanged")

	list := u.work.Folder().List
	u.pick("Label all the rest")
	equal(t, "done", list.CountDone(), 4)
	guessed, err := project.Load(list.Entries[3].Project)
	must(t, err)
	equal(t, "objects of a guess", len(guessed.Objects), 12)
	equal(t, "the review has begun", len(u.work.Selected), 1)

	u.pick("Take back Kerf’s labels")
	equal(t, "done", u.work.Folder().List.CountDone(), 1)
	_, err = os.Stat(list.Entries[3].Mask)
	equal(t, "its mask is gone", os.IsNotExist(err), true)
}

func TestUnansweredSuggestionsAreNotLearnedAsBackground(t *testing.T) {
	u, d := dishes(t, 3)
	u.press(bare(fyne.KeyD))
	left, err := project.Load(u.work.Folder().List.Entries[0].Project)
	must(t, err)
	equal(t, "undecided", left.Undecided.Contains(middleOf(d.Discs[3])), true)
	equal(t, "suggestions in the next", len(u.work.Learner.Shown()), 12)
	u.drag(image.Pt(0, 0), image.Pt(5, 5))
	u.press(bare(fyne.KeyD))
	equal(t, "suggesting after two pictures that took none", u.work.Learner.IsOn(), false)
}
