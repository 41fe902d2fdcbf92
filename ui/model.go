package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/session"
)

type modelCommands struct{ quick, learned, thorough, toggle, accept, decline, cancel, openPicture, openFolder *control.Command }

func (w *window) defineModelCommands() {
	m := &w.work.Model
	choose := func(l session.Level) *control.Command {
		return control.NewCommand(l.Name+": "+l.Cost, func() { m.Choose(l) }).TickedIf(func() bool { return m.Level() == l })
	}
	w.commands.model = modelCommands{
		quick: choose(session.Quick), learned: choose(session.Learned), thorough: choose(session.Thorough),
		toggle:  control.NewCommand("Turn the model on or off", m.Toggle, bare(fyne.KeyL)),
		accept:  control.NewCommand("Use it", m.Accept),
		decline: control.NewCommand("No thanks", m.Decline),
		cancel:  control.NewCommand("Cancel", m.Decline),

		openPicture: control.NewCommand("Open a picture", w.commands.open.Run), openFolder: control.NewCommand("Open a folder", w.commands.openFolder.Run),
	}
}

// newLevels returns the button that names the level, and lists all with their costs.
func (w *window) newLevels() fyne.CanvasObject {
	c := &w.commands.model
	list := control.NewCommand("Choose Quick, Model or Thorough", func() {
		menu := fyne.NewMenu("", w.menuBar.item(c.quick), w.menuBar.item(c.learned), w.menuBar.item(c.thorough))
		widget.ShowPopUpMenuAtRelativePosition(menu, w.win.Canvas(), fyne.NewPos(0, control.ChipHeight), w.level)
	})
	w.level = w.buttons.Chip(list.TickedIf(w.work.Model.IsOn), session.Quick.Name, theme.MenuDropDownIcon())
	return w.level
}

func (w *window) refreshModel() {
	w.level.SetName(w.work.Model.Level().Name)
	switch m, c, n := &w.work.Model, &w.commands.model, w.sidebar.Notice; {
	case m.Downloading != "":
		n.Display("Downloading the learned model", fmt.Sprintf("%.0f%% of %s. You can go on working.", 100*m.Share, m.Downloading), m.Share, c.cancel)
	case m.Offer() != "":
		n.Display("A learned model cuts far better", m.Offer(), 0, c.decline, c.accept)
	case w.work.IsSample() && !w.work.HasWork():
		n.Display("This is a sample to try", "Or begin with your own pictures.", 0, c.openPicture, c.openFolder)
	default:
		n.Display("", "", 0)
	}
}
