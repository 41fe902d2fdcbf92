package ui

import (
	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/easel"
)

type commands struct {
	open, openFolder, sample, save, saveAs, saveMask, export, quit *control.Command
	loadMask, loadGrabCut, loadScribbles, snap                     *control.Command
	previous, next                                                 *control.Command
	exportFolder                                                   []*control.Command // one for each format that gathers many pictures

	undo, redo, removeBox, clear       *control.Command
	tools                              []*control.Command // one for each of easel.Tools
	smaller, larger                    *control.Command
	addLabel, editLabel, hide, delete  *control.Command
	overlay, outline, cutout, mask     *control.Command
	nextView                           *control.Command
	zoomIn, zoomOut, fit, actualSize   *control.Command
	systemTheme, lightTheme, darkTheme *control.Command

	inspect, unsure *control.Command
	keys, about     *control.Command
}

// defineCommands defines all but the view's commands, which the status bar needs sooner.
func (w *window) defineCommands() {
	w.defineFileCommands()
	w.defineEditCommands()
	w.defineInspectorCommands()
	w.commands.keys = control.NewCommand("Keys and mouse", func() { w.dialogs.ShowKeys(w.menus(), keyHoldPhoto) }, bare(fyne.KeyF1))
	w.commands.about = control.NewCommand("About Kerf", w.dialogs.ShowAbout)
}

func (w *window) defineFileCommands() {
	c := &w.commands
	c.open = control.NewCommand("Open…", w.work.AskOpen, ctrl(fyne.KeyO))
	c.openFolder = control.NewCommand("Open folder…", func() {
		w.dialogs.ChooseFolder("Open a folder of pictures", w.work.WorkingDir(), w.work.SwitchToFolder)
	}, ctrlShift(fyne.KeyO))
	c.sample = control.NewCommand("Open the sample picture", w.work.SwitchToSample)
	c.save = control.NewCommand("Save project", func() { w.work.Save(nil) }, ctrl(fyne.KeyS)).When(w.work.HasPicture)
	c.saveAs = control.NewCommand("Save project as…", func() { w.work.SaveAs(nil) }, ctrlShift(fyne.KeyS)).When(w.work.HasPicture)
	c.saveMask = control.NewCommand("Save mask…", func() { w.askExport(format.Default) }, ctrl(fyne.KeyM)).When(w.work.HasMarks)
	c.export = control.NewCommand("Export…", func() { w.askExport(w.lastFormat) }, ctrl(fyne.KeyE)).When(w.work.HasMarks)
	for _, f := range format.Having(format.Gathers) {
		c.exportFolder = append(c.exportFolder, control.NewCommand("Export folder as "+f.Title()+"…", func() { w.work.AskExportFolder(f) }).
			When(func() bool { return w.work.Folder != nil }))
	}
	c.quit = control.NewCommand("Quit", w.quit, ctrl(fyne.KeyQ))

	c.loadMask = control.NewCommand("Load mask…", func() { w.work.AskMask(false) }, ctrl(fyne.KeyL)).When(w.work.HasPicture)
	c.loadGrabCut = control.NewCommand("Load OpenCV GrabCut mask…", func() { w.work.AskMask(true) }).When(w.work.HasPicture)
	c.loadScribbles = control.NewCommand("Load scribbles…", w.work.AskScribbles).When(w.work.HasPicture)

	step := func(name string, by int, keys ...control.Key) *control.Command {
		return control.NewCommand(name, func() { w.work.GoToEntry(w.work.Entry + by) }, keys...).
			When(func() bool { return w.work.HasEntry(w.work.Entry + by) })
	}
	c.previous = step("Previous picture", -1, bare(fyne.KeyA), bare(fyne.KeyPageUp))
	c.next = step("Next picture", 1, bare(fyne.KeyD), bare(fyne.KeyPageDown))
}

