package ui

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/measure"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/easel"
	"github.com/kerf-cut/kerf/ui/internal/session"
)

type commands struct {
	open, openFolder, openFrames, sample       *control.Command
	save, saveAs, saveMask, export, quit       *control.Command
	loadMask, loadGrabCut, loadScribbles, snap *control.Command
	previous, next, empty, score               *control.Command
	exportSet, writeBack, cutAll               *control.Command

	copy, paste, channels, measure                *control.Command
	backings                                      []*control.Command
	undo, redo, clear                             *control.Command
	tools                                         []*control.Command // one for each of easel.Tools
	smaller, larger                               *control.Command
	model                                         modelCommands
	objects                                       objectCommands
	shape                                         shapeCommands
	mergeClass, classUp, classDown, importClasses *control.Command
	names, adjust                                 *control.Command
	addClass, editClass, deleteClass              *control.Command
	overlay, outline, cutout, mask                *control.Command
	nextView, byObject                            *control.Command
	zoomIn, zoomOut, fit, actualSize              *control.Command
	systemTheme, lightTheme, darkTheme            *control.Command

	inspect, unsure, overlap *control.Command
	keys, about              *control.Command
}

// defineCommands defines all but the view's commands, which the status bar needs sooner.
func (w *window) defineCommands() {
	w.defineFileCommands()
	w.defineEditCommands()
	w.defineObjectCommands()
	w.defineShapeCommands()
	w.defineModelCommands()
	w.defineInspectorCommands()
	w.commands.keys = control.NewCommand("Keys and mouse", func() { w.dialogs.ShowKeys(w.menus(), keyHoldPhoto) }, bare(fyne.KeyF1))
	w.commands.about = control.NewCommand("About Kerf", w.dialogs.ShowAbout)
}

func (w *window) defineFileCommands() {
	c := &w.commands
	c.open = control.NewCommand("Open…", w.work.Open.AskOpen, ctrl(fyne.KeyO))
	c.openFolder = control.NewCommand("Open folder or data set…", func() { w.work.Open.AskOpenFolder(session.AsPictures) }, ctrlShift(fyne.KeyO))
	c.openFrames = control.NewCommand("Open folder as a sequence…", func() { w.work.Open.AskOpenFolder(session.AsSequence) })
	c.sample = control.NewCommand("Open the sample picture", w.work.Open.SwitchToSample)
	c.save = control.NewCommand("Save project", func() { w.work.Source.Save(nil) }, ctrl(fyne.KeyS)).When(w.work.HasPicture)
	c.saveAs = control.NewCommand("Save project as…", func() { w.work.SaveAs(nil) }, ctrlShift(fyne.KeyS)).When(w.work.HasFile)
	c.saveMask = control.NewCommand("Save mask…", func() { w.askExport(format.Default) }, ctrl(fyne.KeyM)).When(w.work.HasObjects)
	c.export = control.NewCommand("Export this picture…", w.exportPicture, ctrl(fyne.KeyE)).When(w.work.HasObjects)
	c.exportSet = control.NewCommand("Export as a data set…", func() { w.askDataSet() }, ctrlShift(fyne.KeyE)).
		When(func() bool { return w.work.IsFolder() || w.work.HasObjects() })
	c.writeBack = control.NewCommand("Save into the data set’s own files…", func() { w.work.Folder().AskWriteBack() }).When(w.work.IsDataSet)
	c.cutAll = control.NewCommand("Cut the boxes of every picture", func() { w.work.Folder().CutAll() }).When(w.work.IsDataSet)
	c.score = control.NewCommand("Score against the truth…", func() { w.work.Folder().AskScore() }).When(func() bool { return w.work.IsFolder() })
	isEmpty := func() bool { return w.work.Doc.Current().Empty }
	c.empty = control.NewCommand("Done: no object here", func() {
		if w.work.Commit(document.SetEmpty(!isEmpty())); isEmpty() && w.work.Folder().Neighbour(1) >= 0 {
			w.work.Folder().Step(1)
		} else {
			w.work.Source.Save(nil)
		}
	}, ctrl(fyne.KeyD)).When(func() bool { return w.work.IsFolder() && !w.work.HasObjects() }).TickedIf(isEmpty)
	c.quit = control.NewCommand("Quit", w.quit, ctrl(fyne.KeyQ))

	c.loadMask = control.NewCommand("Load mask…", func() { w.work.Files.AskMask(false) }, ctrl(fyne.KeyL)).When(w.work.HasPicture)
	c.loadGrabCut = control.NewCommand("Load OpenCV GrabCut mask…", func() { w.work.Files.AskMask(true) }).When(w.work.HasPicture)
	c.loadScribbles = control.NewCommand("Load scribbles…", w.work.Files.AskScribbles).When(w.work.HasPicture)

	step := func(name string, by int, keys ...control.Key) *control.Command {
		return control.NewCommand(name, func() { w.work.Folder().Step(by) }, keys...).
			When(func() bool { return w.work.IsFolder() && w.work.Folder().Neighbour(by) >= 0 })
	}
	c.previous = step("Previous picture", -1, bare(fyne.KeyA), bare(fyne.KeyPageUp))
	c.next = step("Next picture", 1, bare(fyne.KeyD), bare(fyne.KeyPageDown))
}

