package ui

import (
	"cmp"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/panel"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

func (w *window) wireSidebar() {
	c, o := &w.commands, &w.commands.objects
	filter := control.NewCommand("Show only some pictures", func() {
		w.popUp(fyne.CurrentApp().Driver().AbsolutePositionForObject(w.sidebar.Search).AddXY(0, control.ChipHeight), w.filters()...)
	}).TickedIf(func() bool { return w.work.IsFolder() && w.work.Folder().Filter.ReadsWork() })
	s := panel.NewSidebar(&w.buttons, panel.SidebarCommands{
		AddClass: c.addClass, Merge: o.merge, Delete: o.delete, ByDoubt: o.byDoubt, Previous: c.previous, Next: c.next, Filter: filter})
	s.Settings.OnDraft = func(to project.Settings) { w.work.Draft(w.work.SettingsChange(to)); w.refreshSidebar() }
	s.Settings.OnCommit = func(to project.Settings) { w.work.Commit(w.work.SettingsChange(to)) }

	s.Classes.OnPick = func(id int, _ bool) { w.classes.pick(id) }
	s.Classes.OnEdit, s.Classes.OnToggleHidden = w.classes.edit, w.classes.toggleHidden
	s.Classes.OnMove = func(id, by int) { w.classes.move(id, by) }
	s.Classes.OnMenu = func(id int, at fyne.Position) {
		w.options.Class = id
		w.popUp(at, c.editClass, c.mergeClass, c.classUp, c.classDown, nil, c.deleteClass)
	}

	s.Objects.OnPick = w.pickObject
	s.Objects.OnEdit = func(id int) { w.work.Select(id); w.classes.find(id) }
	s.Objects.OnToggleHidden = func(id int) { toggleHidden(w.work, id) }
	s.Objects.OnMenu = func(id int, at fyne.Position) {
		if !slices.Contains(w.work.Selected, id) {
			w.work.Select(id)
		}
		w.popUp(at, slices.Concat([]*control.Command{o.class, o.zoom, o.hide, o.check, nil}, c.shape.items(), []*control.Command{nil, o.merge, o.delete})...)
	}

	s.Pictures.OnPick = func(entry int, _ bool) {
		if entry != w.work.Folder().Entry {
			w.work.Folder().GoToEntry(entry)
		}
	}
	s.Pictures.OnMenu = func(entry int, at fyne.Position) {
		w.popUp(at, control.NewCommand("Open", func() { s.Pictures.OnPick(entry, false) }),
			control.NewCommand("Copy its path", func() { w.app.Clipboard().SetContent(w.work.Folder().List.Entries[entry].Picture) }))
	}
	s.Search.OnChanged = func(text string) {
		if f := w.work.Folder(); f != nil && f.Filter.Text != text {
			f.SetFilter(folder.Filter{Text: text, State: f.Filter.State, Class: f.Filter.Class})
			w.refresh()
		}
	}
	w.sidebar = s
}

// filters returns a command for each state, and for the class in hand.
func (w *window) filters() (all []*control.Command) {
	f := w.work.Folder()
	for _, state := range folder.States {
		by := f.Filter
		by.State = state
		all = append(all, control.NewCommand(string(cmp.Or(state, "In any state")), func() { f.SetFilter(by) }).TickedIf(func() bool { return f.Filter.State == state }))
	}
	every, one, class := f.Filter, f.Filter, w.classes.table().Get(w.options.Class)
	every.Class, one.Class = nil, &class.ID
	return append(all, nil,
		control.NewCommand("With any class", func() { f.SetFilter(every) }).TickedIf(func() bool { return f.Filter.Class == nil }),
		control.NewCommand("With “"+words.Shortened(class.Name, 24)+"”", func() { f.SetFilter(one) }).TickedIf(func() bool { return f.Filter.Class != nil && *f.Filter.Class == class.ID }))
}

// popUp shows a menu, in which nil is a line.
func (w *window) popUp(at fyne.Position, commands ...*control.Command) {
	menu := fyne.NewMenu("")
	for _, c := range commands {
		menu.Items = append(menu.Items, w.menuBar.item(c))
	}
	widget.ShowPopUpMenuAtPosition(menu, w.win.Canvas(), at)
}

func (w *window) refreshSidebar() {
	work, p := w.work, w.work.Doc.Current()
	state := panel.SidebarState{
		Project: p, Class: w.classes.current(), Selected: work.Selected, ByDoubt: work.ByDoubt,
		ColorOf: func(o *project.Object) color.NRGBA { return w.viewing.colorOf(p, o) },
	}
	if f := work.Folder(); f != nil {
		state.Folder, state.Entry, state.Order, state.Summaries, state.Sought, state.Thumbnail = f.List, f.Entry, f.Order, f.Summaries, f.Filter.Text, f.Thumbnail
	}
	w.sidebar.Display(state)
}
