package ui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

func (w *window) menus() []control.Menu {
	c, o := &w.commands, &w.commands.objects
	return []control.Menu{
		{Title: "File", Items: []*control.Command{c.open, c.openFolder, c.openFrames, nil, c.loadMask, c.loadGrabCut, c.loadScribbles, nil,
			c.save, c.saveAs, c.writeBack, nil, c.saveMask, c.export, c.exportSet, nil, c.quit}},
		{Title: "Edit", Items: []*control.Command{c.undo, c.redo, nil, c.copy, c.paste, nil, o.all, o.none, c.clear, nil, c.snap}},
		{Title: "Tools", Items: slices.Concat(c.tools, []*control.Command{nil, c.smaller, c.larger, nil, c.model.quick, c.model.learned, c.model.thorough, c.model.toggle})},
		{Title: "Objects", Items: []*control.Command{o.previous, o.next, o.zoom, nil, o.class, o.hide, o.showAll, o.merge, o.delete, o.cutAgain, o.choice, nil,
			o.review, o.check, o.byDoubt, nil, c.measure}},
		{Title: "Shape", Items: c.shape.items()},
		w.learning.menu(),
		{Title: "Classes", Items: []*control.Command{c.addClass, c.importClasses, nil, c.editClass, c.mergeClass, c.classUp, c.classDown, c.deleteClass}},
		{Title: "View", Items: []*control.Command{c.overlay, c.outline, c.cutout, c.mask, c.nextView, c.byObject, c.names, c.adjust, nil,
			c.backings[0], c.backings[1], c.backings[2], c.backings[3], nil, c.channels, nil, c.zoomIn, c.zoomOut, c.fit, c.actualSize, nil,
			c.systemTheme, c.lightTheme, c.darkTheme}},
		{Title: "Pictures", Items: []*control.Command{c.previous, c.next, c.empty, nil, c.cutAll, c.score}},
		{Title: "Sequence", Items: w.timeline.MenuItems()},
		{Title: "Annealing", Items: append([]*control.Command{c.inspect, c.unsure, c.overlap, nil}, w.inspector.MenuItems()...)},
		{Title: "Help", Items: []*control.Command{c.keys, c.sample, c.about}},
	}
}

// The menuBar keeps the window's menus in step with their commands.
type menuBar struct {
	win          fyne.Window
	menus        []control.Menu
	quit         *control.Command
	beforeRecent *control.Command // the recent files follow it
	do           func(*control.Command)
	open         func(path string)
	inDialog     func() bool

	state string // of the menus as they were last built
}

// refresh builds the menu bar again if anything in it has changed.
func (b *menuBar) refresh(recent []string) {
	var state strings.Builder
	fmt.Fprint(&state, recent)
	for _, m := range b.menus {
		for _, c := range m.Items {
			fmt.Fprint(&state, c != nil && c.IsEnabled(), c != nil && c.IsChecked())
		}
	}
	if state.String() == b.state {
		return
	}
	b.state = state.String()

	bar := fyne.NewMainMenu()
	for _, m := range b.menus {
		built := fyne.NewMenu(m.Title)
		for _, c := range m.Items {
			built.Items = append(built.Items, b.item(c))
			if c == b.beforeRecent {
				built.Items = append(built.Items, b.recentItem(recent))
			}
		}
		bar.Items = append(bar.Items, built)
	}
	b.win.SetMainMenu(bar)
}

func (b *menuBar) item(c *control.Command) *fyne.MenuItem {
	if c == nil {
		return fyne.NewMenuItemSeparator()
	}
	item := &fyne.MenuItem{Label: c.Name, Disabled: !c.IsEnabled(), Checked: c.IsChecked(), IsQuit: c == b.quit}
	if len(c.Keys) > 0 && c.Keys[0].SuitsMenu() {
		item.Shortcut = c.Keys[0].Shortcut()
	}
	item.Action = func() {
		// A menu takes its shortcuts from a dialog's entry, which has its own undo.
		if entry, ok := b.win.Canvas().Focused().(fyne.Shortcutable); ok && b.inDialog() && item.Shortcut != nil {
			entry.TypedShortcut(item.Shortcut)
			return
		}
		b.do(c)
	}
	return item
}

func (b *menuBar) recentItem(paths []string) *fyne.MenuItem {
	item := &fyne.MenuItem{Label: "Open recent", Disabled: len(paths) == 0, ChildMenu: fyne.NewMenu("")}
	for _, path := range paths {
		name := words.Shortened(filepath.Base(path), 36) + "  (" + words.ShortDir(filepath.Dir(path)) + ")"
		open := control.NewCommand(name, func() { b.open(path) })
		item.ChildMenu.Items = append(item.ChildMenu.Items, b.item(open))
	}
	return item
}
