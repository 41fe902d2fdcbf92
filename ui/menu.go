package ui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
)

const maxRecent = 10

// A menu lists commands, with nil for a separator.
type menu struct {
	title string
	items []*command
}

func (w *window) menus() []menu {
	c := &w.commands
	return []menu{
		{"File", []*command{c.open, c.openFolder, nil, c.loadMask, c.loadGrabCut, c.loadScribbles, nil,
			c.save, c.saveAs, c.saveMask, c.export, nil, c.quit}},
		{"Edit", []*command{c.undo, c.redo, nil, c.removeBox, c.clear, nil, c.snap}},
		{"Tools", []*command{c.box, c.brush, c.eraser, c.pan, nil, c.smaller, c.larger}},
		{"Labels", []*command{c.addLabel, c.editLabel, c.hide, c.delete}},
		{"View", []*command{c.overlay, c.outline, c.cutout, c.mask, c.nextView, nil, c.zoomIn, c.zoomOut, c.fit, c.actualSize, nil,
			c.systemTheme, c.lightTheme, c.darkTheme}},
		{"Folder", []*command{c.previous, c.next, nil, c.exportCOCO}},
		{"Annealing", []*command{c.inspect, c.unsure, nil, c.play, c.warmer, c.colder, nil, c.blend, c.heat, c.entropy, nil, c.gif, c.csv}},
		{"Help", []*command{c.keys, c.sample, c.about}},
	}
}

// refreshMenu builds the menu bar again if anything in it has changed.
func (w *window) refreshMenu() {
	if w.doc.Drafting() {
		return // no menu can be opened during a drag
	}
	menus, recent := w.menus(), w.app.Preferences().StringList(prefRecent)
	var state strings.Builder
	fmt.Fprint(&state, recent)
	for _, m := range menus {
		for _, c := range m.items {
			fmt.Fprint(&state, c != nil && c.isEnabled(), c != nil && c.isChecked())
		}
	}
	if state.String() == w.menuState {
		return
	}
	w.menuState = state.String()

	bar := fyne.NewMainMenu()
	for _, m := range menus {
		built := fyne.NewMenu(m.title)
		for _, c := range m.items {
			built.Items = append(built.Items, w.menuItem(c))
			if c == w.commands.openFolder {
				built.Items = append(built.Items, w.recentItem(recent))
			}
		}
		bar.Items = append(bar.Items, built)
	}
	w.win.SetMainMenu(bar)
}

func (w *window) menuItem(c *command) *fyne.MenuItem {
	if c == nil {
		return fyne.NewMenuItemSeparator()
	}
	item := &fyne.MenuItem{Label: c.name, Disabled: !c.isEnabled(), Checked: c.isChecked(), IsQuit: c == w.commands.quit}
	if len(c.keys) > 0 && c.keys[0].suitsMenu() {
		item.Shortcut = c.keys[0].shortcut()
	}
	item.Action = func() {
		// A menu takes its shortcuts from a dialog's entry, which has its own undo.
		if entry, ok := w.win.Canvas().Focused().(fyne.Shortcutable); ok && w.prompt != nil && item.Shortcut != nil {
			entry.TypedShortcut(item.Shortcut)
			return
		}
		w.do(c)
	}
	return item
}

func (w *window) recentItem(paths []string) *fyne.MenuItem {
	item := &fyne.MenuItem{Label: "Open recent", Disabled: len(paths) == 0, ChildMenu: fyne.NewMenu("")}
	for _, path := range paths {
		name := shortened(filepath.Base(path), 36) + "  (" + shortDir(filepath.Dir(path)) + ")"
		open := newCommand(name, func() { w.leave(func() { w.openPath(path) }) })
		item.ChildMenu.Items = append(item.ChildMenu.Items, w.menuItem(open))
	}
	return item
}

// remember puts path at the top of the recent files.
func (w *window) remember(path string) {
	prefs := w.app.Preferences()
	others := slices.DeleteFunc(slices.Clone(prefs.StringList(prefRecent)), func(p string) bool { return p == path })
	prefs.SetStringList(prefRecent, append([]string{path}, others[:min(len(others), maxRecent-1)]...))
}

// shortened cuts the middle out of s if it has more than limit characters.
func shortened(s string, limit int) string {
	r := []rune(s)
	if len(r) <= limit {
		return s
	}
	return string(r[:limit/3]) + "…" + string(r[len(r)-(limit-limit/3-1):])
}
