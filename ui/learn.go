package ui

import (
	"cmp"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/panel"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// learning is the commands and the bar by which Kerf learns from examples.
type learning struct {
	similar, acceptAll, rejectAll, dismiss *control.Command
	automatic, instructive, rest, takeBack *control.Command
	bar                                    *panel.SuggestionBar
}

func (w *window) wireLearning() {
	c, work, l := &w.learning, w.work, &w.work.Learner
	some, canGuess := func() bool { return len(l.Shown()) > 0 }, func() bool { return work.IsFolder() && work.Folder().CanGuess() }
	c.similar = control.NewCommand("Find similar", l.FindSimilar, bare(fyne.KeyF3), ctrl(fyne.KeyF)).When(l.CanFindSimilar)
	c.acceptAll = control.NewCommand("Accept all suggestions", l.AcceptAll, bare(fyne.KeyReturn), bare(fyne.KeyEnter)).When(some)
	c.rejectAll = control.NewCommand("Reject all suggestions", l.RejectAll).When(some)
	c.dismiss = control.NewCommand("Dismiss the suggestions", l.Dismiss, ctrlShift(fyne.KeyF)).When(l.IsOn)
	c.automatic = control.NewCommand("Suggest in a folder’s new pictures", l.ToggleAutomatic).When(work.HasPicture).TickedIf(l.Automatic)
	c.instructive = control.NewCommand("Picture that would teach most", func() { work.Folder().GoToMostInstructive() }, bare(fyne.KeyF6)).When(canGuess)
	c.rest = control.NewCommand("Label all the rest", func() { work.Folder().LabelRest() }).When(canGuess)
	c.takeBack = control.NewCommand("Take back Kerf’s labels", func() { work.Folder().TakeBack() }).When(work.IsFolder)
	c.bar = panel.NewSuggestionBar(&w.buttons, c.acceptAll, c.dismiss)
	c.bar.OnDoubt = func(doubt float64) { l.Doubt = doubt; w.refresh() }
	w.easel.Suggested = l.Answer
}

func (c *learning) menu() control.Menu {
	return control.Menu{Title: "Learn", Items: []*control.Command{c.similar, nil, c.acceptAll, c.rejectAll, c.dismiss, nil, c.automatic, c.instructive, c.rest, c.takeBack}}
}

func (w *window) refreshLearning() {
	l := &w.work.Learner
	count := words.Count(len(l.Shown()), "suggestion")
	switch {
	case !l.IsOn():
		count = ""
	case l.Busy() && len(l.Shown()) == 0:
		count = "Learning…"
	case l.Busy():
		count += " · learning…"
	}
	w.learning.bar.Display(count, cmp.Or(l.Record, "Click to accept, right-click to reject"), l.Doubt)
}
