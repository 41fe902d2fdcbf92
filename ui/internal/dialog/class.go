package dialog

import (
	"errors"
	"fmt"
	"image/color"
	"strings"

	"fyne.io/fyne/v2/container"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// swatchCount is how many of the default colours the class dialog offers.
const swatchCount = 24

// AskClass lets the user name and colour a class, with a name that none of the
// others has. Unless remove is nil, it offers to delete the class.
func (s *Stack) AskClass(title string, class annotation.Class, others annotation.Classes, apply func(annotation.Class), remove func()) {
	name, hex, old := s.newEntry(class.Name), s.newEntry(label.Hex(class.Color)), class.Name
	preview := control.NewSwatch(class.Color, nil)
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
			if class.Name = strings.TrimSpace(name.Text); class.Name == "" {
				return errors.New("a class needs a name")
			}
			if other, taken := others.Named(class.Name); taken && other.ID != class.ID && class.Name != old {
				return fmt.Errorf("there is a class “%s” already", class.Name)
			}
			class.Color, err = label.ParseHex(strings.TrimSpace(hex.Text))
			return err
		},
		Run: func() { apply(class) },
	}}
	if remove != nil {
		choices = append([]words.Choice{{Name: "Delete class", Role: words.RoleAside, Run: remove}}, choices...)
	}
	s.showPrompt(title, form, 460, choices...)
	name.focus()
}
