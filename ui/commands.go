package ui

import (
	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/document"
)

// A command is one thing that a user can ask for, by menu, key or button.
type command struct {
	name    string
	keys    []key // the first is the one that is shown
	run     func()
	enabled func() bool // nil: always
	checked func() bool // nil: never
}

func newCommand(name string, run func(), keys ...key) *command {
	return &command{name: name, run: run, keys: keys}
}

func (c *command) when(enabled func() bool) *command {
	c.enabled = enabled
	return c
}

func (c *command) tickedIf(checked func() bool) *command {
	c.checked = checked
	return c
}

func (c *command) isEnabled() bool { return c.enabled == nil || c.enabled() }
func (c *command) isChecked() bool { return c.checked != nil && c.checked() }

type commands struct {
	open, openFolder, sample, save, saveAs, saveMask, export, exportCOCO, quit *command
	loadMask, loadGrabCut, loadScribbles, snap                                 *command
	previous, next                                                             *command

	undo, redo, removeBox, clear       *command
	box, brush, eraser, pan            *command
	smaller, larger                    *command
	addLabel, editLabel, hide, delete  *command
	overlay, outline, cutout, mask     *command
	nextView                           *command
	zoomIn, zoomOut, fit, actualSize   *command
	systemTheme, lightTheme, darkTheme *command

	inspect, unsure, play, warmer, colder *command
	blend, heat, entropy, gif, csv        *command

	keys, about *command
}

func (w *window) defineCommands() {
	w.defineFileCommands()
	w.defineEditCommands()
	w.defineViewCommands()
	w.defineInspectorCommands()
	w.commands.keys = newCommand("Keys and mouse", w.showKeys, bare(fyne.KeyF1))
	w.commands.about = newCommand("About Kerf", w.showAbout)
}

func (w *window) defineFileCommands() {
	c := &w.commands
	c.open = newCommand("Open…", w.askOpen, ctrl(fyne.KeyO))
	c.openFolder = newCommand("Open folder…", w.askOpenFolder, ctrlShift(fyne.KeyO))
	c.sample = newCommand("Open the sample picture", func() { w.leave(w.openSample) })
	c.save = newCommand("Save project", func() { w.save(nil) }, ctrl(fyne.KeyS)).when(w.hasPicture)
	c.saveAs = newCommand("Save project as…", func() { w.saveAs(nil) }, ctrlShift(fyne.KeyS)).when(w.hasPicture)
	c.saveMask = newCommand("Save mask…", func() { w.askExport(format.Default) }, ctrl(fyne.KeyM)).when(w.hasMarks)
	c.export = newCommand("Export…", func() { w.askExport(w.lastFormat) }, ctrl(fyne.KeyE)).when(w.hasMarks)
	c.exportCOCO = newCommand("Export folder as COCO…", w.askExportFolder).when(func() bool { return w.folder != nil })
	c.quit = newCommand("Quit", w.quit, ctrl(fyne.KeyQ))

	c.loadMask = newCommand("Load mask…", func() { w.askMask(false) }, ctrl(fyne.KeyL)).when(w.hasPicture)
	c.loadGrabCut = newCommand("Load OpenCV GrabCut mask…", func() { w.askMask(true) }).when(w.hasPicture)
	c.loadScribbles = newCommand("Load scribbles…", w.askScribbles).when(w.hasPicture)

	step := func(name string, by int, keys ...key) *command {
		return newCommand(name, func() { w.goToEntry(w.entry + by) }, keys...).
			when(func() bool { return w.folder != nil && w.entry+by >= 0 && w.entry+by < len(w.folder.Entries) })
	}
	c.previous = step("Previous picture", -1, bare(fyne.KeyA), bare(fyne.KeyPageUp))
	c.next = step("Next picture", 1, bare(fyne.KeyD), bare(fyne.KeyPageDown))
}

func (w *window) defineEditCommands() {
	c := &w.commands
	c.undo = newCommand("Undo", w.undo, ctrl(fyne.KeyZ)).when(func() bool { return w.doc.NextUndo() != "" })
	c.redo = newCommand("Redo", w.redo, ctrl(fyne.KeyY), ctrlShift(fyne.KeyZ)).when(func() bool { return w.doc.NextRedo() != "" })
	c.removeBox = newCommand("Remove the box", func() { w.commit(document.RemoveBox()) }, bare(fyne.KeyDelete), bare(fyne.KeyBackspace)).
		when(func() bool { return w.doc.Current().Marks.Box != nil })
	c.clear = newCommand("Clear all marks", func() { w.commit(document.ClearMarks()) }, ctrl(fyne.KeyDelete)).when(w.hasMarks)
	snapped := func() bool { return w.doc.Current().Marks.Snap }
	c.snap = newCommand("Snap mask edges to the photo", func() { w.commit(document.SetSnap(!snapped())) }, bare(fyne.KeyS)).
		when(w.hasBase).tickedIf(snapped)

	pick := func(name string, t tool, k fyne.KeyName) *command {
		return newCommand(name, func() { w.setTool(t) }, bare(k)).tickedIf(func() bool { return w.brush.tool == t })
	}
	c.box, c.brush = pick("Box", toolBox, fyne.KeyR), pick("Brush", toolBrush, fyne.KeyB)
	c.eraser, c.pan = pick("Eraser", toolEraser, fyne.KeyE), pick("Pan", toolPan, fyne.KeyH)
	c.smaller = newCommand("Smaller brush", func() { w.growBrush(-1) }, bare(fyne.KeyLeftBracket))
	c.larger = newCommand("Larger brush", func() { w.growBrush(1) }, bare(fyne.KeyRightBracket))

	c.addLabel = newCommand("Add a label", w.addLabel, bare(fyne.KeyN)).when(w.canAddLabel)
	c.editLabel = newCommand("Rename or recolour…", func() { w.askLabel(w.brush.label) }, bare(fyne.KeyF2)).when(w.hasPicture)
	c.hide = newCommand("Hide or show the label", func() { w.toggleHidden(w.brush.label) }, ctrl(fyne.KeyH)).when(w.hasPicture)
	c.delete = newCommand("Delete the label", func() { w.deleteLabel(w.brush.label) }).
		when(func() bool { return w.hasPicture() && w.brush.label != 0 })
}

