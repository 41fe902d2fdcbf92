package ui

import (
	"fmt"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/session"
)

type modelCommands struct{ toggle, accept, decline, cancel *control.Command }

func (w *window) defineModelCommands() {
	m := &w.work.Model
	w.commands.model = modelCommands{
		toggle:  control.NewCommand("Use the learned model", m.Toggle, bare(fyne.KeyL)).TickedIf(m.IsOn),
		accept:  control.NewCommand("Download", m.Download),
		decline: control.NewCommand("No thanks", m.Decline),
		cancel:  control.NewCommand("Cancel", m.Decline),
	}
}

func (w *window) refreshNotice() {
	switch m, c, n := &w.work.Model, &w.commands.model, w.sidebar.Notice; {
	case m.Downloading:
		n.Display("Downloading the learned model", fmt.Sprintf("%.0f%% of %s. You can go on working.", 100*m.Share, session.ModelSize), m.Share, c.cancel)
	case m.Offering():
		n.Display("Cut everyday objects far better", "With a learned model: "+session.ModelSize+", once.", 0, c.decline, c.accept)
	default:
		n.Display("", "", 0)
	}
}
