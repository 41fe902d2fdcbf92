package panel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The StatusBar has the last message on the left and figures on the right.
type StatusBar struct {
	message, Figures *control.Text
	said             string
	color            fyne.ThemeColorName

	spinner       *widget.Activity
	progress      *control.Text
	cancel        *widget.Button
	busy, Content fyne.CanvasObject
}

func NewStatusBar(buttons fyne.CanvasObject) *StatusBar {
	s := &StatusBar{message: control.NewCaption("").Shrinking(), Figures: control.NewCaption("").Shrinking().Aligned(fyne.TextAlignTrailing)}
	s.color = theme.ColorNameForeground
	s.spinner, s.progress = widget.NewActivity(), control.NewCaption("").Shrinking()
	s.cancel = widget.NewButton("Cancel", nil)
	s.busy = control.Between(s.spinner, s.progress, control.Inset(-3, 0, s.cancel))
	s.busy.Hide()
	s.Content = control.Between(nil, control.Inset(0, 10, container.NewStack(s.message, s.busy)), control.Row(8, control.AtLeast(500, s.Figures), control.Inset(-2, 4, buttons)))
	return s
}

// ShowProgress covers the message while a slow task runs.
func (s *StatusBar) ShowProgress(progress string, cancel func()) {
	s.progress.SetColored(progress, theme.ColorNameForeground)
	s.cancel.OnTapped = cancel
	if control.SetVisible(s.busy, true) {
		s.message.Hide()
		s.spinner.Start()
		s.Content.Refresh()
	}
}

func (s *StatusBar) HideProgress() {
	if control.SetVisible(s.busy, false) {
		s.spinner.Stop()
		s.message.Show()
		s.Content.Refresh()
	}
}

func (s *StatusBar) Say(message string) {
	s.said, s.color = message, theme.ColorNameForeground
	s.Tip("")
}

func (s *StatusBar) Warn(message string) {
	s.said, s.color = message, theme.ColorNameError
	s.Tip("")
}

// Tip covers the message until it is called with an empty string.
func (s *StatusBar) Tip(tip string) {
	if tip == "" {
		s.message.SetColored(s.said, s.color)
	} else {
		s.message.SetColored(tip, theme.ColorNameForeground)
	}
}