func (w *window) viewCommand(name string, v overlay.View) *command {
	return newCommand(name, func() { w.setView(v) }).tickedIf(func() bool { return w.style.View == v })
}

func (w *window) defineViewCommands() {
	c := &w.commands
	c.overlay, c.outline = w.viewCommand("Overlay", overlay.Overlay), w.viewCommand("Outline", overlay.Outline)
	c.cutout, c.mask = w.viewCommand("Cut-out", overlay.Cutout), w.viewCommand("Mask", overlay.Mask)
	c.nextView = newCommand("Next view", w.nextView, bare(fyne.KeyV))

	zoomBy := func(factor float64) func() { return func() { w.easel.zoomTo(w.easel.view.zoom() * factor) } }
	c.zoomIn = newCommand("Zoom in", zoomBy(zoomStep), bare(fyne.KeyPlus), bare(fyne.KeyEqual), ctrl(fyne.KeyEqual), ctrl(fyne.KeyPlus))
	c.zoomOut = newCommand("Zoom out", zoomBy(1/zoomStep), bare(fyne.KeyMinus), ctrl(fyne.KeyMinus))
	c.fit = newCommand("Fit to the window", func() { w.easel.look((*viewport).fit) }, bare(fyne.KeyF), ctrl(fyne.Key0))
	c.actualSize = newCommand("Zoom to 100%", func() { w.easel.zoomTo(1) }, bare(fyne.KeyZ), ctrl(fyne.Key1))

	pick := func(name, choice string) *command {
		return newCommand(name, func() {
			w.app.Preferences().SetString(prefTheme, choice)
			w.app.Settings().SetTheme(newTheme(choice))
		}).tickedIf(func() bool { return w.app.Preferences().String(prefTheme) == choice })
	}
	c.systemTheme, c.lightTheme, c.darkTheme = pick("System theme", themeSystem), pick("Light theme", themeLight), pick("Dark theme", themeDark)
}

func (w *window) defineInspectorCommands() {
	c := &w.commands
	c.inspect = newCommand("β inspector", func() { w.inspector.toggle() }, bare(fyne.KeyI)).
		tickedIf(func() bool { return w.inspector.isOpen() })
	c.unsure = newCommand("Where is it unsure?", w.toggleUnsure, bare(fyne.KeyU)).
		when(func() bool { return w.hasStages() || w.style.View == overlay.Unsure }).
		tickedIf(func() bool { return w.style.View == overlay.Unsure })
	c.play = newCommand("Play or pause", func() { w.inspector.togglePlay() }, bare(fyne.KeyK)).when(w.hasStages)
	c.warmer = newCommand("Previous stage", func() { w.inspector.step(-1) }, bare(fyne.KeyLeft), bare(fyne.KeyComma)).when(w.hasStages)
	c.colder = newCommand("Next stage", func() { w.inspector.step(1) }, bare(fyne.KeyRight), bare(fyne.KeyPeriod)).when(w.hasStages)

	pick := func(name string, v overlay.View) *command {
		view := w.viewCommand(name, v).when(w.hasStages)
		view.run = func() { w.inspector.showAs(v) }
		return view
	}
	c.blend, c.heat, c.entropy = pick("Blend", overlay.Blend), pick("Heat map", overlay.Heat), pick("Entropy", overlay.Entropy)
	c.gif = newCommand("Export stages as GIF…", w.askExportGIF).when(w.hasStages)
	c.csv = newCommand("Export curves as CSV…", w.askExportCSV).when(w.hasStages)
}

// ready reports whether the window takes commands.
func (w *window) ready() bool { return w.prompt == nil && !w.tasks.blocking() }

// do runs a command if it can be run now.
func (w *window) do(c *command) {
	if !w.ready() {
		return
	}
	w.easel.finish()
	if c.isEnabled() {
		c.run()
		w.refresh()
	}
}
