package ui

import (
	"image"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/dialog"
	"github.com/kerf-cut/kerf/ui/internal/easel"
	"github.com/kerf-cut/kerf/ui/internal/inspector"
	"github.com/kerf-cut/kerf/ui/internal/panel"
	"github.com/kerf-cut/kerf/ui/internal/session"
	"github.com/kerf-cut/kerf/ui/internal/timeline"
)

// brushShare is the brush's starting diameter as a share of the picture's longer side.
const brushShare = 1.0 / 80

type window struct {
	app fyne.App
	win fyne.Window

	work                      *session.Session
	options                   easel.ToolOptions
	viewing                   viewing
	classes                   classing
	learning                  learning
	altGr                     bool // the right Alt key is down
	shifted                   bool // a Shift key is down
	lastFormat, lastSetFormat format.Format

	commands    commands
	buttons     control.Dispatcher
	menuBar     menuBar
	level       *control.Chip // names that of the model
	dialogs     *dialog.Stack
	easel       *easel.Easel
	hint        *panel.HintBar
	adjustments *panel.Adjustments
	sidebar     *panel.Sidebar
	inspector   *inspector.Inspector
	probe       *inspector.Probe
	timeline    *timeline.Timeline
	status      *panel.StatusBar
	desk        *fyne.Container // the tools, the easel, the timeline and the inspector
}

// newWindow takes post, which runs a function on the interface's goroutine.
func newWindow(app fyne.App, stateDir string, clipboard session.Clipboard, post func(func())) *window {
	app.Settings().SetTheme(control.NewTheme(app.Preferences().String(prefTheme)))
	w := &window{
		app: app, win: app.NewWindow("Kerf"), probe: inspector.NewProbe(),
		options: easel.ToolOptions{Tool: easel.Box, Diameter: 8},
		viewing: viewing{style: overlay.DefaultStyle(), adjustsEdge: true}, lastFormat: format.Default,
	}
	w.buttons = control.Dispatcher{OnCommand: w.do, OnTip: func(tip string) { w.status.Tip(tip) }}
	w.easel = easel.New()
	w.defineViewCommands()
	w.status = panel.NewStatusBar(control.Row(0, w.buttons.Chip(w.commands.fit, "Fit", nil), w.buttons.Chip(w.commands.actualSize, "100%", nil)))
	w.wireSession(stateDir, clipboard, post)
	w.wireInspector(post)
	w.timeline = timeline.New(w.work, &w.buttons, w.status.Say)
	w.classes = classing{work: w.work, options: &w.options, dialogs: w.dialogs}
	w.defineCommands()
	w.wireSidebar()
	w.wireLearning()
	w.wireEasel()
	w.menuBar = menuBar{win: w.win, menus: w.menus(), quit: w.commands.quit, beforeRecent: w.commands.openFrames,
		do: w.do, open: w.work.Open.SwitchTo, inDialog: w.dialogs.IsOpen}

	w.win.SetPadded(false)
	w.win.SetContent(w.layOut())
	w.win.SetCloseIntercept(w.quit)
	w.win.SetOnDropped(func(_ fyne.Position, files []fyne.URI) { w.onDropped(files) })
	w.listenToKeys(post)
	w.refresh()
	return w
}

// wireSession makes the session, and the dialogs through which it asks.
func (w *window) wireSession(stateDir string, clipboard session.Clipboard, post func(func())) {
	w.dialogs = &dialog.Stack{Window: w.win, Post: post, OnAnswered: w.refresh, OnOpen: func() {
		w.easel.Finish()
		w.releaseKeys()
		w.work.Source.Pause()
	}}
	w.work = session.New(session.Links{
		StateDir: stateDir, Post: post, Asker: w.dialogs, Status: w.status, Recent: recentFiles{w.app.Preferences()}, Memory: w.app.Preferences(), Clipboard: clipboard,
		OnChanged: w.refresh, OnProgress: w.refreshEasel, OnOpened: w.onOpened, OnFrame: w.easel.Abandon, OnThumbnail: w.refreshSidebar,
		OnMarksLoaded: func() { w.options.Tool = easel.Stroke },
		OnReview:      func(o *project.Object) { w.easel.Reveal(o.Frame()) },
	})
	w.dialogs.WorkingDir, w.dialogs.CheckWrite = func() string { return w.work.Source.Dir() }, w.work.CheckWrite
}

func (w *window) wireInspector(post func(func())) {
	w.inspector = inspector.New(inspector.Links{
		Stages: w.work.Stages, View: func() overlay.View { return w.viewing.style.View }, Post: post,
		OnNextSource: func() { w.viewing.style.Source++ },
		OnView:       w.viewing.set, OnStage: w.refresh, OnExportGIF: w.work.Files.AskExportGIF, OnExportCSV: w.work.Files.AskExportCSV,
		OnToggled: func(open bool) {
			w.desk.Refresh()
			if !open && inspector.IsStageView(w.viewing.style.View) {
				w.viewing.backToMask()
			}
		},
	}, &w.buttons)
}

// wireEasel also makes the bars that lie round it and over it.
func (w *window) wireEasel() {
	c, work := &w.commands, w.work
	w.easel.CanEdit = func() bool {
		work.Source.Pause() // a mark is for the frame that it is begun on
		return work.CanEdit()
	}
	w.easel.OnLook, w.easel.Chosen = w.onLook, work.Preview.Chosen
	w.easel.OnDraft, w.easel.OnCommit = work.Draft, work.Commit
	w.easel.OnSelect, w.easel.OnToggle = work.Select, work.Toggle

	w.hint = panel.NewHintBar(&w.buttons, panel.HintCommands{Class: c.objects.class, Snap: c.snap, Adjust: c.adjust}, easel.MinDiameter, easel.MaxDiameter)
	w.hint.OnDiameter = func(d float64) { w.options.SetDiameter(d); w.refresh() }
	w.hint.OnSimplify = func(tolerance float64, final bool) {
		if work.Object() == nil {
			return
		} else if change := work.Shapes.Simplified(tolerance); final {
			work.Commit(change)
		} else {
			work.Draft(change)
			w.refreshHint()
		}
	}
	w.adjustments = panel.NewAdjustments(&w.viewing.style, &work.Edge, w.buttons.Chip(c.backings[3], "Other…", nil))
	w.adjustments.OnChanged = w.refresh
}

// onOpened readies the hand and the easel for a new picture. Within a folder
// the class and the tool stay, and so does the brush's share of the picture.
func (w *window) onOpened(neighbour image.Point) {
	size, share := w.work.Doc.Current().Size, brushShare
	if neighbour != (image.Point{}) {
		share = w.options.Diameter / float64(max(neighbour.X, neighbour.Y))
	} else {
		w.options.Class, w.options.Tool = w.work.Doc.Current().Classes[0].ID, easel.Box
	}
	w.options.SetDiameter(float64(max(size.X, size.Y)) * share)
	w.options.Against, w.viewing.sheet = false, overlay.NewSheet(size)
	if !w.inspector.IsOpen() {
		w.viewing.backToMask()
	}
	w.easel.SetPicture(size)
}

func (w *window) onDropped(files []fyne.URI) {
	if len(files) > 0 && w.ready() {
		w.work.Open.Drop(dialog.LocalPath(files[0]))
	}
}

func (w *window) quit() {
	w.dialogs.CloseAll()
	w.easel.Finish()
	size := w.win.Canvas().Size()
	w.app.Preferences().SetFloatList(prefSize, []float64{float64(size.Width), float64(size.Height)})
	w.work.Quit(w.win.Close)
}
