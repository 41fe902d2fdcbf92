package ui

import (
	"fmt"
	"slices"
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
	if classes := w.work.Doc.Current().Classes; classes.Index(w.options.Class) < 0 {
		w.options.Class = classes[0].ID
	}
	w.work.Explain(w.inspector.IsOpen() || w.viewing.style.View == overlay.Unsure, w.inspector.IsOpen() && w.viewing.overlap)
	if title := w.title(); title != w.win.Title() {
		w.win.SetTitle(title)
	}
	w.buttons.Sync()
	if !w.work.Doc.Drafting() { // no menu can be opened during a drag
		w.menuBar.refresh(recentFiles{w.app.Preferences()}.List())
	}
	w.refreshModel()
	w.refreshLearning()
	w.adjustments.Display(*w.viewing.adjusting())
	w.refreshSidebar()
	if w.timeline.Refresh() {
		w.desk.Refresh()
	}
	labels, _ := w.work.Labels()
	w.inspector.Refresh(labels, w.solvedArea(), w.whyNoStages())
	w.refreshHint()
	w.refreshEasel()
}

func (w *window) title() string {
	switch {
	case !w.work.HasPicture():
		return "Kerf"
	case w.work.Doc.Dirty():
		return "*" + w.work.Source.Name() + " - Kerf"
	}
	return w.work.Source.Name() + " - Kerf"
}

// solvedArea names what the masses of the solve that is shown are shares of.
func (w *window) solvedArea() string {
	if o := w.work.Explained(); o != nil && !o.Given && !o.Box.Empty() && w.work.ShownRival() == nil {
		return "box"
	}
	return "area solved"
}

func (w *window) subject() easel.Subject {
	o := w.work.Object()
	return easel.Subject{Project: w.work.Doc.Current(), Selected: o, Outline: func() project.Outline { return w.work.Shapes.Outline(o) }}
}

func (w *window) scene() overlay.Scene {
	return w.viewing.scene(w.work, w.inspector.Stage(), w.options)
}

func (w *window) refreshEasel() {
	h := w.options
	if w.viewing.holdPan {
		h.Tool = easel.Pan
	}
	scene := w.scene()
	framed := scene.Marks != nil || h.Tool.Traits().EditsBox && !w.viewing.holdPhoto
	w.easel.Bar.Scale = w.work.Picture.Scale
	w.easel.Display(scene, w.subject(), framed, h)
	w.onLook()
}

// onLook follows the pointer and the viewport.
func (w *window) onLook() {
	if c := w.easel.Aim(); c.Cuts && w.ready() {
		w.work.Preview.Follow(c.At, c.Change)
	} else if !w.easel.Pressed() && w.work.Preview.Clear() {
		w.refreshHint()
		w.refreshEasel()
	}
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
		figures = append(figures, fmt.Sprintf("%s #%d, %s px", words.Shortened(name, 20), o.ID, words.Number(o.Mask.Area())))
	}
	if pointing {
		figures = append(figures, fmt.Sprintf("%d, %d", pixel.X, pixel.Y))
	}
	size := w.easel.View.Picture
	figures = append(figures, fmt.Sprintf("%d × %d px", size.X, size.Y), fmt.Sprintf("%.0f%%", 100*w.easel.View.Zoom()))
	switch a := w.work.Answer(); {
	case w.work.Arrival != nil:
		figures = append(figures, words.Count(w.work.Arrival.Nodes, "node"), fmt.Sprintf("annealing, β = %.3g", w.work.Arrival.Beta))
	case w.work.IsPropagated() && w.work.HasStages():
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
	} else if a != nil && a.Result != nil && len(a.Result.Warnings) > 0 && !w.work.Explained().Due && !w.options.Tool.Traits().Exact {
		w.hint.Text.SetColored(words.AsSentence(a.Result.Warnings[0]), theme.ColorNameWarning)
	} else {
		w.hint.Text.SetColored(w.advice(), theme.ColorNameForeground)
	}
	state := panel.HintState{CanSnap: w.work.CanSnap()}
	if w.options.Tool.Traits().HasSize() {
		state.Diameter = w.options.Diameter
	}
	if o := w.work.Object(); o != nil {
		state.Selected, state.Color = w.work.Doc.Current().Look(o)
		if state.Selected = fmt.Sprintf("%s #%d", words.Shortened(state.Selected, 20), o.ID); w.options.Tool == easel.Vertices {
			state.Vertices = len(slices.Concat(w.work.Shapes.Outline(o).Polygons...))
		}
	}
	w.hint.Display(state)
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
	case w.work.Doc.Current().Empty:
		return "This picture is done, as one with no object. Drag a box if it has one after all."
	case w.options.Tool == easel.Box && w.timeline.Advice() != "":
		return w.timeline.Advice()
	case w.options.Tool == easel.Box && w.work.HasChoices():
		return "Press / for a part or the whole. " + w.options.Tool.Advice(easel.Situation{Subject: w.subject(), Options: w.options})
	}
	return w.options.Tool.Advice(easel.Situation{Subject: w.subject(), Options: w.options, Pending: w.easel.Pending()})
}

// whyNoStages is empty where the tool's advice will do.
func (w *window) whyNoStages() string {
	switch o, e := w.work.Explained(), &w.work.Explainer; {
	case e.Err != nil:
		return words.Sentence(e.Err)
	case e.Working():
		return "Solving this again, to show its stages…"
	case w.work.IsPropagated():
		return "No object is near this frame, so it needed no solve."
	case w.work.IsSequence() && !w.work.Doc.Current().IsKey():
		return "This frame has no masks yet, and so no solve."
	case o == nil && w.work.HasObjects():
		return "Select an object to see its solve."
	case o != nil && !o.Due && !o.IsCut():
		return "Its mask stands as it was given, so it has no solve."
	}
	return ""
}