func (w *window) defineEditCommands() {
	c := &w.commands
	c.undo = control.NewCommand("Undo", func() {
		if !w.easel.Answer(fyne.KeyBackspace) { // a polygon's last corner comes first
			w.work.Undo()
		}
	}, keyUndo).When(func() bool { return w.work.CanUndo() || w.easel.Pending() })
	c.redo = control.NewCommand("Redo", w.work.Redo, ctrl(fyne.KeyY), ctrlShift(fyne.KeyZ)).
		When(func() bool { return w.work.Doc.NextRedo() != "" })
	c.copy = control.NewCommand("Copy the cut-out", w.work.Files.Copy, ctrl(fyne.KeyC)).When(w.work.HasObjects)
	c.paste = control.NewCommand("Paste a picture", w.work.Files.Paste, ctrl(fyne.KeyV))
	c.channels = control.NewCommand("Channels, range and slices…", func() {
		w.dialogs.AskView(w.work.Doc.Current().View, w.work.Picture.Ranges, w.work.Picture.Layout, !w.work.IsSequence(), w.work.SetView)
	}).When(w.work.CanSetView)
	c.measure = control.NewCommand("Measure…", func() {
		w.work.Files.Measure(func(t *measure.Table) { w.dialogs.ShowMeasurements(t, func() { w.work.Files.AskExportTable(t) }) })
	}, ctrlShift(fyne.KeyM)).When(func() bool { return w.work.HasObjects() || w.work.HasKeys() })
	c.clear = control.NewCommand("Clear the picture", func() { w.work.Commit(document.Clear()) }, ctrl(fyne.KeyDelete)).When(w.work.HasWork)
	snapped := func() bool {
		return slices.ContainsFunc(w.work.Doc.Current().Objects, func(o *project.Object) bool { return o.Snap })
	}
	c.snap = control.NewCommand("Snap mask edges to the photo", func() {
		if w.work.CanSnap() {
			w.work.Commit(document.SetSnap(!snapped()))
		} else {
			w.status.Say("Snap is for masks that were loaded from a file. What Kerf has cut follows the edges already.")
		}
	}, bare(fyne.KeyS)).When(w.work.HasPicture).TickedIf(snapped)

	for _, t := range easel.Tools {
		traits := t.Traits()
		pick := control.NewCommand(traits.Name, func() { w.options.Tool, w.options.Against = t, false }, bare(traits.Key))
		c.tools = append(c.tools, pick.TickedIf(func() bool { return w.options.Tool == t }))
	}
	c.smaller = control.NewCommand("Smaller brush", func() { w.options.GrowBrush(-1) }, bare(fyne.KeyLeftBracket), bare(fyne.KeyComma))
	c.larger = control.NewCommand("Larger brush", func() { w.options.GrowBrush(1) }, bare(fyne.KeyRightBracket), bare(fyne.KeyPeriod), bare(fyne.KeySemicolon))

	c.addClass = control.NewCommand("Add a class…", w.classes.add, bare(fyne.KeyN)).When(w.work.HasPicture)
	c.editClass = control.NewCommand("Rename or recolour…", func() { w.classes.edit(w.options.Class) }, bare(fyne.KeyF2)).When(w.work.HasPicture)
	c.deleteClass = control.NewCommand("Delete the class", func() { w.work.Source.DeleteClass(w.options.Class) }).
		When(func() bool { return w.classes.canRemove(w.options.Class) })
	c.mergeClass = control.NewCommand("Merge the class into…", func() { w.classes.merge(w.options.Class) }).When(c.deleteClass.IsEnabled)
	c.classUp = control.NewCommand("Move the class up", func() { w.classes.move(w.options.Class, -1) }).When(w.work.HasPicture)
	c.classDown = control.NewCommand("Move the class down", func() { w.classes.move(w.options.Class, 1) }).When(w.work.HasPicture)
	c.importClasses = control.NewCommand("Import a list of classes…", func() { w.work.Files.AskClassList(w.classes.placeholderUsed(nil)) }).When(w.work.HasPicture)
}

