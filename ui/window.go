package ui

import (
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/autosave"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
)

// Keys of the stored preferences.
const (
	prefRecent = "recent"
	prefTheme  = "theme"
)

// patience is how long a solve takes before it is noticed, and shows its stages.
const patience = 200 * time.Millisecond

type window struct {
	app      fyne.App
	win      fyne.Window
	post     func(func()) // runs a function on the interface's goroutine
	stateDir string

	picture picture // zero until one is open
	doc     *document.Document
	folder  *folder.Folder // nil unless the picture is one of a folder
	entry   int            // the picture's place in the folder

	solver  live.Solver
	outcome *live.Outcome  // nil until the picture has been solved
	arrival *segment.Stage // the newest stage of a slow solve
	keeper  *autosave.Keeper
	tasks   taskQueue

	brush      brush
	style      overlay.Style
	maskView   overlay.View // to return to from a view of the annealing
	holdPan    bool
	holdPhoto  bool
	lastFormat format.Format
	lastDir    string // of the last export
	prompt     *prompt

	commands  commands
	menuState string
	chips     []*chip
	easel     *easel
	hint      *text
	sidebar   *sidebar
	inspector *inspector
	probe     *probe
	status    *statusBar
}

func newWindow(app fyne.App, stateDir string, post func(func())) *window {
	app.Settings().SetTheme(newTheme(app.Preferences().String(prefTheme)))
	w := &window{
		app: app, win: app.NewWindow("Kerf"), post: post, stateDir: stateDir,
		doc:   document.New(&project.Project{Labels: document.StartingLabels()}, ""),
		brush: brush{label: 1, diameter: 8},
		style: overlay.DefaultStyle(), lastFormat: format.Default,
	}
	w.solver = live.Solver{Post: post, Patience: patience, OnStage: w.onStage, OnOutcome: w.onOutcome}
	w.defineCommands()

	w.easel = newEasel()
	w.easel.CanEdit, w.easel.OnLook = w.canEdit, w.refreshReadings
	w.easel.OnDraft, w.easel.OnCommit = w.draft, w.commit
	w.hint = newText("").shrinking()
	w.status = newStatusBar(row(0, w.chip(w.commands.fit, "Fit", nil), w.chip(w.commands.actualSize, "100%", nil)))
	w.probe = newProbe()
	w.sidebar = newSidebar(w)
	w.inspector = newInspector(w)

	w.win.SetPadded(false)
	w.win.SetContent(w.layOut())
	w.win.SetCloseIntercept(w.quit)
	w.win.SetOnDropped(func(_ fyne.Position, files []fyne.URI) { w.onDropped(files) })
	w.listenToKeys()
	w.refresh()
	return w
}

func (w *window) layOut() fyne.CanvasObject {
	line := func() fyne.CanvasObject { return widget.NewSeparator() }
	stage := container.NewClip(container.NewStack(w.easel, w.probe.content))
	w.inspector.parent = docked(nil, w.inspector.content, docked(nil, nil, nil, line(), w.newToolRail()), nil,
		docked(column(0, inset(5, 10, w.hint), line()), nil, nil, nil, atLeastSize(w.easel.MinSize(), stage)))
	return docked(column(0, w.newToolbar(), line()), column(0, line(), w.status.content),
		nil, docked(nil, nil, line(), nil, w.sidebar.content), w.inspector.parent)
}

// start offers any work that a crash left behind, and otherwise opens path.
func (w *window) start(path string) {
	warn := func(err error) { w.status.warn("Autosave is failing: " + err.Error()) }
	keeper, err := autosave.Start(w.autosaveDir(), func(err error) { w.post(func() { warn(err) }) })
	if err != nil {
		w.showError("Autosave is off", err)
	}
	w.keeper = keeper
	w.offerRecovery(func() {
		if path == "" {
			w.openSample()
		} else {
			w.openPath(path)
		}
	})
}

func (w *window) quit() {
	for w.prompt != nil {
		w.prompt.close()
	}
	w.easel.finish()
	w.afterTasks(func() {
		w.leave(func() {
			w.doc.SetSaved(w.doc.Committed()) // saved, or given up
			w.autosave()
			w.win.Close()
		})
	})
}

// shutDown runs after the interface has stopped, also when a signal stopped it.
// Unsaved work then stays in the autosave.
func (w *window) shutDown() {
	w.solver.Stop()
	if w.keeper != nil {
		if err := w.keeper.Close(); err != nil {
			fyne.LogError("The last autosave failed", err)
		}
	}
}

// refresh brings everything that is shown in line with the window's state.
func (w *window) refresh() {
	if document.IndexOf(w.doc.Current().Labels, w.brush.label) < 0 {
		w.brush.label = w.firstObject()
	}
	if title := w.title(); title != w.win.Title() {
		w.win.SetTitle(title)
	}
	for _, c := range w.chips {
		c.sync()
	}
	w.refreshMenu()
	w.sidebar.refresh()
	w.inspector.refresh()
	w.refreshHint()
	w.refreshEasel()
}

func (w *window) refreshEasel() {
	p, b := w.doc.Current(), w.brush
	if w.holdPan {
		b.tool = toolPan
	}
	scene := w.scene()
	box := p.Marks.Box
	if scene.Marks == nil && (b.tool != toolBox || w.holdPhoto) {
		box = nil
	}
	w.easel.show(scene, box, b)
	w.refreshReadings()
}

func (w *window) title() string {
	if !w.hasPicture() {
		return "Kerf"
	}
	name := filepath.Base(w.doc.Current().Picture)
	if w.doc.Path != "" && w.folder == nil {
		name = filepath.Base(w.doc.Path)
	}
	if w.doc.Dirty() {
		name = "*" + name
	}
	return name + " - Kerf"
}
