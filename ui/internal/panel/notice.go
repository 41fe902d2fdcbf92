package panel

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// A Notice is a card that offers something, or shows its progress, while the work goes on.
type Notice struct {
	Lines [2]*control.Text

	buttons  *control.Dispatcher
	commands []*control.Command
	chips    *fyne.Container
	bar      *canvas.Rectangle
	content  fyne.CanvasObject
	onResize func()
}

func newNotice(buttons *control.Dispatcher, onResize func()) *Notice {
	n := &Notice{buttons: buttons, onResize: onResize, chips: control.Row(2), bar: &canvas.Rectangle{CornerRadius: 1.5}}
	n.Lines = [2]*control.Text{control.NewText("").Shrinking(), control.NewCaption("").Shrinking()}
	track := control.AtLeastSize(fyne.NewSize(0, 3), container.NewWithoutLayout(n.bar))
	n.content = control.Inset(6, 6, control.NewCard(control.Inset(6, 8, control.Column(2, n.Lines[0], n.Lines[1], track, n.chips))))
	n.content.Hide()
	return n
}

// Visible reports whether anything is shown.
func (n *Notice) Visible() bool { return n.content.Visible() }

// Display shows a button for each command, and a bar that is full at a share of
// 1. An empty title hides the card.
func (n *Notice) Display(title, detail string, share float64, commands ...*control.Command) {
	n.Lines[0].Set(title)
	n.Lines[1].Set(detail)
	n.bar.FillColor = theme.Color(theme.ColorNamePrimary)
	n.bar.Resize(fyne.NewSize(float32(share)*(sideWidth-28), 3))
	control.SetVisible(n.bar, share > 0)
	changed := !slices.Equal(commands, n.commands)
	if changed {
		n.commands, n.chips.Objects = commands, []fyne.CanvasObject{layout.NewSpacer()}
		for _, c := range commands {
			n.chips.Objects = append(n.chips.Objects, control.NewCard(n.buttons.UnsyncedChip(c, c.Name, nil)))
		}
	}
	if control.SetVisible(n.content, title != "") || changed {
		n.onResize()
	}
}
