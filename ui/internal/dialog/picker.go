package dialog

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

const pickerRows = 6

// PickClass finds a class by a few typed letters, or names a new one.
func (s *Stack) PickClass(title string, classes annotation.Classes, picked func(name string)) {
	entry, at := s.newEntry(""), 0
	entry.PlaceHolder = "A few letters of its name, or a new name"
	var names []string
	rows := control.Column(0)
	show := func() {
		for i, o := range rows.Objects {
			b := o.(*widget.Button)
			if b.Text, b.Importance = "", widget.LowImportance; i < len(names) {
				b.Text = words.Shortened(names[i], 40)
				if _, known := classes.Named(names[i]); !known {
					b.Text = "New class “" + b.Text + "”"
				}
				if i == at {
					b.Importance = widget.HighImportance
				}
			}
			b.Refresh()
		}
	}
	confirm := words.Choice{Name: "Choose", Role: words.RoleConfirm, Run: func() { picked(names[at]) }, Check: func() error {
		if at >= len(names) {
			return errors.New("a class needs a name")
		}
		return nil
	}}
	for i := range pickerRows {
		rows.Add(&widget.Button{Alignment: widget.ButtonAlignLeading, OnTapped: func() {
			if i < len(names) {
				at = i
				s.top.Choose(confirm)
			}
		}})
	}
	entry.OnChanged = func(typed string) {
		names, at = matching(classes, strings.TrimSpace(typed)), 0
		show()
	}
	entry.onArrow = func(by int) {
		at = max(min(at+by, len(names)-1), 0)
		show()
	}
	entry.OnChanged("")
	s.showPrompt(title, control.Inset(0, 6, control.Column(6, entry, rows)), 380, words.CancelChoice, confirm)
	entry.focus()
}

// matching returns the names that hold typed, the best first, and then typed
// itself unless a class has that name.
func matching(classes annotation.Classes, typed string) (names []string) {
	place := func(name string) int { return strings.Index(strings.ToLower(name), strings.ToLower(typed)) }
	for _, c := range classes {
		if place(c.Name) >= 0 {
			names = append(names, c.Name)
		}
	}
	if typed != "" {
		slices.SortStableFunc(names, func(a, b string) int { return cmp.Or(place(a)-place(b), len(a)-len(b)) })
	}
	if _, known := classes.Named(typed); typed == "" || known {
		return names[:min(len(names), pickerRows)]
	}
	return append(names[:min(len(names), pickerRows-1)], typed)
}
