package dialog

import (
	"errors"
	"image/color"
	"strings"

	"fyne.io/fyne/v2/container"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// swatchCount is how many of the default colours the label dialog offers.
const swatchCount = 24

// AskLabel lets the user rename, recolour or delete a label.
func (s *Stack) AskLabel(l label.Label, apply func(label.Label), remove func()) {
	name, hex := s.newEntry(l.Name), s.newEntry(label.Hex(l.Color))
	preview := control.NewSwatch(l.Color, nil)
	hex.OnChanged = func(typed string) {
		if c, err := label.ParseHex(strings.TrimSpace(typed)); err == nil {
			preview.SetColor(c)
		}
	}
	swatches := container.NewGridWithColumns(swatchCount / 2)
	for i := range swatchCount {
		swatches.Add(control.NewSwatch(label.Default(uint8(i)).Color, func(c color.NRGBA) { hex.SetText(label.Hex(c)) }))
	}
	form := control.Column(8, field("Name", name), field("Colour", control.Between(nil, hex, control.AtLeast(56, preview))), field("", swatches))

	choices := []words.Choice{words.CancelChoice, {Name: "Apply", Role: words.RoleConfirm,
		Check: func() (err error) {
			if l.Name = strings.TrimSpace(name.Text); l.Name == "" {
				return errors.New("a label needs a name")
			}
			l.Color, err = label.ParseHex(strings.TrimSpace(hex.Text))
			return err
		},
		Run: func() { apply(l) },
	}}
	if l.ID != 0 {
		choices = append([]words.Choice{{Name: "Delete label", Role: words.RoleAside, Run: remove}}, choices...)
	}
	s.showPrompt("Edit label", form, 460, choices...)
	name.focus()
}