func (w *window) defineViewCommands() {
	c := &w.commands
	pick := func(name string, v overlay.View) *control.Command {
		return control.NewCommand(name, func() { w.viewing.set(v) }).TickedIf(func() bool { return w.viewing.style.View == v })
	}
	c.overlay, c.outline = pick("Overlay", overlay.Overlay), pick("Outline", overlay.Outline)
	c.cutout, c.mask = pick("Cut-out", overlay.Cutout), pick("Mask", overlay.Mask)
	backing := func(name string, rgba uint32) *control.Command {
		return control.NewCommand("Cut-out on "+name, func() {
			w.viewing.style.Backing = control.RGBA(rgba)
			w.viewing.set(overlay.Cutout)
		}).TickedIf(func() bool { return w.viewing.style.Backing == control.RGBA(rgba) })
	}
	c.backings = []*control.Command{backing("a chequerboard", 0), backing("white", 0xffffffff), backing("black", 0x000000ff),
		control.NewCommand("Cut-out on another colour…", func() {
			w.dialogs.AskBackdrop(func(c color.NRGBA) { w.viewing.style.Backing = c; w.viewing.set(overlay.Cutout) })
		})}
	c.names = control.NewCommand("Names on the picture", func() { w.easel.Named = !w.easel.Named }, ctrl(fyne.KeyT)).TickedIf(func() bool { return w.easel.Named })
	c.adjust = control.NewCommand("Brightness, contrast and opacity, or a cut-out’s edge", func() { *w.viewing.adjusting() = !*w.viewing.adjusting() }, ctrl(fyne.KeyB)).
		TickedIf(func() bool { return *w.viewing.adjusting() })
	c.nextView = control.NewCommand("Next view", w.viewing.next, bare(fyne.KeyV))
	c.byObject = control.NewCommand("A colour for each object", func() { w.viewing.byObject = !w.viewing.byObject }, bare(fyne.KeyT)).
		TickedIf(func() bool { return w.viewing.byObject })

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
	c.overlap = control.NewCommand("Show the cut with its neighbour", func() { w.viewing.overlap = !w.viewing.overlap }, ctrl(fyne.KeyJ)).
		When(func() bool { return w.inspector.IsOpen() && w.work.Rival() != nil }).TickedIf(func() bool { return w.viewing.overlap })
	c.unsure = control.NewCommand("Where is it unsure?", w.viewing.toggleUnsure, bare(fyne.KeyU)).
		When(func() bool { return w.work.Explained() != nil || w.viewing.style.View == overlay.Unsure }).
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
