package ui

import (
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2/theme"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/easel"
	"github.com/kerf-cut/kerf/ui/internal/inspector"
	"github.com/kerf-cut/kerf/ui/internal/panel"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// refresh brings everything that is shown in line with the window's state.
func (w *window) refresh() {
	if document.IndexOf(w.work.Doc.Current().Labels, w.hand.Label) < 0 {
		w.hand.Label = w.labels.firstObject()
	}
	if title := w.title(); title != w.win.Title() {
		w.win.SetTitle(title)
	}
	w.buttons.Sync()
	if !w.work.Doc.Drafting() { // no menu can be opened during a drag
		w.menuBar.refresh(recentFiles{w.app.Preferences()}.List())
	}
	w.refreshSidebar()
	w.inspector.Refresh(w.work.Doc.Current().Labels)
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
	state := panel.SidebarState{
		Project: w.work.Doc.Current(), Folder: w.work.Folder, Entry: w.work.Entry,
		Label: w.hand.Label, Diameter: w.hand.Diameter, Opacity: w.viewing.style.Opacity,
	}
	if w.work.Result() != nil {
		state.Areas = w.work.Outcome.Areas
	}
	w.sidebar.Display(state)
}

func (w *window) scene() overlay.Scene {
	return w.viewing.scene(w.work, w.inspector.Stage(), w.hand.Label)
}

func (w *window) refreshEasel() {
	p, h := w.work.Doc.Current(), w.hand
	if w.viewing.holdPan {
		h.Tool = easel.Pan
	}
	scene := w.scene()
	box := p.Marks.Box
	if scene.Marks == nil && (!h.Tool.Traits().EditsBox || w.viewing.holdPhoto) {
		box = nil
	}
	w.easel.Display(scene, box, h)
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
	if pointing {
		figures = append(figures, fmt.Sprintf("%d, %d", pixel.X, pixel.Y))
	}
	size := w.easel.View.Picture
	figures = append(figures, fmt.Sprintf("%d × %d px", size.X, size.Y), fmt.Sprintf("%.0f%%", 100*w.easel.View.Zoom()))
	switch r := w.work.Result(); {
	case w.work.Arrival != nil:
		figures = append(figures, words.Count(w.work.Arrival.Nodes, "node"), fmt.Sprintf("annealing, β = %.3g", w.work.Arrival.Beta))
	case w.work.Solver.Busy() && w.work.HasMarks() && !w.work.Doc.Drafting():
		figures = append(figures, "solving…")
	case r != nil:
		figures = append(figures, words.Count(r.Nodes, "node"), "solved in "+words.Duration(w.work.Outcome.Took))
	}
	w.status.Figures.Set(strings.Join(figures, "  ·  "))
}

func (w *window) refreshHint() {
	if o := w.work.Outcome; o != nil && o.Err != nil && !errors.Is(o.Err, segment.ErrNoMarks) {
		w.hint.SetColored(words.Sentence(o.Err), theme.ColorNameError)
	} else {
		w.hint.SetColored(w.advice(), theme.ColorNameForeground)
	}
}

// advice says what to do next.
func (w *window) advice() string {
	p := w.work.Doc.Current()
	name := "“" + words.Shortened(p.Labels.Get(w.hand.Label).Name, 24) + "”"
	switch view := w.viewing.style.View; {
	case !w.work.HasPicture():
		return "Open a picture, a project or a folder, or drop one on the window."
	case view == overlay.Unsure && w.work.HasStages():
		return "The glowing regions hardened last. A stroke helps most there."
	case view == overlay.Blend && w.work.HasStages():
		return "The labels’ colours, mixed by p. Point at a pixel to read its p(j|i)."
	case view == overlay.Heat && w.work.HasStages():
		return "The probability of " + name + ". Pick a label to see its map."
	case view == overlay.Entropy && w.work.HasStages():
		return "The entropy of p: bright where labels are tied, dark where one has won."
	}
	return w.hand.Tool.Advice(easel.Situation{Marks: p.Marks, Label: w.hand.Label, LabelName: name})
}
