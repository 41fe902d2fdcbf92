package dialog

import (
	"image/color"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// An AttributesForm has a tick for each attribute that is true or false, and a line of text for each other.
type AttributesForm struct {
	Crowd *widget.Check
	Ticks map[string]*widget.Check
	Texts map[string]*Entry
}

// AskAttributes gives apply only those that were changed.
func (s *Stack) AskAttributes(title string, crowd bool, attributes []annotation.Attribute, apply func(crowd bool, edits map[string]string)) *AttributesForm {
	f := &AttributesForm{widget.NewCheck("crowd: many things in one mask", nil), map[string]*widget.Check{}, map[string]*Entry{}}
	f.Crowd.Checked = crowd
	form, edits := control.Column(4, f.Crowd), map[string]string{}
	for _, a := range attributes {
		note := func(value string, same bool) {
			if edits[a.Name] = value; same {
				delete(edits, a.Name)
			}
		}
		if was, err := strconv.ParseBool(a.Value); err == nil && (len(a.Value) > 1 || a.Name == annotation.Occluded) {
			tick := widget.NewCheck(words.Shortened(a.Name, 40), func(on bool) { note(strconv.FormatBool(on), on == was) })
			tick.Checked, f.Ticks[a.Name] = was, tick
			form.Add(tick)
		} else {
			text := s.newEntry(a.Value)
			text.OnChanged, f.Texts[a.Name] = func(value string) { note(value, value == a.Value) }, text
			form.Add(control.Inset(0, 6, control.Between(control.AtLeast(130, control.NewText(words.Shortened(a.Name, 18))), text, nil)))
		}
	}
	body := container.NewVScroll(form)
	body.SetMinSize(fyne.NewSize(0, min(form.MinSize().Height, 400)))
	s.showPrompt(title, body, 440, words.CancelChoice, words.Choice{Name: "Apply", Role: words.RoleConfirm, Run: func() { apply(f.Crowd.Checked, edits) }})
	return f
}

// AskBackdrop asks for the colour behind a cut-out, which is zero for none.
func (s *Stack) AskBackdrop(apply func(color.NRGBA)) {
	entry, chosen := s.newEntry(""), new(color.NRGBA)
	entry.PlaceHolder = backgroundAdvice
	s.showPrompt("Behind the cut-out", field("Colour", entry), 420, words.CancelChoice, words.Choice{Name: "Apply", Role: words.RoleConfirm,
		Check: func() error {
			c, err := parseBackground(entry.Text)
			if c != nil {
				chosen = c
			}
			return err
		},
		Run: func() { apply(*chosen) },
	})
	entry.focus()
}
