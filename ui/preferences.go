package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// Keys of the stored preferences.
const (
	prefRecent = "recent"
	prefTheme  = "theme"
	prefSize   = "size" // of the window when it was closed
)

const maxRecent = 10

// recentFiles keeps the paths that were last opened or saved.
type recentFiles struct{ prefs fyne.Preferences }

func (r recentFiles) List() []string { return r.prefs.StringList(prefRecent) }

// Add puts path at the top.
func (r recentFiles) Add(path string) {
	others := slices.DeleteFunc(slices.Clone(r.List()), func(p string) bool { return p == path })
	r.prefs.SetStringList(prefRecent, append([]string{path}, others[:min(len(others), maxRecent-1)]...))
}

// themeCommand switches to one of the themes, and stores the choice.
func themeCommand(app fyne.App, name, choice string) *control.Command {
	return control.NewCommand(name, func() {
		app.Preferences().SetString(prefTheme, choice)
		app.Settings().SetTheme(control.NewTheme(choice))
	}).TickedIf(func() bool { return app.Preferences().String(prefTheme) == choice })
}