func (w *window) defineEditCommands() {
	c := &w.commands
	c.undo = control.NewCommand("Undo", w.work.Undo, keyUndo).When(func() bool { return w.work.Doc.NextUndo() != "" })
	c.redo = control.NewCommand("Redo", w.work.Redo, ctrl(fyne.KeyY), ctrlShift(fyne.KeyZ)).
		When(func() bool { return w.work.Doc.NextRedo() != "" })
	c.removeBox = control.NewCommand("Remove the box", func() { w.work.Commit(document.RemoveBox()) }, bare(fyne.KeyDelete), bare(fyne.KeyBackspace)).
		When(func() bool { return w.work.Doc.Current().Marks.Box != nil })
	c.clear = control.NewCommand("Clear all marks", func() { w.work.Commit(document.ClearMarks()) }, ctrl(fyne.KeyDelete)).When(w.work.HasMarks)
	snapped := func() bool { return w.work.Doc.Current().Marks.Snap }
	c.snap = control.NewCommand("Snap mask edges to the photo", func() { w.work.Commit(document.SetSnap(!snapped())) }, bare(fyne.KeyS)).
		When(w.work.HasBase).TickedIf(snapped)

	for _, t := range easel.Tools {
		traits := t.Traits()
		pick := control.NewCommand(traits.Name, func() { w.hand.Tool = t }, bare(traits.Key))
		c.tools = append(c.tools, pick.TickedIf(func() bool { return w.hand.Tool == t }))
	}
	c.smaller = control.NewCommand("Smaller brush", func() { w.hand.GrowBrush(-1) }, bare(fyne.KeyLeftBracket))
	c.larger = control.NewCommand("Larger brush", func() { w.hand.GrowBrush(1) }, bare(fyne.KeyRightBracket))

	c.addLabel = control.NewCommand("Add a label", w.labels.add, bare(fyne.KeyN)).When(w.labels.canAdd)
	c.editLabel = control.NewCommand("Rename or recolour…", func() { w.labels.edit(w.hand.Label) }, bare(fyne.KeyF2)).When(w.work.HasPicture)
	c.hide = control.NewCommand("Hide or show the label", func() { w.labels.toggleHidden(w.hand.Label) }, ctrl(fyne.KeyH)).When(w.work.HasPicture)
	c.delete = control.NewCommand("Delete the label", func() { w.labels.remove(w.hand.Label) }).
		When(func() bool { return w.work.HasPicture() && w.hand.Label != 0 })
}

func (w *window) defineViewCommands() {
	c := &w.commands
	pick := func(name string, v overlay.View) *control.Command {
		return control.NewCommand(name, func() { w.viewing.set(v) }).TickedIf(func() bool { return w.viewing.style.View == v })
	}
	c.overlay, c.outline = pick("Overlay", overlay.Overlay), pick("Outline", overlay.Outline)
	c.cutout, c.mask = pick("Cut-out", overlay.Cutout), pick("Mask", overlay.Mask)
	c.nextView = control.NewCommand("Next view", w.viewing.next, bare(fyne.KeyV))

	c.zoomIn = control.NewCommand("Zoom in", func() { w.easel.ZoomBy(1) },
		bare(fyne.KeyPlus), bare(fyne.KeyEqual), ctrl(fyne.KeyEqual), ctrl(fyne.KeyPlus))
	c.zoomOut = control.NewCommand("Zoom out", func() { w.easel.ZoomBy(-1) }, bare(fyne.KeyMinus), ctrl(fyne.KeyMinus))
	c.fit = control.NewCommand("Fit to the window", w.easel.Fit, bare(fyne.KeyF), ctrl(fyne.Key0))
	c.actualSize = control.NewCommand("Zoom to 100%", func() { w.easel.ZoomTo(1) }, bare(fyne.KeyZ), ctrl(fyne.Key1))

	c.systemTheme = themeCommand(w.app, "System theme", control.ThemeSystem)
	c.lightTheme = themeCommand(w.app, "Light theme", control.ThemeLight)
	c.darkTheme = themeCommand(w.app, "Dark theme", control.ThemeDark)
}

func (w *window) defineInspectorCommands() {
	c := &w.commands
	c.inspect = control.NewCommand("β inspector", w.inspector.Toggle, bare(fyne.KeyI)).TickedIf(w.inspector.IsOpen)
	c.unsure = control.NewCommand("Where is it unsure?", w.viewing.toggleUnsure, bare(fyne.KeyU)).
		When(func() bool { return w.work.HasStages() || w.viewing.style.View == overlay.Unsure }).
		TickedIf(func() bool { return w.viewing.style.View == overlay.Unsure })
}

// ready reports whether the window takes commands.
func (w *window) ready() bool { return !w.dialogs.IsOpen() && !w.work.Blocked() }

// do runs a command if it can be run now.
func (w *window) do(c *control.Command) {
	if !w.ready() {
		return
	}
	w.easel.Finish()
	if c.IsEnabled() {
		c.Run()
		w.refresh()
	}
}
