package ui

import (
	"fmt"
	"image/color"
	"strings"

	"fyne.io/fyne/v2/theme"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/ui/internal/easel"
	"github.com/kerf-cut/kerf/ui/internal/inspector"
	"github.com/kerf-cut/kerf/ui/internal/panel"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// refresh brings everything that is shown in line with the window's state.
func (w *window) refresh() {
	if classes := w.work.Doc.Current().Classes; classes.Index(w.hand.Class) < 0 {
		w.hand.Class = classes[0].ID
	}
	w.work.Explain(w.inspector.IsOpen() || w.viewing.style.View == overlay.Unsure)
	if title := w.title(); title != w.win.Title() {
		w.win.SetTitle(title)
	}
	w.buttons.Sync()
	if !w.work.Doc.Drafting() { // no menu can be opened during a drag
		w.menuBar.refresh(recentFiles{w.app.Preferences()}.List())
	}
	w.refreshNotice()
	w.refreshSidebar()
	if w.timeline.Refresh() {
		w.desk.Refresh()
	}
	w.inspector.Refresh(w.work.Labels(), w.solvedArea(), w.whyNoStages())
	w.refreshHint()
	w.refreshEasel()
}

func (w *window) title() string {
	switch {
	case !w.work.HasPicture():
		return "Kerf"
	case w.work.Doc.Dirty():
		return "*" + w.work.Name() + " - Kerf"
	}
	return w.work.Name() + " - Kerf"
}

func (w *window) refreshSidebar() {
	work, p := w.work, w.work.Doc.Current()
	w.sidebar.Display(panel.SidebarState{
		Project: p, Class: w.classes.inHand(), Selected: work.Selected, Opacity: w.viewing.style.Opacity, ByDoubt: work.ByDoubt,
		ColorOf: func(o *project.Object) color.NRGBA { return w.viewing.colorOf(p, o) },
		Folder:  work.Folder, Entry: work.Entry, Order: work.Order, Doubts: work.Doubts,
	})
}

// solvedArea names what the masses of the solve that is shown are shares of.
func (w *window) solvedArea() string {
	switch o, m := w.work.Explained(), w.work.Doc.Current().Marks; {
	case w.work.IsCarried():
	case o == nil || o.IsShared() && (m.Box == nil || m.Base != nil):
		return "picture"
	case o.IsShared() || !o.Given && !o.Box.Empty():
		return "box"
	}
	return "area solved"
}

func (w *window) subject() easel.Subject {
	return easel.Subject{Project: w.work.Doc.Current(), Selected: w.work.Object()}
}

func (w *window) scene() overlay.Scene {
	return w.viewing.scene(w.work, w.inspector.Stage(), w.hand)
}

func (w *window) refreshEasel() {
	h := w.hand
	if w.viewing.holdPan {
		h.Tool = easel.Pan
	}
	scene := w.scene()
	framed := scene.Marks != nil || h.Tool.Traits().EditsBox && !w.viewing.holdPhoto
	w.easel.Display(scene, w.subject(), framed, h)
	w.refreshReadings()
}

// refreshReadings updates what depends on the pointer and the viewport.
func (w *window) refreshReadings() {
	pixel, pointing := w.easel.PointedPixel()
	w.probe.Display(inspector.Sight{Size: w.easel.Size(), Scene: w.easel.Scene, Pointer: w.easel.Pointer, Pixel: pixel, Pointing: pointing})
	if !w.work.HasPicture() {
		return
	}
	var figures []string
	if o := w.easel.Pointed(); o != nil {
		name, _ := w.work.Doc.Current().Look(o)
		figures = append(figures, fmt.Sprintf("%s #%d", words.Shortened(name, 20), o.ID))
	}
	if pointing {
		figures = append(figures, fmt.Sprintf("%d, %d", pixel.X, pixel.Y))
	}
	size := w.easel.View.Picture
	figures = append(figures, fmt.Sprintf("%d × %d px", size.X, size.Y), fmt.Sprintf("%.0f%%", 100*w.easel.View.Zoom()))
	switch a := w.work.Answer(); {
	case w.work.Arrival != nil:
		figures = append(figures, words.Count(w.work.Arrival.Nodes, "node"), fmt.Sprintf("annealing, β = %.3g", w.work.Arrival.Beta))
	case w.work.IsCarried() && w.work.HasStages():
		figures = append(figures, words.Count(w.work.Result().Nodes, "node"))
	case w.work.Solver.Learning():
		figures = append(figures, "the model is looking…")
	case w.work.Solver.Busy() && !w.work.Doc.Drafting():
		figures = append(figures, "solving…")
	case a != nil && a.Result != nil:
		figures = append(figures, words.Count(a.Result.Nodes, "node"), "solved in "+words.Duration(a.Took))
	}
	w.status.Figures.Set(strings.Join(figures, "  ·  "))
}

func (w *window) refreshHint() {
	if a := w.work.Answer(); a != nil && a.Err != nil {
		w.hint.Text.SetColored(words.Sentence(a.Err), theme.ColorNameError)
	} else if a != nil && a.Result != nil && len(a.Result.Warnings) > 0 && !w.work.Explained().Due && !w.hand.Tool.Traits().Exact {
		w.hint.Text.SetColored(words.AsSentence(a.Result.Warnings[0]), theme.ColorNameWarning)
	} else {
		w.hint.Text.SetColored(w.advice(), theme.ColorNameForeground)
	}
	diameter := 0.0
	if w.hand.Tool.Traits().HasSize() {
		diameter = w.hand.Diameter
	}
	w.hint.Display(diameter, w.work.HasBase())
}

// advice says what to do next.
func (w *window) advice() string {
	switch view := w.viewing.style.View; {
	case !w.work.HasPicture():
		return "Open a picture, a video, a project, a folder or a data set, or drop one on the window."
	case (view == overlay.Unsure || inspector.IsStageView(view)) && !w.work.HasStages() && w.whyNoStages() != "":
		return w.whyNoStages()
	case view == overlay.Unsure && w.work.HasStages():
		return "The glowing regions hardened last. A stroke helps most there."
	case view != overlay.Evidence && inspector.IsStageView(view) && w.inspector.IsOnPixels():
		return "From here only the pixels by the boundary are annealed, so the curves are sums over other nodes."
	case view == overlay.Blend && w.work.HasStages():
		return "The labels’ colours, mixed by p. Point at a pixel to read its p(j|i)."
	case view == overlay.Heat && w.work.HasStages():
		return "The probability of the selected object. Press 0 for the background’s."
	case view == overlay.Evidence && w.work.HasStages():
		return "What one source alone believes. Press J for the next, or point at a pixel to read them all."
	case view == overlay.Entropy && w.work.HasStages():
		return "The entropy of p: bright where labels are tied, dark where one has won."
	case w.hand.Tool == easel.Box && w.timeline.Advice() != "":
		return w.timeline.Advice()
	}
	return w.hand.Tool.Advice(easel.Situation{Subject: w.subject(), Hand: w.hand, Pending: w.easel.Pending()})
}

// whyNoStages is empty where the tool's advice will do.
func (w *window) whyNoStages() string {
	switch r := w.work.Reel; {
	case w.work.IsCarried() && r.Explainer.Err != nil:
		return words.Sentence(r.Explainer.Err)
	case w.work.IsCarried() && r.Explainer.Working():
		return "Carrying the masks to this frame again, to show the stages of its solve…"
	case w.work.IsCarried():
		return "No object is near this frame, so it needed no solve."
	case r != nil && !w.work.Doc.Current().IsKey():
		return "This frame has no masks yet, and so no solve."
	case w.work.Explained() == nil && w.work.HasObjects():
		return "Select an object to see its solve."
	case r != nil && w.work.Explained() != nil && w.work.Explained().Given && !w.work.Solver.Busy():
		return "In this key frame its mask stands as it was given, so it has no solve."
	}
	return ""
}
