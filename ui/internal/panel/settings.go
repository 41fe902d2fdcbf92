package panel

import (
	"cmp"
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

const maxStages = 100

// The Settings fold away under the lists, since they are seldom needed.
type Settings struct {
	// OnDraft reports the solver's settings while one is dragged, and OnCommit when it is let go.
	OnDraft, OnCommit func(project.Settings)

	Smoothness, Stages *control.Dial
	Flat               *widget.Check
	Disclose           *control.Chip

	shown         project.Settings
	body, content fyne.CanvasObject
}

func newSettings(buttons *control.Dispatcher, onFolded func()) *Settings {
	s := new(Settings)
	s.Smoothness = control.NewDial("Smoothness", -2, 2, 0.25) // in doublings
	s.bind(s.Smoothness, func(to *project.Settings, v float64) { to.Smoothness = math.Round(100*math.Exp2(v)) / 100 })
	s.Stages = control.NewDial("β stages", 1, maxStages, 1) // 1 stands for the default
	s.bind(s.Stages, func(to *project.Settings, v float64) {
		if to.Stages = int(v); v == 1 {
			to.Stages = 0
		}
	})
	s.Flat = widget.NewCheck("Flat: anneal every pixel (slow)", func(on bool) {
		control.Unfocus(s.Flat)
		settings := s.shown
		settings.Flat = on
		s.OnCommit(settings)
	})
	s.body = control.Column(0, s.Smoothness.Content, s.Stages.Content, control.Inset(0, 3, s.Flat))
	s.body.Hide()
	s.Disclose = buttons.Chip(control.NewCommand("Smoothness and the annealing schedule", func() {
		if control.SetVisible(s.body, !s.body.Visible()); s.body.Visible() {
			s.Disclose.SetIcon(theme.MenuDropDownIcon())
		} else {
			s.Disclose.SetIcon(theme.MenuExpandIcon())
		}
		onFolded()
	}), "Settings", theme.MenuExpandIcon())
	s.content = control.Column(0, widget.NewSeparator(), control.Inset(1, 4, s.Disclose), s.body)
	return s
}

// bind makes a dial change a setting: as a draft while it is dragged, and as
// one undoable change at the end.
func (s *Settings) bind(d *control.Dial, set func(*project.Settings, float64)) {
	changed := func(v float64) project.Settings {
		settings := s.shown
		set(&settings, v)
		return settings
	}
	d.OnChanged = func(v float64) { s.OnDraft(changed(v)) }
	d.OnChangeEnded = func(v float64) { s.OnCommit(changed(v)) }
}

func (s *Settings) show(settings project.Settings) {
	s.shown = settings
	smoothness := cmp.Or(settings.Smoothness, 1)
	s.Smoothness.Display(math.Round(4*math.Log2(smoothness))/4, fmt.Sprintf("× %g", smoothness))
	if settings.Stages == 0 {
		s.Stages.Display(1, "default")
	} else {
		s.Stages.Display(float64(settings.Stages), fmt.Sprint(settings.Stages))
	}
	if s.Flat.Checked != settings.Flat {
		s.Flat.Checked = settings.Flat
		s.Flat.Refresh()
	}
}
