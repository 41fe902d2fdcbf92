package ui

import (
	"fmt"
	"math"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/segment"
)

const (
	// playTime is how long a play through all stages takes, were each not
	// limited to longestFrame.
	playTime     = 4 * time.Second
	longestFrame = 350 * time.Millisecond
)

// The inspector steps through the stages of the solve that made the mask.
type inspector struct {
	w       *window
	at      float64 // from 0 to 1 through the stages, so that it outlasts a new solve
	view    overlay.View
	playing *time.Timer // nil while paused

	plotted       []*segment.Stage
	plottedLabels label.Set

	play              *chip
	slider            *slider
	caption           *text
	mass, energy, cut *plot
	plots, empty      fyne.CanvasObject
	content, parent   *fyne.Container
}

func newInspector(w *window) *inspector {
	c := &w.commands
	n := &inspector{w: w, at: 0.2, view: overlay.Blend, slider: newSlider(0, 1, 1), caption: newText("").shrinking()}
	n.play = w.chip(c.play, "", theme.MediaPlayIcon())
	seek := func(index int) { n.pause(); n.goTo(index) }
	n.slider.OnChanged = func(v float64) { seek(int(v)) }
	n.mass, n.energy, n.cut = newPlot("Mass by part", seek), newPlot("Free energy", seek), newPlot("Expected cut", seek)
	n.mass.scale, n.energy.scale = scaleShares, scaleSignedLog

	n.plots = container.NewGridWithColumns(3, newCard(n.mass), newCard(n.energy), newCard(n.cut))
	n.empty = container.NewCenter(newCaption("Draw a box or a stroke, and the stages of its solve appear here."))
	controls := between(n.play, n.slider, row(2, atLeast(118, n.caption), w.segments(c.blend, c.heat, c.entropy),
		w.chip(c.gif, "GIF", nil), w.chip(c.csv, "CSV", nil)))
	n.content = docked(column(0, widget.NewSeparator(), inset(4, 6, controls)), inset(3, 0, row(0)), nil, nil,
		inset(0, 6, atLeastSize(fyne.NewSize(0, plotHeight), container.NewStack(n.plots, n.empty))))
	n.content.Hide()
	return n
}

func (n *inspector) isOpen() bool { return n.content.Visible() }

func (n *inspector) index() int { return int(math.Round(n.at * float64(max(len(n.w.stages())-1, 0)))) }

// stage returns the stage that is chosen, or nil if there is none.
func (n *inspector) stage() *segment.Stage {
	if stages := n.w.stages(); len(stages) > 0 {
		return stages[n.index()]
	}
	return nil
}

func (n *inspector) toggle() {
	if !n.isOpen() {
		n.showAs(n.view)
		return
	}
	n.pause()
	n.content.Hide()
	n.parent.Refresh()
	if isStageView(n.w.style.View) {
		n.w.setView(n.w.maskView)
	}
}

// showAs opens the inspector on one of the views of a stage.
func (n *inspector) showAs(v overlay.View) {
	n.view = v
	n.w.setView(v)
	if setVisible(n.content, true) {
		n.parent.Refresh()
	}
}

func (n *inspector) goTo(index int) {
	if last := len(n.w.stages()) - 1; last > 0 {
		n.at = float64(min(max(index, 0), last)) / float64(last)
	}
	n.showAs(n.view)
	n.w.refresh()
}

func (n *inspector) step(by int) {
	n.pause()
	n.goTo(n.index() + by)
}

func (n *inspector) togglePlay() {
	switch {
	case n.playing != nil:
		n.pause()
	case n.index() == len(n.w.stages())-1:
		n.playFrom(0)
	default:
		n.playFrom(n.index() + 1)
	}
}

func (n *inspector) playFrom(index int) {
	n.playing = nil
	if total := len(n.w.stages()); index < total-1 {
		var timer *time.Timer
		timer = time.AfterFunc(min(playTime/time.Duration(total), longestFrame), func() {
			n.w.post(func() {
				if n.playing == timer {
					n.playFrom(n.index() + 1)
				}
			})
		})
		n.playing = timer
	}
	n.goTo(index)
}

func (n *inspector) pause() {
	if n.playing != nil {
		n.playing.Stop()
		n.playing = nil
	}
}

func (n *inspector) refresh() {
	if !n.isOpen() {
		n.plotted = nil // lets go of an old result
		return
	}
	if !isStageView(n.w.style.View) {
		n.pause()
	}
	if n.playing == nil {
		n.play.setIcon(theme.MediaPlayIcon())
	} else {
		n.play.setIcon(theme.MediaPauseIcon())
	}
	stages, labels := n.w.stages(), n.w.doc.Current().Labels
	setVisible(n.plots, len(stages) > 0)
	setVisible(n.empty, len(stages) == 0)
	if len(stages) == 0 {
		n.caption.set("")
		return
	}
	if !slices.Equal(stages, n.plotted) || !slices.Equal(labels, n.plottedLabels) {
		n.plot(stages, labels)
	}
	index := n.index()
	stage := stages[index]
	n.slider.show(float64(index))
	n.caption.set(fmt.Sprintf("%d/%d   β = %.3g", index+1, len(stages), stage.Beta))
	key := ""
	if slices.ContainsFunc(stages, func(s *segment.Stage) bool { return s.Transition }) {
		key = "▼ transition"
	}
	n.mass.point(index, key)
	n.energy.point(index, compact(stage.FreeEnergy, 4))
	n.cut.point(index, compact(stage.ExpectedCut, 4))
}

func (n *inspector) plot(stages []*segment.Stage, labels label.Set) {
	n.plotted, n.plottedLabels = stages, labels
	n.slider.Max = float64(max(len(stages)-1, 1))
	n.slider.Refresh()
	trace := func(value func(*segment.Stage) float64) (values []float64) {
		for _, s := range stages {
			values = append(values, value(s))
		}
		return values
	}
	var masses []curve
	for column, id := range stages[0].Labels {
		masses = append(masses, curve{labels.Get(id).Color, trace(func(s *segment.Stage) float64 { return s.Mass[column] })})
	}
	n.mass.setCurves(stages, masses...)
	n.energy.setCurves(stages, curve{energyColor, trace(func(s *segment.Stage) float64 { return s.FreeEnergy })})
	n.cut.setCurves(stages, curve{cutColor, trace(func(s *segment.Stage) float64 { return s.ExpectedCut })})
}
