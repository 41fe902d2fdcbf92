package panel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The SuggestionBar floats over the foot of the picture while that has suggestions, so that the picture stays where it is.
type SuggestionBar struct {
	OnDoubt func(float64)

	Count, Record *control.Text
	Doubt         *control.Slider
	Content       *fyne.Container
}

// NewSuggestionBar has a button for each command.
func NewSuggestionBar(buttons *control.Dispatcher, acceptAll, dismiss *control.Command) *SuggestionBar {
	b := &SuggestionBar{Count: control.NewText("").Shrinking(), Record: control.NewCaption("").Shrinking(), Doubt: control.NewSlider(0.05, 0.9, 0.01)}
	b.Doubt.OnChanged = func(v float64) { b.OnDoubt(v) }
	card := control.NewCard(control.Inset(3, 8, control.Row(4,
		control.AtLeast(250, control.Column(0, b.Count, b.Record)),
		control.NewCaption("Fewer"), control.AtLeast(110, b.Doubt), control.NewCaption("More"),
		container.NewCenter(buttons.Chip(acceptAll, "Accept all", nil)), container.NewCenter(buttons.Chip(dismiss, "Dismiss", nil)))))
	b.Content = control.Column(0, layout.NewSpacer(), control.Inset(6, 0, container.NewCenter(card)))
	b.Content.Hide()
	return b
}

// Display hides the bar if count is "".
func (b *SuggestionBar) Display(count, record string, doubt float64) {
	b.Count.Set(count)
	b.Record.Set(record)
	b.Doubt.Display(doubt)
	control.SetVisible(b.Content, count != "")
}
